use crate::harness::*;

pub fn every_feature() -> Folder {
    let folder = Folder::project().with("paper/paper.md", include_str!("../data/features.md"));
    folder
        .with("paper/features.bib", include_str!("../data/features.bib"))
        .with("paper/a picture.png", include_bytes!("../data/grey.png"))
}

/// What both editions must print, which shows that they number alike.
pub const NUMBERED: [&str; 6] = [
    "Theorem 1 (A name with [brackets])",
    "By Equation (1), Equation (2) and Equation (4); see [2, p. 3; see also 1].",
    "See Section 1.1 and Lemma 2.",
    "Table 1 comes before Table 2, and Figure 1 before Figure 2.",
    "Müller and de la Placeholder [2] agree.",
    "There is 1 certificate",
];

#[test]
fn one_source_gives_latex_and_html() {
    let folder = every_feature();
    folder.ok("build --no-pdf").never_says("note");
    let (latex, html) = (folder.read("paper/generated/paper.tex"), folder.read("dist/site/index.html"));
    for piece in [
        r"${{a}+{b}} \in \Z$",
        r"$\lcm(a_1, b_1) < c*d*e$",
        "\n\\frac{{x}}{2} = 1\n",
        r"50\% \& \$5",
        r"\setcounter{enumi}{4}",
        "Only in print",
    ] {
        assert!(latex.contains(piece), "{piece}");
    }
    for piece in [
        "<mfrac>",
        "ℤ",
        "<ol start=\"5\">",
        "<p>Only on the web.</p>",
        "a@example.org, @nobody",
        "{{&lt; var nothing &gt;}}",
        "id=\"eq-first\"",
        "Its second paragraph",
    ] {
        assert!(html.contains(piece), "{piece}");
    }
    assert!(!latex.contains("Only on the web") && !html.contains("Only in print") && !html.contains("Never cited"));
    let text = visible(&html);
    for piece in NUMBERED.iter() {
        assert!(text.contains(piece), "{piece}");
    }
    let image = html.split("<img src=\"").nth(1).unwrap().split('"').next().unwrap();
    assert!(folder.has(&format!("dist/site/{image}")));

    folder.write("paper/paper.md", utf16(&folder.read("paper/paper.md")));
    folder.ok("build --check");
    folder.write("paper/paper.md", "--- \ntitle: Kept\n--- \n{{<\u{A0}var\u{A0}count >}}\n");
    folder.ok("build");
    assert!(folder.read("dist/site/index.html").contains("<h1>Kept</h1>"));
}

#[test]
fn nothing_is_dropped_in_silence() {
    for (text, message) in [
        ("See @sec-none.", "unknown reference @sec-none"),
        ("See [this](#none).", "unknown reference #none"),
        ("See [@nobody].", "unknown citation @nobody"),
        ("$\\eqref{none}$", "refers to no equation"),
        ("There are {{< var cuont >}}.", "cuont"),
        ("On {{< var date >}}.", "has no value"),
        ("{{< tabel >}}", "unknown directive"),
        ("{{< cycles 5 5 5 >}}", "no certificate for K(5,5,5)"),
        ("Text {{< table >}}", "within a line"),
        ("A note.[^none]", "no definition"),
        ("$$ a\n\nb $$", "not closed"),
        ("So $\\frac{a}{b$ is.", "not closed"),
        ("As \\rare{x} shows.", "TeX command outside math"),
        ("\\begin{minipage}", "would lose the environment"),
        ("\\caption{Stray}", "belongs to no figure"),
        ("```{r}\n1\n```", "runs no code"),
        ("\\def\\a{\\a\\a} $\\a$", "expands without end"),
        ("---\nauthor: Late\n---", "must come first"),
        ("Some <video>HTML</video>.", "HTML would be missing"),
        ("![A picture](none.png)", "not a file under paper/"),
        ("![Far](https://example.org/a.png)", "not a file under paper/"),
        ("::: {.theorem}\nOpen.", "never closed"),
        (":::", "closes nothing"),
        ("# Again {#sec-first}", "used twice"),
    ] {
        let manuscript =
            format!("---\ntitle: T\n---\n# First {{#sec-first}}\n\nA citation-free line\nand another.\n\n{text}\n");
        let folder = Folder::project().with("paper/paper.md", manuscript);
        let run = folder.run("build").exits(1);
        assert!(
            run.err.lines().any(|line| line.contains("paper.md:9: ") && line.contains(message)),
            "{text}: {}",
            run.err
        );
        assert!(!folder.has("dist"));
    }
    for (text, message) in [
        ("| a |\n| - |\n| x | y |\n", "paper.md:3: this row has more cells"),
        ("+---+---+\n| a     |\n+---+---+\n", "paper.md:2: this line does not fit the grid"),
        ("---\ntitle: {a: b}\n---\n", "paper.md:2: `title` is not in a form"),
    ] {
        Folder::project().with("paper/paper.md", text).run("build").exits(1).says(message);
    }
    for (text, note) in [
        ("---\ntitle: T\nlayout: x\n---\n", "paper.md:3: these keys of the header are not used: layout"),
        ("[^spare]: Unused.", "paper.md:1: the footnote [^spare] is never used"),
        ("A [link][none].", "paper.md:1: the link [none] has no definition"),
        ("::: {.teorem}\nText.\n:::", "paper.md:1: these classes and attributes have no effect: .teorem"),
    ] {
        Folder::project().with("paper/paper.md", text).ok("build").says(note);
    }
}

#[test]
fn a_formula_that_only_latex_knows_gets_a_note() {
    let folder = Folder::project().with("paper/paper.md", "Text\n$\\rare{x}$\n");
    folder.ok("build").says("paper.md:2: the web edition shows this formula as TeX");
    assert!(folder.read("dist/site/index.html").contains("<code>\\rare{x}</code>"));
}

#[test]
fn tex_and_quarto_forms_number_alike() {
    let folder = other_dialects();
    folder.ok("build --no-pdf").never_says("paper.qmd:");
    let text = visible(&folder.read("dist/site/index.html"));
    for piece in OTHER_DIALECTS.iter() {
        assert!(text.contains(piece), "{piece} in {text}");
    }
    assert!(
        text.contains("Web only")
            && !text.contains('$')
            && !text.contains("Print only")
            && !text.contains("Never shown")
    );
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn tex_and_quarto_forms_print() {
    let text = other_dialects().shell("$C5CERT build && pdftotext dist/paper.pdf -").exits(0).never_says("TeX:").out;
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for piece in OTHER_DIALECTS.iter() {
        assert!(text.contains(piece), "{piece} in {text}");
    }
    assert!(text.contains("Print only") && !text.contains("Web only") && !text.contains("Never shown"));
}

pub fn other_dialects() -> Folder {
    Folder::project()
        .with("paper/paper.qmd", include_str!("../data/dialects.qmd"))
        .with("paper/_part.qmd", "Included words.")
        .with("paper/grey.png", include_bytes!("../data/grey.png"))
}

const OTHER_DIALECTS: [&str; 11] = [
    "Example Institute",
    "3 March 2021",
    "With thanks.",
    "Claim 2 follows from Theorem 1, by (1) and Equation (2).",
    "Sections 1 and 1.1 have Table 1, Table 2, Figure 1, Figure 2 and Figure 3(b).",
    "We ran Finder twice.",
    "In the head.",
    "In the caption.",
    "Included words.",
    "Placeholder [1, p. 3] and [see also 1, case",
    "Mind the gap",
];

#[test]
fn long_lines_of_any_sign_build_or_are_refused_with_their_line() {
    for piece in
        ["[", "[@a ", "$ ", "${", "\\(", "^", "~~a ", "<b>", "{#", "^[", "@", "![](", "`", "*a ", "\\emph{", "|"]
    {
        let run = Folder::project().with("paper/paper.md", piece.repeat(trials(100_000)) + "\n").run("build");
        assert!(run.code == 0 || run.code == 1 && run.err.contains("paper.md:1: "), "{piece}: {}", run.err);
    }
}

#[test]
fn the_page_has_tags_for_indexers_and_fits_a_base_of_the_first_release() {
    let folder = other_dialects();
    folder.ok("build");
    assert!(folder.read("dist/site/index.html").contains("<meta name=\"citation_author\" content=\"Other Name\">"));
    assert!(folder.bytes("dist/site/certificates-1.zip") == folder.bytes("dist/deposit/certificates-1.zip"));
    folder.write("templates/site/base.html", "Mine <% block title %><% endblock %><% block page %><% endblock %>");
    folder.ok("build");
    assert!(folder.read("dist/site/index.html").starts_with("Mine"));
    folder.write("templates/site/certificate.html", "<< lines[0] >>");
    folder.ok("build");
    assert_eq!(folder.read("dist/site/k1_3_3.html"), "001 A0 B0 C0 B1 C1");
}

#[test]
fn stacked_signs_rules_and_bold_reach_the_page_as_a_browser_needs_them() {
    let paper = r"$a \overset{2}{=} b$, $\underset{v}{\max}$, $G \mathbin{\square_2} H$, $\boldsymbol{\infty}$, $\begin{array}{|c} 1 \\ \hline \end{array}$";
    let folder = Folder::project().with("paper/paper.md", paper);
    folder.ok("build");
    let page = folder.read("dist/site/index.html");
    for token in ["<mi", "<mo ", "<mo>"] {
        assert!(page.split(token).skip(1).all(|rest| !rest[rest.find('<').unwrap()..].starts_with("<m")), "{page}");
    }
    for wanted in ["class=\"binary\"", "font-weight:bold", "notation=\"left bottom\""] {
        assert!(page.contains(wanted), "{wanted}");
    }
}
