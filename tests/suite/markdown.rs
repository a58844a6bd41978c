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
    let text: String = html
        .split('<')
        .map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text))
        .collect::<String>()
        .replace("&nbsp;", " ");
    NUMBERED.iter().for_each(|piece| assert!(text.contains(piece), "{piece}"));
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
        ("[^spare]: Unused.", "never used"),
        ("A [link](https://example.org/?to=@me).", "in an address"),
        ("A [link][none].", "has no definition"),
        ("$$ a\n\nb $$", "not closed"),
        ("So $\\frac{a}{b$ is.", "not closed"),
        ("As \\cite{x} shows.", "TeX command outside math"),
        ("Some <b>HTML</b>.", "HTML would be missing"),
        ("![A picture](none.png)", "not a file under paper/"),
        ("![Far](https://example.org/a.png)", "not a file under paper/"),
        ("::: {.theorem}\nOpen.", "never closed"),
        ("::: {.teorem}\nText.\n:::", "unknown ::: block"),
        (":::", "closes nothing"),
        ("# Title {.fancy}", "unknown attribute"),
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
        ("| a |\n| - |\n| $|x|$ |\n", "paper.md:3: this row has more cells"),
        ("---\ntitle: T\nlayout: x\n---\n", "paper.md:3: unknown key `layout`"),
    ] {
        Folder::project().with("paper/paper.md", text).run("build").exits(1).says(message);
    }
}

#[test]
fn a_formula_that_only_latex_knows_gets_a_note() {
    let folder = Folder::project().with("paper/paper.md", "Text\n$\\rare{x}$\n");
    folder.ok("build").says("paper.md:2: the web edition shows this formula as TeX");
    assert!(folder.read("dist/site/index.html").contains("<code>\\rare{x}</code>"));
}
