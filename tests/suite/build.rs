use std::collections::HashMap;

use crate::harness::*;

const ARCHIVE: &str = "dist/deposit/certificates-1.zip";

#[test]
fn the_committed_fragments_are_current() {
    Folder::repository().ok("build --check").says("Verified 117 certificates");
}

#[test]
fn certificates_alone_are_a_project_and_need_no_tex() {
    let folder = Folder::project();
    folder.ok("build").says("no PDF, since TeX is not installed").says("dist/deposit/");
    assert_eq!(
        folder.files("dist/deposit").into_keys().collect::<Vec<_>>(),
        ["README.md", "SHA256SUMS", "certificates-1.zip", "verify_c5_tripartite.py"]
    );
    for name in ["preamble", "facts", "table", "verifier", "k1_3_3-matrices", "k1_3_3-cycles"] {
        assert!(folder.has(&format!("paper/generated/{name}.tex")), "{name}");
    }
    assert!(folder.read("dist/site/index.html").contains("<math"));
    Folder::new().run("build").exits(1).says("no certificates");
}

#[test]
fn a_scrambled_certificate_gives_the_published_cells_and_cycles() {
    let folder = Folder::new().with("certificates/mine.txt", scrambled(K9));
    folder.ok("build");
    let mut expected = HashMap::new();
    let mut numbered = String::new();
    for (line, number) in K9.lines().zip(1..) {
        numbered += &format!("{number:03} {line}\\\\\n");
        expected.extend(
            line.split(' ')
                .zip(line.split(' ').cycle().skip(1))
                .map(|(u, v)| ((u.min(v), u.max(v)), format!("{number:03}"))),
        );
    }
    assert!(folder.read("paper/generated/k9_19_23-cycles.tex").contains(&numbered));

    let matrices = folder.read("paper/generated/k9_19_23-matrices.tex").replace("\\texttt{", "").replace('}', "");
    let (mut cells, mut columns) = (HashMap::new(), Vec::new());
    for row in matrices.lines().filter(|line| line.contains(" & ")) {
        match &row.split(" \\\\").next().unwrap().split(" & ").collect::<Vec<_>>()[..] {
            ["", header @ ..] => columns = header.to_vec(),
            [label, numbers @ ..] => cells
                .extend(columns.iter().zip(numbers).map(|(column, number)| ((*label, *column), number.to_string()))),
            [] => unreachable!(),
        }
    }
    assert_eq!((cells.len(), cells), (815, expected));

    let archive = unzip(&folder.bytes(ARCHIVE));
    assert_eq!(archive[&format!("certificates-1/data/certificates/{K9_NAME}")], K9.as_bytes());
    let manifest: serde_json::Value = serde_json::from_slice(&archive["certificates-1/data/manifest.json"]).unwrap();
    assert_eq!(manifest["certificates"][0]["digest"], sha256(K9));
    assert_eq!(
        manifest["certificates"][0]["source"],
        serde_json::json!({ "name": "mine.txt", "sha256": sha256(scrambled(K9)) })
    );
}

#[test]
fn the_archives_do_not_depend_on_time_place_or_threads() {
    let one = Folder::repository();
    let other =
        Folder::holding(&one.files("").into_iter().map(|(name, bytes)| (format!("deep/er/{name}"), bytes)).collect());
    one.ok("build --jobs 5").says("117 certificates");
    // Zip files count time in steps of two seconds.
    std::thread::sleep(std::time::Duration::from_millis(2100));
    Run::of(
        other.command("build deep/er --jobs 1").env("TZ", "Pacific/Kiritimati").env("SOURCE_DATE_EPOCH", "1700000000"),
        b"",
    )
    .exits(0);
    assert!(one.files("") == other.files("deep/er"));
}

#[test]
fn an_invalid_certificate_changes_nothing_and_a_second_one_is_named() {
    let folder = Folder::published();
    folder.ok("build");
    folder.write("c5cert.toml", "title = 'Changed'");
    folder.write("certificates/more/second.txt", &K9[15..]);
    let before = folder.files("");
    folder.run("build").exits(1).says("second.txt").says("never used");
    assert!(folder.files("") == before);
    folder.write("certificates/more/second.txt", folder.ok("solve 9 19 23").out);
    folder.ok("build").says(&format!("{K9_NAME} is a different decomposition")).says("Verified 2 certificates");
    folder.write("certificates/more/second.txt", scrambled(K9));
    folder.ok("build").says("counted once").says("Verified 1 certificate ");
}

#[test]
fn removes_only_its_own_outdated_outputs() {
    let folder = Folder::published().with("c5cert.toml", "appendices = 'all'").with("certificates/small", K133);
    folder.ok("build");
    let mine = ["paper/generated/k5_5_5-cycles.tex", "dist/deposit/notes.txt", "paper/generated/k1_3_3-cycles.tex"];
    for name in mine.iter() {
        folder.write(name, "mine");
    }
    folder.write("paper/generated/table.tex", "edited");
    folder.remove("certificates/small");
    folder.write("c5cert.toml", "version = '2'");
    let modified = || folder.path("paper/generated/k9_19_23-cycles.tex").metadata().unwrap().modified().unwrap();
    let before = modified();

    folder.ok("build").says("notes.txt: not made by this build").says("table.tex: was edited by hand");
    assert!(mine.iter().all(|name| folder.read(name) == "mine"));
    assert_eq!(folder.files("dist/edited").into_values().collect::<Vec<_>>(), [b"edited"]);
    assert!(
        !folder.has("paper/generated/k1_3_3-matrices.tex")
            && !folder.has(ARCHIVE)
            && !folder.has("dist/site/k1_3_3.html")
    );
    assert_eq!(modified(), before);
    folder.ok("build").says("0 files written");
}

#[test]
fn a_foreign_file_or_a_forged_record_costs_nothing() {
    let folder = Folder::project().with("paper/generated/table.tex", "my own table");
    folder.run("build").exits(2).says("did not write this file");
    assert_eq!(folder.files("paper").into_values().collect::<Vec<_>>(), [b"my own table"]);
    folder.remove("paper/generated/table.tex");
    folder.write("dist/.c5cert-outputs", format!("{}  ../certificates/{K133_NAME}\n", sha256(K133)));
    folder.ok("build");
    assert_eq!(folder.files("certificates").len(), 1);
}

#[test]
#[cfg(unix)]
fn a_full_disk_or_a_kill_leaves_the_old_outputs_whole() {
    let folder = Folder::project();
    folder.ok("build");
    folder.write("certificates/large", K9);
    let visible = || {
        folder
            .files("")
            .into_iter()
            .filter(|(name, _)| !name.contains(".c5cert-staging/") && !name.contains(".c5cert-work-"))
            .collect::<Files>()
    };
    let before = folder.files("");
    folder.shell("trap '' XFSZ; ulimit -f 20; $C5CERT build --no-pdf").exits(2).says("cannot write");
    assert!(folder.files("") == before);
    // Unignored, the signal kills the build in the middle of a write.
    assert!(!(0..=2).contains(&folder.shell("ulimit -c 0; ulimit -f 20; $C5CERT build --no-pdf").code));
    assert!(visible() == before);
    folder.ok("build");
    assert!(visible() == folder.files(""));
}

#[test]
fn check_names_what_any_change_makes_stale_and_writes_nothing() {
    let other = Folder::new().ok("solve 9 19 23").out;
    for (name, text, stale) in [
        (&format!("certificates/{K9_NAME}")[..], &other[..], "k9_19_23-matrices.tex: stale"),
        ("certificates/new", K133, "table.tex: stale"),
        ("c5cert.toml", "doi = '10.1234/5'", "facts.tex: stale"),
        ("c5cert.toml", "appendices = []", "k9_19_23-cycles.tex: stale: it is no longer made"),
        ("templates/cycles.tex", "other", "k9_19_23-cycles.tex: stale"),
        ("templates/extra.tex", "new", "extra.tex: stale: it is missing"),
        ("paper/paper.md", "Words.", "paper.tex: stale"),
        ("paper/generated/table.tex", "edited", "table.tex: stale"),
    ] {
        let folder = Folder::published();
        folder.ok("build");
        folder.ok("build --check");
        folder.write(name, text);
        let before = folder.files("");
        folder.run("build --check").exits(1).says(stale);
        assert!(folder.files("") == before);
    }
}

#[test]
fn a_users_template_computes_its_own_figures() {
    let template = r"\newcommand{\NearCount}{<< [c for c in certificates if 3 * c.t <= 5 * c.r] | length >>}";
    let folder = Folder::repository().with("templates/counts.tex", template);
    folder.ok("build");
    assert_eq!(folder.read("paper/generated/counts.tex"), r"\newcommand{\NearCount}{27}");
    folder.write("templates/counts.tex", "fine\n<< cuont >>");
    folder.run("build").exits(1).says("templates/counts.tex:2:").says("cuont");
}

#[test]
fn wrong_settings_are_errors_with_their_lines() {
    for (settings, message) in [
        ("\ntitel = 'x'", "c5cert.toml:2: `titel = 'x'`: unknown field"),
        ("[[authors]]\nname = 'A B'\nemail = 'x'", "unknown field `email`"),
        ("appendices = [[5, 5, 5]]", "c5cert.toml:1: `appendices` names K(5,5,5)"),
        ("date = '2026-02-30'", "not a date"),
        ("name = '../out'", "may hold only"),
        ("main = '../x.tex'", "not a .tex or .md file under paper/"),
        ("version = 1.10", "expected a string"),
    ] {
        Folder::project().with("c5cert.toml", settings).run("build").exits(1).says(message);
    }
    Folder::project().with("c5cert.toml", "format = 2").run("build").exits(2).says("format 2");
    Folder::project()
        .with("c5cert.toml", b"\ntitle = 'caf\xE9'")
        .run("build")
        .exits(1)
        .says(":2: this line is not UTF-8");
}

#[test]
fn users_text_stays_text_in_every_format() {
    let folder = Folder::new().with("c5cert.toml", utf16(&awkward_settings())).with("certificates/50%_a&b.txt", K133);
    folder.write("templates/mine.tex", "<< certificates[0].source >> << '[*e\u{301}' >>");
    folder.write("templates/mine.json", "\"<< authors[0].family >>\"");
    folder.ok("build");
    let latex = r"Érdős \& 50\% \$x\$ \#1 a\_b \{c\} \textasciitilde{} \textasciicircum{} \textbackslash{}end \textless{}i\textgreater{} \textquotedbl{}q\textquotedbl{}";
    assert!(folder.read("paper/generated/facts.tex").contains(&format!("{{\\CfiveTitle}}{{{latex}}}")));
    assert_eq!(folder.read("paper/generated/mine.tex"), r"50\%\_a\&b.txt {[}{*}é");
    assert!(
        folder
            .read("dist/site/index.html")
            .contains(r"<h1>Érdős &amp; 50% $x$ #1 a_b {c} ~ ^ \end &lt;i&gt; &quot;q&quot;</h1>")
    );
    assert_eq!(serde_json::from_str::<String>(&folder.read("paper/generated/mine.json")).unwrap(), AWKWARD);

    let archive = Folder::holding(&unzip(&folder.bytes(ARCHIVE)));
    let citation =
        &yaml_rust2::YamlLoader::load_from_str(&archive.read("certificates-1/data/CITATION.cff")).unwrap()[0];
    for text in [
        &citation["title"],
        &citation["abstract"],
        &citation["keywords"][0],
        &citation["authors"][0]["family-names"],
        &citation["authors"][1]["name"],
    ] {
        assert_eq!(text.as_str(), Some(AWKWARD));
    }
    let manifest: serde_json::Value = serde_json::from_str(&archive.read("certificates-1/data/manifest.json")).unwrap();
    assert_eq!(manifest["title"], AWKWARD);
    let readme = archive.read("certificates-1/data/README.md");
    let heading = pulldown_cmark::TextMergeStream::new(pulldown_cmark::Parser::new(&readme)).nth(1);
    assert_eq!(heading, Some(pulldown_cmark::Event::Text(AWKWARD.into())));
    assert!(readme.contains("- DOI: <https://doi.org/10.1234/a_b>\n"));
}

#[test]
fn arxiv_gets_the_used_sources_and_the_certificates() {
    let main = "\\documentclass{article}\\input{generated/table}\\graphicspath{{figures/}}\\includegraphics{used}\\bibliography{more, refs}\n% \\input{old}\n";
    let names = ["figures/used.png", "unused.png", "old.tex", "refs.bib", "main.aux", "main.pdf", ".hidden"];
    let folder = names.iter().fold(Folder::project().with("paper/main.tex", main), |folder, name| {
        folder.with(&format!("paper/{name}"), "x")
    });
    folder.ok("build");
    assert_eq!(
        unzip(&folder.bytes("dist/arxiv.zip")).into_keys().collect::<Vec<_>>(),
        [
            "anc/certificates/k1_3_3_decomposition.txt",
            "anc/verify_c5_tripartite.py",
            "figures/used.png",
            "generated/table.tex",
            "main.tex",
            "refs.bib"
        ]
    );
    assert!(!unzip(&folder.bytes(ARCHIVE)).keys().any(|name| name.ends_with(".pdf") || name.ends_with(".aux")));
    folder.write("paper/main.tex", "\\documentclass{article}\\input{my part}");
    folder.write("paper/my part.tex", "x");
    folder.ok("build").says("no arxiv.zip").says("my part.tex");
    assert!(!folder.has("dist/arxiv.zip"));
}

#[test]
fn a_very_large_certificate_is_offered_but_not_laid_out() {
    let folder = Folder::new();
    folder.ok("solve 185 195 205 --out certificates");
    folder.ok("build");
    let page = folder.read("dist/site/k185_195_205.html");
    assert!(page.contains("are left out") && !page.contains("<table"));
    assert!(folder.has("dist/site/certificates/k185_195_205_decomposition.txt"));
    assert!(folder.read("paper/generated/paper.tex").contains("too long to print"));
}

#[test]
fn two_builds_at_once_leave_one_whole_result() {
    let [folder, alone] = [Folder::repository(), Folder::repository()];
    alone.ok("build");
    let runs = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| folder.run("build"))).map(|build| build.join().unwrap())
    });
    assert!(runs.iter().any(|run| run.code == 0));
    for run in runs.into_iter().filter(|run| run.code != 0) {
        run.exits(2).says("in use by another run");
    }
    assert!(folder.files("") == alone.files(""));

    let lock = std::fs::File::open(folder.path("dist/.c5cert-lock")).unwrap();
    lock.lock().unwrap();
    folder.write("c5cert.toml", "title = 'Changed'");
    folder.run("build").exits(2).says("in use by another run");
    assert!(folder.files("dist") == alone.files("dist"));
}

/// The deposit state is read after the certificates, so a pipe in its place holds the build just there.
#[test]
#[cfg(unix)]
fn a_certificate_that_changes_during_a_build_is_published_as_verified_or_not_at_all() {
    let build = |folder: &Folder, name: &str| {
        folder.shell(&format!(
            r#"mkfifo c5cert-deposits.json; $C5CERT build --no-pdf & build=$!
            (echo damaged > certificates/{name}; echo '{{"format": 1, "sites": {{}}}}') > c5cert-deposits.json; wait $build"#
        ))
    };
    let small = Folder::published();
    build(&small, K9_NAME).exits(0);
    assert_eq!(unzip(&small.bytes(ARCHIVE))[&format!("certificates-1/data/certificates/{K9_NAME}")], K9.as_bytes());

    // This one is too large to be kept in memory, and is read again for its appendices.
    let large = Folder::new().with("c5cert.toml", "appendices = 'all'");
    large.ok("solve 1635 1635 1635 --method construct --out certificates");
    build(&large, "k1635_1635_1635_decomposition.txt").exits(2).says("changed after it was verified");
    assert!(!large.has(ARCHIVE));
}

#[test]
fn the_example_is_current() {
    let example =
        Folder::holding(&files_below(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/odd-cycles")));
    example.ok("build --check");
}

#[test]
#[ignore = "takes ten seconds"]
fn the_examples_first_ledger_is_repeatable() {
    let example =
        Folder::holding(&files_below(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/odd-cycles")));
    example.ok("census --blocks C7 --below 10000 --ledger sevens.tsv");
    assert!(example.read("paper/paper.md").contains(&sha256(example.bytes("sevens.tsv"))));
}

#[test]
#[ignore = "needs python3 and unzip"]
fn the_commands_in_the_archives_readme_work() {
    for folder in [Folder::published(), Folder::of_every_kind()] {
        folder.ok("build");
        let readme = folder.read("dist/deposit/README.md");
        let commands = readme.split("```").nth(1).unwrap().trim_start_matches("sh");
        let run = folder.shell(&format!("set -e; cd dist/deposit; {commands}")).exits(0);
        assert_eq!(run.out.matches("VERIFIED").count(), folder.files("certificates").len());
    }
}
