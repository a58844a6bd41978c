//! With a real TeX.

use crate::harness::*;
use crate::markdown::{NUMBERED, every_feature};

const OWN_PAPER: &str = r"\documentclass{article}
\input{generated/preamble}
\input{generated/facts}
\begin{document}
\CfiveTitle: \CfiveCount\ with counts \CfiveFact{1,3,3}{counts}, in Table~\ref{tbl-certificates} and~\cite{two}.
\input{part}
\input{generated/table}
\bibliographystyle{plain}\bibliography{features}
\end{document}
";

fn own_paper(part: &str) -> Folder {
    let folder = Folder::project().with("paper/main.tex", OWN_PAPER).with("paper/part.tex", part);
    folder.with("paper/features.bib", "@misc{two, author = {Second, C.}, title = {A Book}, year = {2002}}")
}

#[track_caller]
fn compile_cleanly(folder: &Folder, name: &str) {
    folder
        .shell(&format!(
            "for pass in 1 2 3; do pdflatex -interaction=nonstopmode -halt-on-error {name}.tex || exit; done"
        ))
        .exits(0);
    let log = folder.read(&format!("{name}.log"));
    let faults: Vec<&str> = log
        .lines()
        .filter(|line| line.starts_with("Overfull") || line.contains("Warning") && line.contains("undefined"))
        .collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

pub fn words_of(folder: &Folder, pdf: &str) -> String {
    folder.shell(&format!("pdftotext -raw {pdf} -")).exits(0).out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Every number that is followed by five labels, as the lines of a certificate.
fn cycles_in(text: &str) -> String {
    let is_label = |word: &&str| word.starts_with(['A', 'B', 'C']) && word[1..].parse::<u32>().is_ok();
    let words: Vec<&str> = text.split(' ').collect();
    let cycles = words
        .windows(6)
        .filter(|run| run[0].parse::<u32>().is_ok() && run[1..].iter().all(is_label) && run[1][..1] != run[2][..1]);
    cycles.map(|run| run.join(" ") + "\n").collect()
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn the_repositorys_paper_is_clean_repeatable_and_true() {
    let [one, other] = [Folder::repository(), Folder::repository()];
    for folder in [&one, &other] {
        folder.shell("$C5CERT build").exits(0).never_says("note");
    }
    assert!(one.bytes("dist/deposit/paper.pdf") == other.bytes("dist/paper.pdf"));
    one.write("printed", cycles_in(&words_of(&one, "dist/paper.pdf")));
    assert_eq!(one.ok("canon printed").out, K9);
    compile_cleanly(&Folder::holding(&unzip(&one.bytes("dist/arxiv.zip"))), "paper");

    let archive = one.bytes("dist/deposit/certificates-1.zip");
    one.ok("build").says("no PDF");
    assert!(
        !one.has("dist/paper.pdf")
            && !one.has("dist/deposit/paper.pdf")
            && !one.read("dist/deposit/SHA256SUMS").contains("pdf")
    );
    assert!(one.bytes("dist/deposit/certificates-1.zip") == archive);
}

#[test]
#[ignore = "needs pdflatex"]
fn appendices_for_all_117_compile() {
    let folder = Folder::repository();
    folder.edit("c5cert.toml", "[[9, 19, 23]]", "'all'\ntex_timeout = 1800");
    folder.shell("$C5CERT build").exits(0).says("dist/paper.pdf").never_says("note");
    folder.ok("audit paper/generated/paper.tex --certificates certificates").says("336475 cells, 67295 cycles");
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn fragments_fit_every_class_and_lose_no_cell() {
    let folder = Folder::repository().with("c5cert.toml", "appendices = [[35, 65, 91]]").with("paper/paper.md", "");
    folder.ok("solve 35 65 91 --out certificates");
    folder.ok("build");
    let inputs = ["table", "plot", "k35_65_91-matrices", "k35_65_91-cycles", "verifier"]
        .map(|name| format!("\\input{{paper/generated/{name}}}\n"))
        .concat();
    for class in ["{article}", "[12pt]{article}", "{amsart}", "[twocolumn]{article}"] {
        folder.write("d.tex", format!("\\documentclass{class}\\input{{paper/generated/preamble}}\\begin{{document}}\\section{{All}}\n{inputs}\\end{{document}}"));
        compile_cleanly(&folder, "d");
        let text = changed(&words_of(&folder, "d.pdf"), "The 2275 cycles", "");
        folder.write("printed", cycles_in(&text));
        folder.ok("verify printed").says("K_{35,65,91}");
        // Five cells and one line of the list.
        let mut counts = [0; 2276];
        text.split(' ')
            .filter(|word| word.len() == 4)
            .filter_map(|word| word.parse::<usize>().ok())
            .for_each(|number| counts[number] += 1);
        assert!(counts[1..].iter().all(|&count| count == 6), "{class}");
        assert!(text.contains("(366, 321, 156)") || text.contains("(366,321,156)"), "{class}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn standalone_fragments_compile() {
    let folder = Folder::project();
    folder.ok("solve 25 35 57 --out certificates");
    for what in ["table", "matrices", "cycles"] {
        folder.write("d.tex", folder.ok(&format!("render {what} certificates --standalone")).out);
        compile_cleanly(&folder, "d");
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_markdown_feature_and_awkward_text_reach_the_pdf() {
    let folder = every_feature().with("c5cert.toml", awkward_settings());
    folder.shell("$C5CERT build").exits(0).never_says("note");
    let text = words_of(&folder, "dist/paper.pdf");
    for piece in NUMBERED.iter().chain(&[
        AWKWARD,
        "(0,1,2,3,4) Right",
        "[a] 1",
        "*b 2",
        "doi:10.1234/a_b",
        r"\end{verbatim} 100%",
    ]) {
        assert!(text.contains(piece), "no {piece} in {text}");
    }
}

#[test]
#[ignore = "needs pdflatex, bibtex and pdftotext"]
fn an_authors_own_latex_compiles_with_the_engine_and_bibtex_alone() {
    let folder = own_paper("").with("paper/part.tex", utf16("Caf\u{E9}.")).with("c5cert.toml", awkward_settings());
    let sources = folder.files("paper");
    folder.shell("mkdir bin && ln -s $(command -v pdflatex) $(command -v bibtex) bin").exits(0);
    for path in ["$PATH", "$PWD/bin"] {
        folder.shell(&format!("PATH={path} $C5CERT build")).exits(0).never_says("note");
        assert!(words_of(&folder, "dist/paper.pdf").contains("1 with counts (3,0,0), in Table 1 and [1]."));
        folder.remove("dist/paper.pdf");
    }
    assert!(folder.files("paper").into_iter().filter(|(name, _)| !name.starts_with("generated/")).eq(sources));
}

#[test]
#[ignore = "needs pdflatex"]
fn a_tex_error_has_its_place_and_leaves_no_old_pdf() {
    let folder = own_paper("Fine.");
    folder.shell("$C5CERT build").exits(0);
    for (part, message) in [
        ("Fine.\n\\oops\n", "paper/part.tex:2: TeX: Undefined control sequence"),
        ("\\input{absent}\n", "File `absent.tex' not found"),
        ("\\CfiveFact{5,5,5}{edges}", "paper/part.tex:1: TeX: Package c5cert Error"),
    ] {
        folder.write("paper/part.tex", part);
        folder.shell("$C5CERT build").exits(1).says(message);
        assert!(!folder.has("dist/deposit/paper.pdf"));
    }
    let markdown = Folder::project().with("paper/paper.md", "# One\n\nText\nand $\\oops$.\n");
    markdown.shell("$C5CERT build").exits(1).says("paper/paper.md:4: TeX: Undefined control sequence");
}

#[test]
#[ignore = "needs pdflatex"]
fn tex_gets_no_shell_and_limited_time() {
    let folder = own_paper("");
    let touch = format!("touch {}", folder.path("escaped").display());
    folder.write("paper/part.tex", format!("\\immediate\\write18{{{touch}}}\\ifnum\\pdfshellescape>0 \\oops\\fi"));
    folder.write("paper/latexmkrc", format!("system('{touch}');"));
    folder.shell("$C5CERT build").exits(0);
    assert!(!folder.has("escaped"));
    folder.write("paper/part.tex", r"\def\again{\again}\again");
    folder.write("c5cert.toml", "tex_timeout = 1");
    folder.shell("$C5CERT build").exits(2).says("time limit of 1 s");
}
