//! What the first release stored still opens. `tests/data/format-1/` was written by its binary.

use crate::harness::*;

pub fn stored() -> Folder {
    Folder::holding(&files_below(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/format-1")))
}

#[test]
fn its_project_builds_without_losing_a_file() {
    let folder = stored();
    folder.ok("build project").never_says("edited").says("Verified 2 certificates");
    assert!(folder.read("project/paper/generated/facts.tex").contains("10.5281/zenodo."));
    folder.ok("build project --check");
}

#[test]
fn its_archive_passes_the_audit() {
    stored().ok("audit certificates-1.zip").says("PASSED");
}

#[test]
fn its_ledgers_resume_and_merge_to_the_same_bytes() {
    let folder = stored();
    let whole = folder.read("whole.tsv");
    assert_eq!(folder.ok("census --merge shard-1.tsv shard-2.tsv").out, whole);
    folder.write("cut.tsv", &whole[..whole.len() / 2]);
    folder.ok("census --below 600 --ledger cut.tsv");
    assert_eq!(folder.read("cut.tsv"), whole);
}
