use std::collections::HashSet;

use c5cert::{Certificate, Method, Triple};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::harness::*;

const SIZES: [[u64; 3]; 5] = [[1, 3, 3], [2, 2, 4], [5, 5, 5], [3, 9, 9], [11, 17, 21]];

fn certificates() -> impl Strategy<Value = Certificate> {
    (0..SIZES.len(), 0..50u64).prop_map(|(which, seed)| {
        let [r, s, t] = SIZES[which];
        c5cert::solve(Triple::new(r, s, t).unwrap(), Method::Climb, seed).unwrap()
    })
}

/// A file's name and text, after up to two slips of which some are harmless.
fn damaged() -> impl Strategy<Value = (String, String)> {
    let slips = prop::collection::vec((0..9, any::<[Index; 4]>()), 0..3);
    (certificates(), slips).prop_map(|(certificate, slips)| {
        let mut lines: Vec<Vec<String>> =
            certificate.to_text().lines().map(|line| line.split(' ').map(String::from).collect()).collect();
        for (kind, [one, other, here, there]) in slips {
            let (one, other) = (one.index(lines.len()), other.index(lines.len()));
            let (here, there) = (here.index(lines[one].len()), there.index(lines[other].len()));
            match kind {
                0 => lines[one][here] = lines[other][there].clone(),
                1 => lines[one][here] = format!("{}{other}", &lines[one][here][..1]),
                2 => lines[one][here].insert(1, '0'),
                3 => drop(lines.remove(one)),
                4 => lines[one] = lines[other].clone(),
                5 => drop(lines[one].remove(here)),
                6 => lines[one].swap(0, here),
                7 => lines[one].reverse(),
                _ => lines.swap(one, other),
            }
        }
        let [r, s, t] = certificate.triple().sizes();
        (format!("k{r}_{s}_{t}_decomposition.txt"), lines.iter().map(|line| line.join(" ") + "\n").collect())
    })
}

/// The definition, as plainly as it can be written.
fn is_decomposition(name: &str, text: &str) -> bool {
    let sizes = name[1..].split('_').take(3).map(|size| size.parse::<usize>().unwrap());
    let vertices: Vec<String> = "ABC"
        .chars()
        .zip(sizes)
        .flat_map(|(part, size)| (0..size).map(move |index| format!("{part}{index}")))
        .collect();
    let pairs = vertices.iter().flat_map(|u| vertices.iter().map(move |v| (u.as_str(), v.as_str())));
    let mut edges: HashSet<_> = pairs.filter(|(u, v)| u[..1] < v[..1]).collect();
    let is_cycle = |line: &str| line.split(' ').collect::<HashSet<_>>().len() == 5 && line.split(' ').count() == 5;
    let mut steps = text.lines().flat_map(|line| line.split(' ').zip(line.split(' ').cycle().skip(1)));
    text.lines().all(is_cycle) && steps.all(|(u, v)| edges.remove(&(u.min(v), u.max(v)))) && edges.is_empty()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_checker_agrees_with_the_definition((name, text) in damaged()) {
        let run = Folder::new().with(&name, &text).run("verify --strict .");
        prop_assert_eq!(run.code, i32::from(!is_decomposition(&name, &text)));
    }

    #[test]
    #[ignore = "needs python3"]
    fn both_verifiers_agree((name, text) in damaged()) {
        let folder = Folder::new().with(&name, &text);
        let ours = folder.run("verify --strict .");
        let python = folder.shell(&format!("python3 -O '{}' {name}", crate::peers::VERIFIER));
        prop_assert_eq!((ours.code, ours.out), (python.code, python.out));
    }

    #[test]
    fn the_canonical_form_is_idempotent_and_blind_to_turns_and_order(
        certificate in certificates(),
        turns in prop::collection::vec((any::<u32>(), 0..5usize, any::<bool>()), 155),
    ) {
        let text = certificate.to_text();
        let mut lines: Vec<(u32, String)> = text.lines().zip(turns).map(|(line, (place, rotation, is_reversed))| {
            let mut labels: Vec<&str> = line.split(' ').collect();
            labels.rotate_left(rotation);
            if is_reversed {
                labels.reverse();
            }
            (place, labels.join(" ") + "\n")
        }).collect();
        lines.sort();
        let turned: String = lines.into_iter().map(|(_, line)| line).collect();
        prop_assert_eq!(&Certificate::parse(&turned).unwrap().to_text(), &text);
        prop_assert_eq!(&Certificate::parse(&text).unwrap().to_text(), &text);
        prop_assert_eq!(certificate.digest(), sha256(&text));
        prop_assert!(certificate.cycles().is_sorted());
    }

    /// The fast path needs lines after the one it takes, so the same line alone takes the slow one. A refusal quotes
    /// the cycle as it was read.
    #[test]
    fn the_fast_and_the_general_reader_agree(
        indices in prop::array::uniform4(prop_oneof![0..10u32, 10..1000u32, 1000..10_000u32, 9990..16_400u32, 16_384..200_000u32]),
        slip in prop::option::of((any::<Index>(), 32..127u8, any::<bool>())),
    ) {
        let [a, b, c, d] = indices;
        let mut line = format!("A{a} B{b} C{c} B{d} C9999");
        if let Some((at, byte, inserts)) = slip {
            let at = at.index(line.len());
            line.replace_range(at..at + usize::from(!inserts), &char::from(byte).to_string());
        }
        let [fast, slow] = ["\n".repeat(70), String::new()]
            .map(|padding| Folder::new().with(K133_NAME, format!("{K133}{line}\n{padding}")).run("verify .").exits(1).err);
        prop_assert_eq!(fast, slow);
    }
}
