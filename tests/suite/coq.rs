use crate::harness::*;

#[test]
fn the_archive_holds_the_theorems_if_asked_and_the_audit_reads_them() {
    let folder = Folder::published().with("c5cert.toml", "coq = true");
    folder.ok("build");
    let mut archive = unzip(&folder.bytes("dist/deposit/certificates-1.zip"));
    let theorems = String::from_utf8(archive.remove("certificates-1/data/certificates.v").unwrap()).unwrap();
    assert_eq!(theorems, folder.ok("render coq certificates").out);
    assert!(theorems.contains("Theorem k9_19_23 : decomposes 9 19 23."));
    folder.ok("audit dist/deposit");
    folder.write("loose/certificates.v", changed(&theorems, "Cycle A0 B0 A1", "Cycle A0 B0 A2"));
    folder.run("audit loose").exits(1).says("do not decompose this graph");
    let unread: String = K133.lines().map(|cycle| format!("  | {cycle}\n")).collect();
    folder.write("loose/certificates.v", theorems + &unread);
    folder.run("audit loose").exits(2).says("not read");
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_the_theorems_and_no_changed_one() {
    let folder = Folder::repository();
    folder.write("all.v", folder.ok("render coq certificates").out);
    folder.shell("coqc all.v").exits(0).says("Closed under the global context").never_says("Warning");
    let one = Folder::published().ok("render coq certificates").out;
    for (old, new) in [
        ("Cycle A0 B0 A1", "Cycle A0 B0 A2"),
        ("Cycle A0 B0 A1", "Cycle B0 A0 A1"),
        ("decomposes 9 19 23.", "decomposes 9 19 25."),
    ] {
        folder.write("one.v", changed(&one, old, new));
        folder.shell("coqc one.v").exits(1).says("\"true = true\"");
    }
}

#[test]
fn the_template_has_the_statement_that_the_proof_has() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let statement = std::fs::read_to_string(root.join("proof/theories/Statement.v")).unwrap();
    assert_eq!(sha256(&statement), "0bb6d2694999fe9b2336b63ff1de6a22e24bb74f36131691dab8d9d2da063265");
    assert!(Folder::project().ok("render coq certificates").out.contains(statement.split_once('\n').unwrap().1));
}
