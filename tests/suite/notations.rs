//! The reader accounts for every number: sound files hold in every notation, and spoilt ones in none.

use c5cert::{Claim, Decomposition};

use crate::harness::*;
use crate::tiny::Dice;

type Classes = Vec<Vec<Vec<String>>>;

/// What stands at the start, round a class, round a block, between labels, between blocks, and at the end.
/// `#` is a row's number and `@` what is inside.
const NOTATIONS: [[&str; 6]; 22] = [
    ["", "@\n", "@", " ", "\n", ""],
    ["My search, of 2026-03-01\n", "@\n", "@", ",", "\n", "Done in 0.5 s\n"],
    ["", "@\n", "#. @", " ", "\n", ""],
    ["", "@\n", "Block #: @", "\t", "\n", ""],
    ["", "@\n", "@", "-", "\n", ""],
    ["", "@\n", "@", " -> ", ", ", ""],
    ["", "@\n", "@", ";", "\n", ""],
    ["", "@", "(@)", ", ", " ", ""],
    ["", "@\n", "B_{#} = \\{@\\}", ",\\,", ",\\quad ", ""],
    ["", "$@$", "\\langle @ \\rangle", ",", "$, $", ""],
    ["[", "[@],", "[@]", ", ", ", ", "]"],
    ["blocks := [\n", "  [ @ ],", "[ @ ]", ", ", ",\n    ", "];;\n"],
    ["{\n  \"name\": \"mine\",\n  \"blocks\": [\n", "[\n@\n],", "[\n@\n]", ",\n", ",\n", "],\n  \"seed\": 5\n}"],
    ["[", "[@],", "frozenset({@})", ", ", ", ", "]"],
    ["[", "[@],", "('@')", "', '", ", ", "]"],
    ["array([", "[@]\n", "[@]", " ", "\n ", "], dtype=object)"],
    ["\\begin{tabular}{r|l}\n\\hline No. & Block \\\\\n", "@\n", "# & $(@)$ \\\\[2pt]", ",", "\n", "\\end{tabular}"],
    ["\\[\\begin{array}[t]{ccc}\n", "@\n", "@ \\\\", " & ", "\n", "\\end{array}\\]"],
    ["| No | Block |\n|---|:-:|\n", "@\n", "| # | `@` |", " ", "\n", ""],
    ["<table>\n", "@\n", "<tr>\n<td>@</td>\n</tr>", "</td>\n<td>", "\n", "</table>"],
    ["", "@\n", "- [@]", ", ", "\n", ""],
    ["(* Mathematica *)\n{", "{@},", "{@}", ", ", ", ", "}"],
];

fn written(classes: &Classes, [start, class, block, gap, between, end]: [&str; 6]) -> String {
    let (mut text, mut number) = (start.to_owned(), 0);
    for blocks in classes {
        let spell = |labels: &Vec<String>| {
            number += 1;
            block.replace('#', &number.to_string()).replace('@', &labels.join(gap))
        };
        text += &class.replace('@', &blocks.iter().map(spell).collect::<Vec<_>>().join(between));
        text.push('\n');
    }
    text + end
}

/// Each kind of certificate, with its claim and its classes.
fn sound_files() -> Vec<(Claim, String, Classes)> {
    let file = |bytes: Vec<u8>| {
        let text = String::from_utf8(bytes).unwrap();
        let (header, body) = text.split_once("\n\n").unwrap();
        let labels = |line: &str| line.split(' ').map(str::to_owned).collect();
        let classes = body.split("\n\n").map(|class| class.lines().map(labels).collect()).collect();
        (Claim::parse(header).unwrap(), text.clone(), classes)
    };
    kinds().into_values().filter(|bytes| bytes.len() < 1000).map(file).collect()
}

#[test]
fn every_kind_is_read_in_every_notation() {
    for (claim, canonical, classes) in sound_files() {
        for notation in NOTATIONS {
            let text = written(&classes, notation);
            let read = Decomposition::check(&claim, &text).unwrap_or_else(|error| panic!("{claim}{text}\n{error}"));
            assert_eq!(read.to_text(), canonical, "{text}");
        }
    }
}

#[test]
fn no_spoilt_file_is_verified() {
    const ODD: [&str; 16] =
        ["-", "–", "$-$", "--", "- ", "−", "±", "2^", "1.", "2*", "\\bar ", "\\pm", "1+", "...", "4 .. ", "/"];
    let (mut dice, files) = (Dice(7), sound_files());
    for _ in 0..trials(6000) {
        let (claim, canonical, mut classes) = dice.pick(&files);
        let (notation, class) = (dice.pick(&NOTATIONS), dice.below(classes.len()));
        let blocks = &mut classes[class];
        let (row, at) = (dice.below(blocks.len()), dice.below(blocks.len() + 1));
        let (mut block, column) = (blocks[row].clone(), dice.below(blocks[row].len()));
        let (label, odd) = (block[column].clone(), dice.pick(&ODD));
        match dice.below(7) {
            0 => blocks[row].insert(column, "77".to_owned()),
            1 => blocks[row].insert(column, format!("{odd}77")),
            // A minus under a modulus, or a dash between all labels, may be true.
            2 if column > 0 && !odd.contains(['-', '–', '−']) && label != "0" => {
                blocks[row][column] = format!("{odd}{label}")
            }
            kind => {
                match kind {
                    3 => block.push("77".to_owned()),
                    4 if block.len() > 2 => drop(block.pop()),
                    5 => block[column] = format!("{odd}{label}"),
                    6 => block = block.iter().map(|label| format!("-{}", label.len())).collect(),
                    _ => {}
                }
                blocks.insert(at, block);
            }
        }
        let text = written(&classes, notation);
        if let Ok(read) = Decomposition::check(&claim, &text) {
            panic!("{claim}{text}\nwas read as\n{}\nand was spoilt from\n{canonical}", read.to_text());
        }
    }
}

fn verify(text: &str, flags: &[&str]) -> Run {
    let folder = Folder::new().with("x", text);
    Run::of(folder.command("verify x").args(flags), b"")
}

const FANO: [&str; 4] = ["--graph", "K7", "--blocks", "K3"];
const CYCLIC: [&str; 6] = ["--graph", "K7", "--blocks", "C3", "--group", "mod 7"];

#[test]
fn what_programs_print_is_read() {
    for text in [
        "[[0. 1. 3.]]",
        "0.000000000000000000e+00 1.000000000000000000e+00 3.000000000000000000e+00",
        "[(np.int64(0), np.int64(1), np.int64(3))]",
        "(0, 1, −4)",
        "\\{0,1,3\\} \\pmod{7}",
        "x_0x_1x_3",
        "x[0] x[1] x[3]",
        "0' 1' 3'",
        "$0^\\prime, 1^{\\prime}, 3′$",
        "001 0 1 3",
        "A cyclic 2-(7,3,1) design\n(0,1,3)",
    ] {
        verify(text, &CYCLIC).exits(0);
    }
    for text in
        ["[ [ 1 .. 4 ], [ 1, 5 ], [ 2, 5 ], [ 3, 5 ], [ 4, 5 ] ]", "[range(1, 5), [1, 5], [2, 5], [3, 5], [4, 5]]"]
    {
        verify(text, &["--graph", "K5", "--blocks", "K2 K4"]).exits(0);
    }
    for text in
        ["Round 1\n0 v 1, 2 v 3\nRound 2\n0 v 2, 1 v 3\nRound 3\n0 v 3, 1 v 2", "1. 0-1 2-3\n2. 0-2 1-3\n3. 0-3 1-2"]
    {
        verify(text, &["--graph", "K4", "--blocks", "K2", "--factors", "any"]).exits(0);
    }
}

#[test]
fn what_no_rule_takes_stops_the_reading_at_its_place() {
    for (text, place) in [
        ("(0,1,3)\n5\n", "x:2: `5` stands among the blocks"),
        ("(0,1,3)^2", "x:1: `^2`"),
        ("[[0,1,3], []]", "x:1: `()`"),
        ("2(0,1,3)", "x:1: `2`"),
        ("5 0 1 3", "has 4 vertices"),
        ("(0,1,\\dots,3)", "`\\dots` is not a vertex label"),
        ("0 1 - 3", "stands among the blocks"),
        ("B_1 = (0,1,3)\nB_2 = (0,1,2,4)", "x:2:"),
        ("\\color{red}{(0,1,2)} (0,1,3)", "difference"),
        ("lambda: 2\n0 1 3", "x:1: `lambda: 2`: a claim has no such key"),
        ("Factor: any\n0 1 3", "nearly a line of the claim"),
        ("factors = any\n0 1 3", "nearly a line of the claim"),
        ("0 1 3\nfactors: any", "must come before the first block"),
        ("Found on Tuesday\n0 1 2", "passed over `Found on Tuesday` (line 1)"),
    ] {
        verify(text, &CYCLIC).exits(1).says(place).never_says("VERIFIED");
    }
    verify("source: Kirkman, 1847\n0 1 3", &CYCLIC).exits(0).says("passed over");
}

#[test]
fn a_layout_is_named_in_the_refusal_and_read_with_its_flag() {
    let latin = ["--graph", "K(3,3,3)", "--blocks", "C3"];
    let rounds = ["--graph", "K4", "--blocks", "K2", "--factors", "any"];
    for (text, layout, claim) in [
        ("013 124 235 346 450 561 602", "words", &FANO[..]),
        ("0 1 2 3 4 5 6\n1 2 3 4 5 6 0\n3 4 5 6 0 1 2", "columns", &FANO),
        ("0123456\n1234560\n3456012", "words,columns", &FANO),
        ("1101000\n0110100\n0011010\n0001101\n1000110\n0100011\n1010001", "incidence", &FANO),
        ("a b c\nb c a\nc a b", "latin", &latin),
        ("0-1 0-2 0-3\n2-3 1-3 1-2", "columns", &rounds),
    ] {
        verify(text, claim).exits(2).says(&format!("add --as {layout}"));
        let flags = [claim, &["--as", layout]].concat();
        verify(text, &flags).exits(0);
        let spoilt = if layout == "latin" { text.replacen('b', "c", 1) } else { text.replacen('1', "0", 1) };
        verify(&spoilt, &flags).exits(1);
    }
}

#[test]
fn each_record_is_verified_refused_or_counted() {
    let field = [&CYCLIC[..], &["--field", "b", "--json"]].concat();
    let json = verify("{\"b\": [[0,1,3]]}\nthe solver's log\n{\"n\": 7}\n{\"x\": {\"b\": [[0,1,2]]}}\n", &field)
        .exits(1)
        .json();
    assert_eq!(json["files"].as_array().unwrap().len(), 2);
    assert_eq!(json["notes"][0]["message"], "passed over `the solver's log` (line 2), `a record with no b` (line 3)");
    verify("b\tc\n(0,1,3)\t\"\n(0,1,2)\t\"\n", &field).exits(1).says("x:2: a quotation mark in column 2");
    verify("b,c\n\"(0,1,3)\",\"x\n", &field).exits(1).says("never closed");
    verify("{\"b\": [0,1,3], [0,1,2]}", &field).exits(1).says("follows the value");
    let lines = [&CYCLIC[..], &["--each-line", "--json"]].concat();
    verify("(0,1,2); (0,1,3)", &lines).exits(1);
    assert_eq!(
        verify("17: (0,1,3) ok", &lines).exits(0).json()["files"][0]["notes"][0],
        "passed over `17:` (line 1), `ok` (line 1)"
    );
}

#[test]
fn large_files_with_brackets_give_the_same_result_and_lines() {
    let folder = Folder::new();
    let order = if stride() == 1 { 601 } else { 301 };
    let text = folder.ok(&format!("solve --graph K{order} --blocks C3")).out;
    let (header, body) = text.split_once("\n\n").unwrap();
    let listed: String = body.lines().map(|line| format!("[{}],\n", line.replace(' ', ", "))).collect();
    for jobs in [3, 1].into_iter().step_by(stride()) {
        for list in [listed.clone(), format!("[{}]", listed.replace('\n', " "))] {
            folder.write("x", format!("{header}\n{list}"));
            assert!(folder.ok(&format!("canon x -j {jobs}")).out == text);
        }
        for (ending, fault) in
            [("[7, 8, 8]", "twice"), ("5", "stands among"), ("]", "closes no"), ("[", "never closed")]
        {
            folder.write("x", format!("{header}\n{listed}{ending}"));
            folder
                .run(&format!("verify x -j {jobs}"))
                .exits(1)
                .says(&format!("x:{}:", text.lines().count()))
                .says(fault);
        }
    }
}
