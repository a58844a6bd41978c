//! Single misprints in many layouts: none passes the audit, and no sound layout fails it.

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::harness::*;

/// In a layout, `«…»` marks a figure that may be misprinted.
fn layouts() -> Vec<String> {
    let folder = Folder::new();
    let certificate = folder.ok("solve 5 5 5").out;
    let cycles: Vec<Vec<&str>> = certificate.lines().map(|line| line.split(' ').collect()).collect();
    // `#` is a cycle's number, `@` its labels; in a label, `P` is the part and `I` the index.
    let list = |frame: &str, item: &str, label: &str, between: &str| {
        let spelt = |text: &&str| label.replace('P', &text[..1]).replace('I', &format!("«{}»", &text[1..]));
        let item = |(at, cycle): (usize, &Vec<&str>)| {
            let labels = cycle.iter().map(spelt).collect::<Vec<_>>().join(between);
            item.replace('#', &(at + 1).to_string()).replace('@', &labels)
        };
        let items: String = cycles.iter().enumerate().map(item).collect();
        format!("\\section{{A decomposition of $K_{{5,5,5}}$}}\n{}", frame.replace('@', &items))
    };
    let table = |frame: &str, row: &str| {
        let graphs = [(5, 5, 5), (9, 19, 23), (11, 17, 21), (6, 10, 10)];
        let row = |(r, s, t): (u32, u32, u32)| {
            let edges = r * s + r * t + s * t;
            let values = [("R", r), ("S", s), ("T", t)].map(|(name, size)| (name, size.to_string()));
            let counts = [("E", edges), ("N", edges / 5)].map(|(name, count)| (name, format!("«{count}»")));
            values.into_iter().chain(counts).fold(row.to_owned(), |row, (name, value)| row.replace(name, &value))
        };
        frame.replace('@', &graphs.map(row).concat())
    };
    let tabular =
        |head: &str, columns: &str| format!("\\begin{{tabular}}{{{columns}}}\n{head} \\\\ \\hline\n@\\end{{tabular}}");
    let prose = |text: &str| format!("The graph $K_{{5,5,5}}$ has 75 edges.\n\n{text}");
    vec![
        list("\\begin{verbatim}\n@\\end{verbatim}", "@\n", "PI", " "),
        list("@", "\\noindent\\texttt{@}\\par\n", "PI", " "),
        list("@", "\\noindent\\verb|@|\\par\n", "PI", " "),
        list("@", "$(@)$,\n", "P_{I}", ","),
        list("@", "\\[ (@) \\]\n", "P_I", ", "),
        list("\\begin{enumerate}\n@\\end{enumerate}", "\\item $@$\n", "P_{I}", "\\,"),
        list("\\begin{itemize}\n@\\end{itemize}", "\\item @\n", "PI", "--"),
        list("\\begin{tabular}{rl}\n@\\end{tabular}", "# & @ \\\\\n", "PI", " "),
        list("\\begin{tabular}{lllll}\n@\\end{tabular}", "@ \\\\\n", "$P_{I}$", " & "),
        list("\\begin{multicols}{3}\\noindent\n@\\end{multicols}", "#. @\\\\\n", "PI", " "),
        list("\\begin{align*}\n@\\end{align*}", "& (@) \\\\\n", "P_{I}", ", "),
        list("\\newcommand{\\cyc}[5]{$(#1,#2,#3,#4,#5)$\\par}\n@", "\\cyc{@}\n", "P_I", "}{"),
        list("{\\scriptsize\\sffamily @}", "[@];\n", "PI", ", "),
        list("\\begin{description}\n@\\end{description}", "\\item[#] @\n", "\\textbf{PI}", " "),
        list("@", "$@$\\par\n", "P_{I}", " \\to "),
        list("\\begin{longtable}{l}\n@\\end{longtable}", "$\\langle @ \\rangle$ \\\\\n", "P_I", ","),
        table(&tabular("Graph & Edges & Cycles", "lrr"), "$K_{R,S,T}$ & E & N \\\\\n"),
        table(&tabular("$r$ & $s$ & $t$ & $|E|$ & cycles", "rrrrr"), "R & S & T & E & N \\\\\n"),
        table(&tabular("$(r,s,t)$ & cycles & edges", "|c|c|c|"), "$(R,S,T)$ & $N$ & $E$ \\\\ \\hline\n"),
        table(&tabular("Graph & Edges", "lr"), "$K(R,S,T)$ & \\textbf{E} \\\\\n"),
        table(
            &format!("\\newcommand{{\\K}}[1]{{$K_{{#1}}$}}{}", tabular("Graph & Cycles", "lr")),
            "\\K{R,S,T} & N \\\\\n",
        ),
        table(
            "\\begin{longtable}{lrr}\\toprule Graph & Edges & Cycles \\\\ \\midrule\\endhead\n@\\bottomrule\\end{longtable}",
            "$K_{R,S,T}$ & E & N \\\\\n",
        ),
        table(
            "\\[\\begin{array}{lrr} \\mbox{graph} & \\mbox{edges} & \\mbox{cycles} \\\\\n@\\end{array}\\]",
            "K_{R,S,T} & E & N \\\\\n",
        ),
        table("\\begin{itemize}\n@\\end{itemize}", "\\item $K_{R,S,T}$ has E edges and N cycles.\n"),
        table(&tabular("Graph & Edges & Cycles & Method", "lrrl"), "$K_{R,S,T}$ & E & N & search \\\\\n"),
        prose("The graph $K_{9,19,23}$ has «815» edges."),
        prose("Our decomposition of $K_{9,19,23}$ contains «163» cycles."),
        prose("For $K_{9,19,23}$ we have $|E|=«815»$."),
        prose("There are «163» cycles in the decomposition of $K_{9,19,23}$."),
        prose("The «815» edges of $K_{9,19,23}$ fall into «163» five-cycles."),
        prose("\\newcommand{\\total}{«815»}The graph $K_{9,19,23}$ has \\total{} edges."),
        prose("We split one more graph.\\footnote{Namely $K_{11,17,21}$, whose number of edges is «775».}"),
    ]
}

/// The document, with the marked figure at this place made wrong.
fn document(layout: &str, wrong: Option<usize>) -> String {
    let mut pieces = layout.split('«');
    let mut body = pieces.next().unwrap().to_owned();
    for (at, piece) in pieces.enumerate() {
        let (figure, rest) = piece.split_once('»').unwrap();
        let figure: u32 = figure.parse().unwrap();
        let misprint = if figure < 5 { (figure + 1) % 5 } else { figure + 10 };
        body += &format!("{}{rest}", if wrong == Some(at) { misprint } else { figure });
    }
    format!(
        "\\documentclass{{article}}\n\\usepackage{{amsmath,multicol,longtable,booktabs}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}

/// The layouts that the audit does not know, and so can only decline to pass.
const UNREAD: [usize; 3] = [23, 26, 28];
/// Those in which a wrong number may count something else. In any other, a misprint is a finding.
const DOUBTED: [usize; 2] = [29, 31];

fn plant(misprints_each: usize, audit: impl Fn(&Folder) -> Run) {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut faults = Vec::new();
    for (number, layout) in layouts().iter().enumerate() {
        let status = |wrong| audit(&Folder::new().with("d.tex", document(layout, wrong))).code;
        let sound = status(None);
        if sound != if UNREAD.contains(&number) { 2 } else { 0 } {
            faults.push(format!("sound layout {number} has status {sound}"));
        }
        for _ in 0..misprints_each {
            let wrong = random.next_u32() as usize % layout.matches('«').count();
            let misprinted = status(Some(wrong));
            let may_be_unread = UNREAD.contains(&number) || DOUBTED.contains(&number);
            if misprinted != 1 && !(may_be_unread && misprinted == 2) {
                faults.push(format!("misprint {wrong} in layout {number} has status {misprinted}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_misprint_passes_in_latex() {
    plant(8, |folder| folder.run("audit d.tex"));
}

#[test]
#[ignore = "needs pdflatex"]
fn no_misprint_passes_in_a_pdf() {
    plant(3, |folder| {
        folder.shell("pdflatex -interaction=nonstopmode -halt-on-error d.tex").exits(0);
        folder.run("audit d.pdf")
    });
}
