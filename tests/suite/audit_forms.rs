//! The audit's three verdicts, on data in many layouts and containers.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::harness::*;

const GOOD_ROW: &str = "\\begin{tabular}{lrl}$K_{1,3,3}$ & 15 & $(3,0,0)$\\\\\\end{tabular}\n\\section{More}\n";
const GRAPHS: [[u32; 8]; 3] =
    [[3, 5, 5, 55, 11, 7, 2, 2], [9, 19, 23, 815, 163, 137, 22, 4], [11, 21, 27, 1095, 219, 174, 39, 6]];

/// What comes before, each entry, and what comes after. `<r>` and so on stand for figures.
const TABLES: [(&str, &str, &str); 16] = [
    (r"\begin{tabular}{lrl}", r"$K_{<r>,<s>,<t>}$ & <e> & $(<a>,<b>,<c>)$ \\", r"\end{tabular}"),
    (
        r"\begin{tabular}{lrr} Graph & Cycles & Edges \\",
        r"K\textsubscript{<r>,<s>,<t>} & <n> & \num{<e>} \\",
        r"\end{tabular}",
    ),
    (
        r"\begin{tabular}{*{7}r} $r$&$s$&$t$&$|E|$&$x_A$&$x_B$&$x_C$\\",
        r"<r>&<s>&<t>&<e>&<a>&<b>&<c>\\",
        r"\end{tabular}",
    ),
    (r"\begin{tabular}{ll}", r"$(<r>, <s>, <t>)$ & <e> \\", r"\end{tabular}"),
    (r"\begin{tabular}{lllll}", r"<e> & found & <r> & <s> & <t> \\", r"\end{tabular}"),
    (r"\begin{tabular}{ll}", r"<e> & $K(<r>;<s>;<t>)$ \\", r"\end{tabular}"),
    (r"\begin{tabular}{ll}", r"$<r>\times <s>\times <t>$ & <n> pentagons\\", r"\end{tabular}"),
    (r"\begin{tabular}{ll}", r"Graph & $K_{<r>,<s>,<t>}$\\ Edges & <e>\\", r"\end{tabular}"),
    (r"\begin{itemize}", r"\item $K_{<r>,<s>,<t>}$: <e>, <n>, $(<a>,<b>,<c>)$", r"\end{itemize}"),
    ("\\begin{verbatim}\n", "<r> <s> <t>   <e>   <a> <b> <c>", "\n\\end{verbatim}"),
    ("", r"The graph $K_{<r>,<s>,<t>}$ has <e> edges, and splits into $<n>$ 5-cycles.", ""),
    ("", r"For $(<r>,<s>,<t>)$ we need <n> cycles.", ""),
    ("", r"The singleton counts of $K_{<r>,<s>,<t>}$ are $(<a>,<b>,<c>)$.", ""),
    (r"\newif\ifold\ifold\else\begin{tabular}{lr} Graph & $|E|$\\", r"$K_{<r>,<s>,<t>}$ & <e> \\", r"\end{tabular}\fi"),
    (r"\newcommand{\data}{\ifx\a\b\fi", r"$K_{<r>,<s>,<t>}$ & <e> \\", r"}\begin{tabular}{lr}\data\end{tabular}"),
    (
        r"\newcommand{\row}[4]{$K_{#1,#2,#3}$ & #4 & #1\\}\begin{tabular}{lrr}",
        r"\row{<r>}{<s>}{<t>}{<e>}",
        r"\end{tabular}",
    ),
];

/// Likewise, with `@` for a cycle's labels and `#` for its number; then a label's spelling, and what parts two.
const LISTS: [(&str, &str, &str, &str, &str); 11] = [
    ("", r"# @\\", "", "Li", " "),
    (r"\begin{enumerate}", r"\item $@$", r"\end{enumerate}", "L_{i}", ""),
    (r"\[", r"(@),\quad", r"\]", "l_i", ","),
    (r"\begin{tabular}{llllll}", r"# & @\\", r"\end{tabular}", r"\texttt{Li}", " & "),
    ("", "Cycle #: $@$.\n", "", "L_{i}", r" \to "),
    ("", "then comes @, and", "", "Li", "--"),
    ("", r"$(@)$", "", "v_{n}", ", "),
    ("", r"(@)", "", "n", " "),
    (r"\begin{tabular}{lllll}", r"@\\", r"\end{tabular}", "n", "&"),
    ("", "@", "", "Li", "\n"),
    ("", r"$@$;", "", r"(L,i)", ""),
];

/// `text` with each figure between `<` and `>`, as it is, and with the chosen one changed.
fn right_and_wrong(text: &str, choice: prop::sample::Index, by: u32) -> [String; 2] {
    let pieces: Vec<&str> = text.split(['<', '>']).collect();
    let mut changed: Vec<String> = pieces.iter().map(|piece| piece.to_string()).collect();
    let at = 2 * choice.index(pieces.len() / 2) + 1;
    changed[at] = (pieces[at].parse::<u32>().unwrap() + by).to_string();
    [pieces.concat(), changed.concat()]
}

#[test]
fn no_layout_lets_a_changed_number_pass_or_calls_true_data_wrong() {
    let folder = Folder::new();
    let tables = TABLES.map(|(before, row, after)| {
        let fill = |figures: [u32; 8]| {
            "rstenabc"
                .chars()
                .zip(figures)
                .fold(row.to_owned(), |row, (name, value)| row.replace(&format!("<{name}>"), &format!("<{value}>")))
        };
        format!("{before}\n{}\n{after}", GRAPHS.map(fill).join("\n"))
    });
    let cycles = folder.ok("solve 3 5 5").out;
    let lists = LISTS.map(|(before, entry, after, spelling, between)| {
        let label = |label: &str| {
            let (letter, index) = (&label[..1], label[1..].parse::<u32>().unwrap());
            let number = index + [0, 3, 8][usize::from(label.as_bytes()[0] - b'A')];
            let spell = |c: char| match c {
                'L' => letter.to_owned(),
                'l' => letter.to_lowercase(),
                'i' => format!("<{index}>"),
                'n' => format!("<{number}>"),
                c => c.into(),
            };
            spelling.chars().map(spell).collect::<String>()
        };
        let entry = |(line, number): (&str, u32)| {
            entry
                .replace('#', &number.to_string())
                .replace('@', &line.split(' ').map(label).collect::<Vec<_>>().join(between))
        };
        format!("{before}\n{}\n{after}", cycles.lines().zip(1..).map(entry).collect::<Vec<_>>().join("\n"))
    });
    let passes = |layout: &&String| {
        folder.write("d.tex", format!("{GOOD_ROW}{}\n", layout.replace(['<', '>'], "")));
        folder.run("audit d.tex").code == 0
    };
    // An audit that read nothing would never be wrong.
    let passed = tables.iter().chain(&lists).filter(passes).count();
    assert!(passed >= 6, "{passed}");
    for layout in tables.iter().chain(&lists) {
        let config = Config {
            cases: trials(25) as u32,
            rng_seed: RngSeed::Fixed(12),
            failure_persistence: None,
            max_shrink_iters: 0,
            ..Config::default()
        };
        let result = TestRunner::new(config).run(&(any::<prop::sample::Index>(), 1..10u32), |(choice, by)| {
            for (text, forbidden) in right_and_wrong(layout, choice, by).into_iter().zip([1, 0]) {
                folder.write("d.tex", format!("{GOOD_ROW}{text}\n"));
                let run = folder.run("audit d.tex");
                prop_assert!((0..=2).contains(&run.code) && run.code != forbidden, "{text}\n{}", run.out);
            }
            Ok(())
        });
        result.unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn prose_trips_nothing() {
    let prose = r"In 1995, $K_{5,5,5}$~\cite[p.~12]{a} and $K_{1,3,3}$, $K_{2,2,4}$ were known (see the survey), as was $(r,s,t)$.
        Each of its 5-cycles has 5 edges. Let $A=\{a_1,\dots,a_5\}$, $\gcd(15,21)=3$ and $n\in\{11,13,15,17,19,25\}$.
        All graphs with fewer than 4400 edges took 12.5 hours on 8 cores. On the boundary $x_C=0$.
        \begin{align} 3x+y+z &= st \\ 10 x &= 4st - rs - rt \end{align}
        \begin{tikzpicture}\draw (0,0)--(1,2)--(3,1)--(0,4)--(2,2)--(1,0)--(5,5);\end{tikzpicture}";
    Folder::new().with("d.tex", format!("{GOOD_ROW}{prose}")).ok("audit d.tex").says("PASSED");
}

#[test]
fn an_unknown_command_that_may_print_a_count_is_unread_wherever_it_stands() {
    let audit = |text: &str| Folder::new().with("p.tex", format!("{GOOD_ROW}{text}")).run("audit p.tex");
    for sentence in [
        r"$K_{9,19,23}$ has \arabic{total} edges.",
        r"The \getvalue{k9}{size} edges of $K_{9,19,23}$ are drawn.",
        r"$K_{9,19,23}$ has \total\ pairwise disjoint cycles.",
        r"The edges of $K_{9,19,23}$ number \thetotal, as we saw.",
    ] {
        audit(sentence).exits(2).says("not read: p.tex:3");
    }
    audit(r"\hypersetup{hidelinks}\title{5-cycles in $K_{9,19,23}$}\author{\name}").exits(0);
}

#[test]
fn what_is_unread_is_incomplete_and_allowing_it_excuses_no_finding() {
    let folder = Folder::new().with("d.tex", format!("{GOOD_ROW}The digest is {}.", sha256(K9)));
    let report = folder.run("audit d.tex --json").exits(2).json();
    assert_eq!(
        [&report["verdict"], &report["ok"], &report["unread"][0]["line"]],
        [&serde_json::json!("incomplete"), &false.into(), &3.into()]
    );
    folder.ok("audit d.tex --allow-unread").says("not read: d.tex:3").says("INCOMPLETE");
    folder.edit("d.tex", "& 15", "& 16");
    folder.run("audit d.tex --allow-unread").exits(1).says("FAILED");
    folder.with("e.pdf", "%PDF-1.4\njunk").run("audit e.pdf --allow-unread").exits(2).says("cannot read this PDF");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar(files: &Files) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, &bytes[..]).unwrap();
    }
    builder.into_inner().unwrap()
}

#[test]
fn containers_nest_and_a_bomb_stops_early() {
    let holding = |name: &str, bytes: Vec<u8>| Files::from([(name.to_owned(), bytes)]);
    let nested = |text: &str| zip(&holding("a.tgz", gzip(&tar(&holding("odd.log.gz", gzip(text.as_bytes()))))));
    Folder::new().with("a", nested(K133)).ok("audit a").says("1 certificate");
    Folder::new()
        .with("a", nested(&changed(K133, "B0 C2", "B1 C2")))
        .run("audit a")
        .exits(1)
        .says("a/a.tgz/odd.log.gz/odd.log:3");
    let deep = (0..7).fold(K133.into(), |bytes: Vec<u8>, _| gzip(&bytes));
    Folder::new().with("a.gz", deep).run("audit a.gz").exits(2).says("nested more than 5 deep");
    Folder::new()
        .with("a.gz", gzip(&gzip(&[0; 1 << 20]).repeat(5000)))
        .run("audit a.gz")
        .exits(2)
        .says("above the limit");
    Folder::new().with("a.tar", &tar(&holding("k", K9.into()))[..1024]).run("audit a.tar").exits(1).says("cut short");
}

#[test]
fn every_kind_of_checksum_list_and_table_is_checked() {
    use md5::Digest;
    let (md5, sha1, sha512) =
        (hex(&md5::Md5::digest(K133)), hex(&sha1::Sha1::digest(K133)), hex(&sha2::Sha512::digest(K133)));
    for (name, text, figure) in [
        ("hashes", format!("{md5} *k.txt\n"), &md5[..6]),
        ("CHECKSUMS", format!("SHA1 (k.txt) = {sha1}\n"), &sha1[..6]),
        ("k.txt.sha512", format!("{sha512}\n"), &sha512[..6]),
        ("win.txt", format!("MD5 hash of k.txt:\r\n{md5}\r\nCertUtil: done\r\n"), &md5[..6]),
        ("s.csv", "graph;edges\n\"K(1,3,3)\";15\n".into(), "15"),
        ("s.tsv", "r\ts\tt\tx_A\tcycles\n9\t19\t23\t137\t163\n".replace("9\t19\t23\t137\t163", "1\t3\t3\t3\t3 "), "3 "),
        ("README.md", "| Graph | Edges |\n|---|---|\n| K(1,3,3) | 15 |\n".into(), "15"),
        ("README", "K(1,3,3) has 15 edges.\n".into(), "15"),
    ] {
        let folder = Folder::new().with("k.txt", K133).with(name, &text);
        folder.ok("audit .");
        folder.edit(name, figure, &"9".repeat(figure.len()));
        folder.run("audit .").exits(1).says(name);
    }
}

#[test]
fn our_own_sources_pass_as_arxiv_serves_them() {
    let folder = Folder::repository();
    folder.ok("build");
    folder.write("paper.tar.gz", gzip(&tar(&unzip(&folder.bytes("dist/arxiv.zip")))));
    for form in ["paper.tar.gz", "dist/deposit"] {
        folder.ok(&format!("audit {form}")).says("117 rows, 815 cells, 163 printed cycles");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_pdf_is_audited_by_the_page_upright_or_rotated() {
    let folder = Folder::repository();
    folder.shell("$C5CERT build").exits(0);
    folder.ok("audit dist/paper.pdf --certificates certificates --extract out").says("117 rows, 815 cells, 163 cycles");
    assert_eq!(folder.files("out")[K9_NAME], K9.as_bytes());

    let matrices = folder.read("paper/generated/k9_19_23-matrices.tex");
    let typeset = |body: &str| {
        folder.write("d.tex", format!(r"\documentclass{{article}}\usepackage{{array,pdflscape}}\begin{{document}}Words.\begin{{landscape}}{body}\end{{landscape}}\end{{document}}"));
        folder.shell("pdflatex -halt-on-error d.tex").exits(0);
        folder.run("audit d.pdf")
    };
    typeset(&matrices).exits(0).says("815 cells");
    typeset(&changed(&matrices, "& 001 & 002", "& 001 & 150")).exits(1).says("d.pdf: page 2: cell A0-B1 has 150");
    folder.write("scan.png", include_bytes!("../data/grey.png"));
    typeset(&format!(r"{matrices}\newpage\includegraphics{{scan}}")).exits(2).says("is it scanned?");
}
