//! Families of claims: the census, `verify`, and a project's statement.

use crate::harness::{Folder, changed, files_below, sha256, unzip};

const STARS: &str = "--graph K{n} --blocks 1-2,1-3,1-4 --for n=4..16";
const SETTINGS: &str = "[names]\n'1-2 1-3 1-4' = 'S'\n\n[[family]]\nname = 'stars'\ngraph = 'K{n}'\nblocks = '1-2 1-3 1-4'\nfor = ['n=4..16']\n";

fn project() -> Folder {
    let folder = Folder::new().with("c5cert.toml", format!("lean = true\n{SETTINGS}"));
    folder.ok(&format!("census {STARS} --out certificates")).says("8 found, 4 counting, 1 refuted, 0 open");
    folder
}

#[test]
fn a_census_of_a_family_shards_resumes_merges_and_replays() {
    let (folder, census) = (Folder::new(), "census --graph K{2*m+1} --factors each --for m=3..4");
    folder.ok(&format!("{census} --ledger whole --out found")).says("Settled all 6 members");
    let whole = folder.read("whole");
    assert!(whole.contains("K9\tC\t4,5\trefuted\t") && whole.contains("K7\tC\t3,4\tfound\t"));
    for shard in 1..=2 {
        folder.ok(&format!("{census} --shard {shard}/2 --ledger part{shard}"));
    }
    assert_eq!(folder.ok("census --merge part1 part2 --replay").out, whole);
    folder.write("torn", &whole[..whole.len() - 100]);
    folder.ok(&format!("{census} --ledger torn --out again")).says("4 taken from the ledger");
    assert_eq!((folder.read("torn"), folder.files("again").len()), (whole.clone(), 6));
    folder.write("false", whole.replacen("refuted", "found", 1));
    folder.run(&format!("{census} --ledger false --replay")).exits(1).says("K9 into factors 4,5");
    folder.run("census --graph K{m} --factors each --for m=7 --ledger whole").exits(1).says("another census");
    folder.run("census --graph K{n} --blocks K5 --for n=45 --budget 1000").exits(2).says("1 open");
}

#[test]
fn a_family_that_is_not_understood_is_refused() {
    for (flags, cause) in [
        ("--graph K{n} --blocks K3 --for m=3..9", "variables that have values"),
        ("--graph K{n/2} --blocks K3 --for n=8..9", "whole numbers"),
        ("--graph K{n-9} --blocks K3 --for n=3..9", "where n=3"),
        ("--graph K{n} --blocks K3 --for n=9..3", "goes up"),
        ("--graph K{n} --blocks K3 --for n=3..2000000000", "at most"),
        ("--graph K{n}-I --blocks K3 --for n=6..7", "where n=7"),
        ("--graph K(2{n},2) --blocks C4 --for n=1..4", "two numbers touch"),
        ("--graph K{n} --blocks K3 --for n=3,7,10..15", "ambiguous"),
        ("--graph K{n} --blocks K4 --factors each --for n=5..7", "no member"),
        ("--graph K301 --factors each", "limit"),
    ] {
        Folder::new().run(&format!("census {flags}")).exits(2).says(cause);
    }
}

#[test]
fn verify_and_build_name_a_member_that_is_missing() {
    let folder = project();
    folder.ok(&format!("verify certificates {STARS}")).says("REFUTED").says("COMPLETE: all 13 members");
    folder.ok("build");
    let sentence = "For $4\\le n\\le 16$, the graph $K_{n}$ has a decomposition into copies of $S$ if and only if \
        $n\\equiv 0,1\\pmod{3}$ and $n\\ne 4$";
    assert!(folder.read("paper/generated/stars-spectrum.tex").ends_with(&format!("{sentence}.\n")));
    assert!(folder.read("dist/site/index.html").contains("href=\"refutations/no-k4-1-2-1-3-1-4.html\""));
    assert!(folder.has("dist/site/refutations/no-k4-1-2-1-3-1-4.txt"));

    let twelve = folder.files("certificates").into_keys().find(|name| name.contains("k12-")).unwrap();
    folder.remove(&format!("certificates/{}", twelve.rsplit('/').next().unwrap()));
    folder.run(&format!("verify certificates {STARS}")).exits(1).says("K12 into").never_says("COMPLETE");
    folder.run("build").exits(1).says("c5cert.toml:5").says("\"n=12\"");
    folder.write("c5cert.toml", format!("{SETTINGS}open = ['n=12']\n"));
    folder.ok("build");
    assert!(
        folder
            .read("paper/generated/stars-spectrum.tex")
            .ends_with(&format!("{sentence}, except possibly for $n=12$.\n"))
    );
    folder.write("c5cert.toml", format!("{SETTINGS}open = ['n=12', 'n=13', 'n=99']\n"));
    folder.run("build").exits(1).says("n=13 is settled").says("`n=99` in `open` is no member");
}

#[test]
fn a_cited_member_is_marked_everywhere_and_may_contradict_nothing() {
    let folder = project();
    let cite = |member: &str, exists: bool| {
        let citation = format!("cited = [{{ member = '{member}', exists = {exists}, by = 'Lemma~\\ref{{four}}' }}]");
        folder.write("c5cert.toml", format!("{SETTINGS}{citation}\n"));
        folder.run("build")
    };
    cite("n=4", true).exits(1).says("`cited` is wrong about n=4: it has a refutation");
    cite("n=5", true).exits(1).says("10 edges");
    cite("n=6", false).exits(1).says("it has a certificate");
    folder.remove("certificates/no-k4-1-2-1-3-1-4.txt");
    cite("n=4", false).exits(0).says("not checked here: n=4");
    for output in [
        "paper/generated/stars-spectrum.tex",
        "paper/generated/stars-reasons.tex",
        "dist/site/index.html",
        "dist/deposit/README.md",
    ] {
        assert!(folder.read(output).contains("not checked"), "{output}");
    }
    folder.ok("audit dist/deposit").says("n=4 is not checked").says("1 theorem");
}

#[test]
fn the_audit_holds_a_theorem_against_the_files() {
    let folder = project();
    folder.ok("build");
    let audit = "audit paper/generated/paper.tex --certificates certificates";
    folder.ok(audit).says("1 theorem");
    folder.run("audit paper/generated/stars-spectrum.tex").exits(2).says("a generated theorem is checked only");
    for (file, old, new) in [
        ("stars-spectrum", "le 16", "le 160"),
        ("stars-spectrum", " and $n\\ne 4$", ""),
        ("stars-spectrum", "\\ne 4", "= 4"),
        ("stars-spectrum", "K_{n}", "K_{n}-I"),
        ("stars-reasons", "n=4", "n=7"),
        ("spectra", "found~8", "found~9"),
    ] {
        let file = format!("paper/generated/{file}.tex");
        let sound = folder.read(&file);
        folder.edit(&file, old, new);
        folder.run(audit).exits(2).says("not what the files give");
        folder.write(&file, sound);
    }
}

#[test]
fn a_ledger_tells_a_limit_from_giving_up_and_keeps_its_solver() {
    let folder = Folder::new();
    folder.run("census --graph K{n} --blocks K4 --for n=1,4,505 --ledger mixed").exits(2).says("500 vertices");
    assert!(["\ttrivial\t", "\tfound\t", "\tlimit\t"].iter().all(|word| folder.read("mixed").contains(word)));

    let census = "census --graph K{n} --blocks K4 --for n=4,13,16 --ledger old --out found";
    folder.ok(census);
    let whole = changed(&folder.read("old"), "format=5 solver=2", "format=4 solver=1");
    folder.write("old", &whole[..whole.len() - 30]);
    folder.ok(census).says("2 taken from the ledger and checked again").says(&sha256(&whole));
    assert_eq!(folder.ok("census --merge old").out, whole);
    folder.run(&format!("{census} --replay")).exits(2).says("solver 1 began this ledger");
    let digests: Vec<&str> = whole.lines().filter_map(|row| row.rsplit('\t').next()).collect();
    folder.write("old", whole.replace(digests[4], digests[2]).replace("solver=1", "solver=2"));
    folder.run(census).exits(1).says("K16 into K4");
}

#[test]
fn refutations_are_archived_and_audited() {
    let folder = project();
    folder.ok("build");
    folder.ok("audit dist/deposit").says("PASSED").says("1 refutation");
    let mut files = unzip(&folder.bytes("dist/deposit/certificates-1.zip"));
    assert!(files.contains_key("certificates-1/data/verify_refutation.py"));
    files.get_mut("certificates-1/data/refutations/no-k4-1-2-1-3-1-4.txt").unwrap().truncate(50);
    Folder::holding(&files).run("audit certificates-1").exits(1).says("no-k4");
}

#[test]
#[ignore = "needs pdflatex and lean"]
fn the_report_on_open_cases_builds_and_passes_the_audit_and_lean() {
    let example = files_below(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/open-cases"));
    let folder = Folder::holding(&example.into_iter().filter(|(name, _)| !name.starts_with("dist/")).collect());
    folder.ok("build --check");
    folder.shell("$C5CERT build").exits(0).never_says("TeX:");
    folder.ok("audit dist/deposit").says("PASSED");
    folder.write(
        "All.lean",
        &unzip(&folder.bytes("dist/deposit/certificates-1.zip"))["certificates-1/data/Certificates.lean"],
    );
    folder.shell("lean All.lean").exits(0).says("family:").never_says("sorryAx");
}
