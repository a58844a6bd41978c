//! Other programs must accept what we write.

use crate::harness::*;

pub const VERIFIER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/templates/verify_c5_tripartite.py");

#[test]
#[ignore = "needs unzip, sha256sum, bagit and cffconvert"]
fn validators_accept_the_deposit() {
    let awkward = Folder::project()
        .with("c5cert.toml", format!("include = ['paper']\n{}", awkward_settings()))
        .with("paper/a é.txt", "x");
    awkward.ok("build");
    assert!(unzip(&awkward.bytes("dist/deposit/certificates-1.zip")).contains_key("certificates-1/data/paper/a é.txt"));
    for folder in [Folder::repository(), awkward] {
        folder.ok("build");
        folder
            .shell("cd dist/deposit && sha256sum --strict -c SHA256SUMS && unzip -q certificates-1.zip -d ../..")
            .exits(0);
        folder.shell("bagit.py --validate certificates-1").exits(0).says("is valid");
        folder.shell("cd certificates-1 && sha256sum --strict -c manifest-sha256.txt tagmanifest-sha256.txt").exits(0);
        folder.shell("cffconvert --validate -i certificates-1/data/CITATION.cff").exits(0).says("are valid");
    }
}

#[test]
#[ignore = "needs python3 and unzip"]
fn the_archives_own_instructions_verify_every_certificate() {
    let folder = Folder::repository();
    folder.ok("build");
    let readme = folder.read("dist/deposit/README.md");
    let script = readme.split("```").nth(1).unwrap().strip_prefix("sh").unwrap();
    let run = folder
        .shell(&format!("set -e; cd dist/deposit{script}"))
        .exits(0)
        .says("VERIFIED: K_{9,19,23}, 163 cycles, 815 edges\n");
    assert_eq!(run.out.matches("VERIFIED").count(), 117);
}

#[test]
#[ignore = "needs python3"]
fn the_independent_verifier_refuses_every_forgery() {
    for (name, text, _) in forgeries() {
        let folder = Folder::new().with(name, text);
        for option in ["", "-O"] {
            folder
                .shell(&format!("python3 {option} '{VERIFIER}' {name}"))
                .exits(1)
                .says("REFUSED")
                .never_says("VERIFIED");
        }
    }
}

#[test]
#[ignore = "needs cffconvert"]
fn a_licence_that_citation_cff_lacks_still_gives_a_valid_file() {
    let folder = Folder::project().with("c5cert.toml", "authors = ['A B']\nlicense = 'Unicode-3.0'");
    folder.ok("build");
    let archive = Folder::holding(&unzip(&folder.bytes("dist/deposit/certificates-1.zip")));
    archive.shell("cd */data && cffconvert --validate && cat CITATION.cff").exits(0).says("licenses/Unicode-3.0");
}
