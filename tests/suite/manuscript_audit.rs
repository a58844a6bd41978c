use crate::harness::*;

/// As an author might type it, with none of our layout.
const HANDWRITTEN: &str = r"\documentclass{article}
\newcommand{\K}[1]{K_{#1}}
\begin{document}
% $K_{5,5,5}$ & 1 & $(1,1,1)$ \\
\iffalse $K_{5,5,5}$ & 1 & $(1,1,1)$ \\ \fi
\begin{tabular}{lrrl}\hline
Graph & edges & cycles & types \\ \hline
$\K{1,3,3}$ & 15 & 3 & $(3, 0, 0)$ \\[2pt]
$K_{11,21,27}$ & 1,095 & 219 & $(174,39,6)$
\end{tabular}
\section*{A certificate for $\K{1,3,3}$}
Here $|E|=15$, and $x_A=3$, $x_B=0$ and $x_C=0$.
\[ \begin{array}{c|ccc} & B_0 & B_1 & B_2 \\ \hline A_0 & 1 & 2 & 3 \end{array} \]
\[ \begin{array}{c|ccc} & C_0 & C_1 & C_2 \\ \hline A_0 & 2 & 1 & 3 \end{array} \]
\input{parts/last}
\begin{verbatim}
1. A0 B0 C0 B1 C1
2. A0 B1 C2 B2 C0
3. A0 B2 C1 B0 C2
\end{verbatim}
\end{document}
$K_{5,5,5}$ & 1 & $(1,1,1)$ \\
";
const LAST_MATRIX: &str = r"\begin{tabular}{r|rrr}
B/C & C0 & C1 & C2 \\
B0 & 1 & 3 & 3 \\
B1 & 1 & 1 & 2 \\
B2 & 2 & 3 & 2
\end{tabular}
";

fn handwritten() -> Folder {
    Folder::project().with("main.tex", HANDWRITTEN).with("parts/last.tex", LAST_MATRIX)
}

#[test]
fn reads_a_handwritten_paper_however_it_was_saved() {
    for folder in [handwritten(), handwritten().with("main.tex", utf16(HANDWRITTEN))] {
        folder
            .ok("audit main.tex --extract out")
            .says("PASSED: checked 2 rows, 15 cells, 3 cycles, 4 stated counts")
            .never_says("not read");
        assert_eq!(folder.files("out")[K133_NAME], K133.as_bytes());
    }
}

#[test]
fn each_kind_of_damage_is_found_at_its_line() {
    for (file, old, new, finding) in [
        ("main.tex", "& 15 &", "& 16 &", "main.tex:8: K(1,3,3) has 15 edges, not 16"),
        ("main.tex", "& 219", "& 218", "main.tex:9: K(11,21,27) has 219 cycles, not 218"),
        ("main.tex", "(174,39,6)", "(174,38,7)", "main.tex:9: the singleton counts of K(11,21,27) are (174,39,6)"),
        ("main.tex", "11,21,27", "11,21,28", "main.tex:9: K(11,21,28) is not admissible"),
        ("main.tex", "1,095", "l,095", "main.tex:9: the entry for K(11,21,27) cannot be read"),
        ("main.tex", "|E|=15", "|E|=14", "main.tex:12: K(1,3,3) has 15 edges"),
        ("main.tex", "x_B=0", "x_B=1", "main.tex:12: K(1,3,3) has 0 cycles with their singleton in B, not 1"),
        ("main.tex", r"for $\K{1,3,3}", r"for $\K{5,5,5}", "main.tex:17: the text names K(5,5,5)"),
        ("main.tex", "2. A0 B1 C2 B2 C0", "2. A0 B1 C2 B2 C1", "main.tex:18: cycle 2 has the edge"),
        ("main.tex", "2. A0 B1 C2 B2 C0", "2. A0 C0 B2 C2 B1", "main.tex:18: `A0 C0 B2 C2 B1` is reversed"),
        ("main.tex", "2. A0 B1 C2 B2 C0", "2. A0 B1 C2 B2", "main.tex:18: cycle 2 is not five vertex labels"),
        ("main.tex", "3. A0", "4. A0", "main.tex:19: the numbering has 4 where 3 should come"),
        ("main.tex", "3. A0 B2 C1 B0 C2\n", "", "main.tex:17: 5 edges never used"),
        (
            "main.tex",
            "B0 C0 B1 C1\n2. A0 B1 C2 B2 C0",
            "B1 C2 B2 C0\n2. A0 B0 C0 B1 C1",
            "main.tex:18: `A0 B0 C0 B1 C1` is out of order",
        ),
        ("main.tex", "\\end{verbatim}", "\\end{verbatim}\\iffalse", "main.tex:20: \\iffalse is never closed"),
        ("main.tex", "\\end{verbatim}", "\\end{verbatim}\\label{", "main.tex:20: a brace here is never closed"),
        ("main.tex", "parts/last", "parts/lost", "main.tex:15: cannot find the input"),
        (
            "parts/last.tex",
            "B1 & 1 & 1",
            "B1 & 1 & 3",
            "parts/last.tex:4: cell B1-C1 has 3, but the list has that edge in cycle 1",
        ),
        ("parts/last.tex", "B1 & 1 & 1", "B1 & 1 & l", "parts/last.tex:4: a cell of row B1 is not a cycle's number"),
        ("parts/last.tex", "B1 & 1 & 1", "B1 & 1", "parts/last.tex:4: row B1 has 2 cells"),
        ("parts/last.tex", "& C1 &", "& C2 &", "parts/last.tex:2: cell B0-C2 is given twice"),
        ("parts/last.tex", "& C1 &", "& C7 &", "parts/last.tex:2: cell B0-C7 is no edge"),
        ("parts/last.tex", "B1 &", "B0 &", "parts/last.tex:4: cell B0-C0 is given already"),
        ("parts/last.tex", "B1 & 1 & 1 & 2 \\\\\n", "", "the matrices have 12 of the 15 cells"),
    ] {
        let folder = handwritten();
        folder.edit(file, old, new);
        folder.run("audit main.tex").exits(1).says(finding).says("FAILED");
    }
    let folder = handwritten();
    folder.edit("main.tex", "11,21,27", "11,21");
    folder.run("audit main.tex").exits(2).says("not read: main.tex:9");
}

#[test]
fn our_own_paper_passes_and_a_changed_digit_anywhere_is_found() {
    let folder = Folder::repository();
    let audit = "audit paper/generated/paper.tex --json";
    let report = folder.ok(&format!("{audit} --certificates certificates")).json();
    assert_eq!(
        report["checked"],
        serde_json::json!({ "rows": 117, "cells": 815, "cycles": 163, "stated_counts": 7, "certificates": 117 })
    );
    assert_eq!(report["unread"], serde_json::json!([]));

    for name in ["table", "k9_19_23-matrices", "k9_19_23-cycles"].map(|name| format!("paper/generated/{name}.tex")) {
        let text = folder.read(&name);
        let lines: Vec<&str> = text.lines().collect();
        let is_data = |at: &usize| lines[*at].ends_with(" \\\\") || lines[*at].starts_with(['0', '1']);
        for at in (0..lines.len()).filter(is_data).step_by(7) {
            let mut damaged = lines.clone();
            let digit = lines[at].rfind(|c: char| c.is_ascii_digit()).unwrap();
            let line =
                format!("{}{}{}", &lines[at][..digit], (lines[at].as_bytes()[digit] + 1) % 10, &lines[at][digit + 1..]);
            if line == lines[at] {
                continue;
            }
            damaged[at] = &line;
            folder.write(&name, damaged.join("\n"));
            let findings = folder.run(audit).exits(1).json()["findings"].take();
            assert!(
                findings.as_array().unwrap().iter().any(|found| found["file"] == name && found["line"] == at + 1),
                "{name}:{at} {findings}"
            );
        }
        folder.write(&name, text);
    }
}

#[test]
fn split_matrices_alone_give_back_their_certificates() {
    let folder = Folder::published();
    folder.ok("solve 35 65 91 --out certificates");
    folder.write("d.tex", folder.ok("render matrices certificates --standalone").out);
    folder.ok("audit d.tex --extract out").says("12190 cells, 0 cycles");
    assert!(folder.files("out") == folder.files("certificates"));
    folder.edit("d.tex", "& 001 & 002", "& 001 & 150");
    let line = folder.read("d.tex").lines().position(|line| line.contains("& 001 & 150")).unwrap() + 1;
    folder.run("audit d.tex").exits(1).says(&format!("d.tex:{line}: cell A0-B1 has 150"));
}

#[test]
fn rows_and_appendices_must_match_the_files() {
    let folder = handwritten();
    folder
        .run("audit main.tex --certificates certificates")
        .exits(1)
        .says("main.tex:9: K(11,21,27) has no valid certificate file");
    folder.ok("solve 11 21 27 --out certificates");
    folder.ok("audit main.tex --certificates certificates");
    folder.write(&format!("certificates/{K133_NAME}"), K133.replace("B0", "X").replace("B1", "B0").replace('X', "B1"));
    folder
        .run("audit main.tex --certificates certificates")
        .exits(1)
        .says("main.tex:17: this is not the decomposition of K(1,3,3)");
    folder.run("audit main.tex --extract certificates").exits(2).says("exists and is not this certificate");
}

#[test]
fn nothing_to_check_loops_and_junk_are_no_pass() {
    let definition = |c: char| format!("\\def\\{c}{{\\{0}\\{0}{1:50000}}}", char::from(c as u8 + 1), "");
    let doubling: String = ('a'..='y').map(definition).collect();
    for (text, code, reason) in [
        ("\\documentclass{article}Only words.".to_owned(), 2, "nothing to check"),
        ("$K_{9,19,23}$ is solved".into(), 2, "nothing to check"),
        ("\n\\input{d}".into(), 1, "d.tex:2: an \\input loop"),
        ("\\def\\a{\\a}\\a".into(), 1, "nested more than"),
        (doubling + "\\a", 2, "above the limit"),
        ("{".repeat(1_000_000), 2, "nothing to check"),
        ("\\section{".repeat(trials(200_000)), 2, "nothing to check"),
        ("\\iffalse\\".into(), 1, "never closed"),
        ("junk\0junk".into(), 2, "binary data"),
        ("%PDF-1.5".into(), 2, "cannot read this PDF"),
    ] {
        Folder::new().with("d.tex", text).run("audit d.tex").exits(code).says(reason).never_says("PASSED");
    }
}
