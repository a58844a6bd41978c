//! With Tectonic as the only TeX. `.ci/tectonic-bundle` makes the program that `LOCAL_TECTONIC` names.

use crate::harness::*;
use crate::latex::words_of;
use crate::sources::{BIB, EPS, archived, paper};

fn build(folder: &Folder, helpers: &str) -> Run {
    let program = std::env::var("LOCAL_TECTONIC").expect("LOCAL_TECTONIC names a Tectonic that runs on a local bundle");
    folder.shell(&format!(
        "rm -rf bin; mkdir bin; ln -s '{program}' bin/tectonic
        for helper in {helpers}; do ln -s $(command -v $helper) bin; done; PATH=$PWD/bin $C5CERT build"
    ))
}

#[test]
#[ignore = "needs Tectonic on a local bundle, makeindex, Ghostscript and pdftotext"]
fn it_sets_indexes_figures_and_references_and_tells_the_sources() {
    let body = r"\expandafter\input\expandafter{\romannumeral2}\include{old/intro}\includegraphics{a}\includegraphics{b.eps}
        \bibliographystyle{plain}\bibliography{refs}\printindex";
    let folder = paper(r"\usepackage{graphicx,makeidx}\makeindex\includeonly{}", body).with("paper/refs.bib", BIB);
    let folder =
        folder.with("paper/ii.tex", r"\cite{one}\index{quincunx}").with("paper/a.eps", EPS).with("paper/b.eps", EPS);
    build(&folder, "makeindex gs").exits(0).never_says("scan").never_says("TeX:");
    let text = words_of(&folder, "dist/paper.pdf");
    assert!(text.matches("Drawn").count() == 2 && text.contains("Meadows") && text.contains("quincunx"), "{text}");
    assert_eq!(archived(&folder), ["a.eps", "b.eps", "ii.tex", "main.tex", "refs.bib"]);
    let arxiv = unzip(&folder.bytes("dist/arxiv.zip"));
    assert!(arxiv["a.eps"] == EPS.as_bytes() && arxiv.contains_key("main.bbl") && arxiv.contains_key("main.ind"));
    build(&folder, "gs").exits(0).says("main.ind needs makeindex");
}

#[test]
#[ignore = "needs Tectonic on a local bundle, and pdftotext"]
fn it_takes_a_main_file_in_a_subfolder_and_places_errors() {
    let folder = Folder::project().with("c5cert.toml", "main = 'paper/v2/a.tex'").with("paper/b.tex", "Neighbour");
    folder.write("paper/v2/a.tex", "\\documentclass{article}\\begin{document}\n\\input{b}\\end{document}");
    build(&folder, "").exits(0);
    assert!(words_of(&folder, "dist/paper.pdf").contains("Neighbour"));
    assert_eq!(archived(&folder), ["b.tex", "v2/a.tex"]);
    folder.write("paper/b.tex", "\n\n\\oops");
    build(&folder, "").exits(1).says("paper/b.tex:3: TeX: Undefined control sequence");
    folder.edit("paper/v2/a.tex", "\\input{b}", "\\oops");
    build(&folder, "").exits(1).says("paper/v2/a.tex:2: TeX: Undefined control sequence");

    let markdown = Folder::published().with("paper/paper.md", "# One\n\n{{< table >}}\n\nText and $x$.\n");
    build(&markdown, "").exits(0).says("dist/paper.pdf");
    markdown.edit("paper/paper.md", "$x$", "$\\oops$");
    build(&markdown, "").exits(1).says("paper/paper.md:5: TeX: Undefined control sequence");
}
