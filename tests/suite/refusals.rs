//! The whole way from a text to a verdict, and the Python verifier, against brute force on random tiny claims.

use c5cert::{Claim, Decomposition};

use crate::harness::*;
use crate::tiny::{self, Classes};

#[test]
fn the_verdict_is_that_of_brute_force() {
    let mut verdicts = [0; 2];
    for (tiny, classes) in tiny::trials(2, trials(1500)) {
        // A cycle may be closed, and rows may be classes: each of these keeps every label.
        if classes.iter().flatten().any(|block| block.first() == block.last()) {
            continue;
        }
        let singles: Classes = classes.iter().flatten().map(|block| vec![block.clone()]).collect();
        let expected = tiny.holds(&classes) || tiny.holds(&singles) || tiny.holds(&vec![classes.concat()]);
        let text = format!("{}\n{}", tiny.header(), tiny.body(&classes));
        let verdict = Decomposition::parse(&text);
        assert_eq!(verdict.is_ok(), expected, "{text}{verdict:?}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts[0] > trials(400) && verdicts[1] > trials(400), "{verdicts:?}");
}

const DRIVER: &str = "
import sys
from verify_decomposition import verify
for text in open('trials').read().split('====\\n'):
    try:
        verify(text)
        print('true')
    except BaseException:
        print('false')
";

#[test]
#[ignore = "needs python3"]
fn the_python_verifier_agrees_with_brute_force() {
    let mut trials = tiny::trials(3, 3000);
    trials.retain(|(tiny, _)| Claim::parse(&tiny.header()).is_ok());
    let canonical = |tiny: &tiny::Tiny| Claim::parse(&tiny.header()).unwrap().to_string();
    let texts: Vec<String> =
        trials.iter().map(|(tiny, classes)| format!("{}\n{}", canonical(tiny), tiny.body(classes))).collect();
    let folder = Folder::new().with("trials", texts.join("====\n")).with("driver.py", DRIVER);
    folder.write("verify_decomposition.py", include_str!("../../templates/designs/verify_decomposition.py"));
    let run = folder.shell("python3 -O driver.py").exits(0);
    assert_eq!(run.out.lines().count(), trials.len());
    for (((tiny, classes), text), verdict) in trials.iter().zip(&texts).zip(run.out.lines()) {
        assert_eq!(verdict, tiny.holds(classes).to_string(), "{text}");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_verifier_takes_no_respelt_certificate_that_ours_refuses() {
    let (mut dice, mut texts) = (tiny::Dice(4), Vec::new());
    for text in crate::harness::kinds().into_values().filter(|text| text.len() < 400) {
        let text = Decomposition::parse(str::from_utf8(&text).unwrap()).unwrap().to_text();
        for _ in 0..60 {
            let at = dice.below(text.len().min(90));
            let sign =
                dice.pick(&["", " ", "0", "1", "2", ",", "^1", "-", "*", "(", ")", "_", "a", "; ", " with (a b)"]);
            texts.push(format!("{}{sign}{}", &text[..at], &text[at + dice.below(2)..]));
        }
    }
    let folder = Folder::new().with("trials", texts.join("====\n")).with("driver.py", DRIVER);
    folder.write("verify_decomposition.py", include_str!("../../templates/designs/verify_decomposition.py"));
    let run = folder.shell("python3 -O driver.py").exits(0);
    let taken: Vec<&String> =
        texts.iter().zip(run.out.lines()).filter(|(_, verdict)| *verdict == "true").map(|(text, _)| text).collect();
    assert!(taken.len() > 100 && taken.len() < texts.len() / 2, "{}", taken.len());
    for text in taken {
        assert!(Decomposition::parse(text).is_ok(), "{text}");
    }
}

/// A header may state a key twice if the later value implies the earlier.
#[test]
fn no_implication_is_invented() {
    let (mut dice, mut implications) = (tiny::Dice(5), 0);
    while implications < 150 {
        let strong = tiny::Tiny::draw(&mut dice);
        let Some(Some(classes)) = strong.search() else { continue };
        for weak in (0..40).map(|_| strong.varied(&mut dice)).filter(|weak| weak.header() != strong.header()) {
            let header = weak.header() + &strong.header();
            if Claim::parse(&header).is_ok() {
                // Two spellings of one block graph number its vertices differently, and so have other lists.
                let is_respelt =
                    weak.blocks != strong.blocks && (weak.blocks.clone() + &strong.blocks).contains(['-', '>']);
                assert!(weak.holds(&classes) || is_respelt && weak.search().flatten().is_some(), "{header}");
                implications += 1;
            }
        }
    }
}
