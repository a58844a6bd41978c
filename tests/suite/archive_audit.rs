use crate::harness::*;

const CERTIFICATE: &str = "data/certificates/k9_19_23_decomposition.txt";

/// One of our bags, unpacked.
fn bag() -> Folder {
    let project = Folder::published().with("certificates/small", K133);
    project.ok("build");
    project.ok("audit dist/deposit").says("PASSED: checked 2 certificates").never_says("not read");
    let files = unzip(&project.bytes("dist/deposit/certificates-1.zip"));
    Folder::holding(&files.into_iter().map(|(name, bytes)| (changed(&name, "certificates-1/", ""), bytes)).collect())
}

fn sums<'a>(files: impl Iterator<Item = (&'a String, &'a Vec<u8>)>) -> String {
    files.map(|(name, bytes)| format!("{}  {name}\n", sha256(bytes))).collect()
}

/// Does what a forger would: makes every checksum fit again.
fn reseal(bag: &Folder) {
    let payload = bag.files("data");
    let size: usize = payload.values().map(Vec::len).sum();
    bag.write("bag-info.txt", format!("Bag-Software-Agent: c5cert\nPayload-Oxum: {size}.{}\n", payload.len()));
    bag.write("manifest-sha256.txt", sums(bag.files("").iter().filter(|(name, _)| name.starts_with("data/"))));
    bag.write(
        "tagmanifest-sha256.txt",
        sums(bag.files("").iter().filter(|(name, _)| !name.contains('/') && !name.starts_with("tag"))),
    );
}

fn forge(bag: &Folder, text: &str) {
    bag.write(CERTIFICATE, text);
    bag.edit("data/manifest.json", &sha256(K9), &sha256(text));
}

#[test]
fn each_kind_of_damage_is_caught_zipped_or_not() {
    type Damage = fn(&Folder);
    let unsealed: [(Damage, &str); 7] = [
        (|bag| bag.edit("data/README.md", "Version", "Vexsion"), "data/README.md does not have this checksum"),
        (|bag| bag.remove(CERTIFICATE), "is listed, but missing"),
        (|bag| bag.write("data/.extra", ""), "data/.extra: unlisted"),
        (|bag| bag.remove("bagit.txt"), "bagit.txt: missing"),
        (|bag| bag.remove("manifest-sha256.txt"), "a bag must list its files"),
        (|bag| bag.remove("tagmanifest-sha256.txt"), "unlisted: it is not in tagmanifest"),
        (|bag| bag.edit("manifest-sha256.txt", "data/README.md", "data/../../secret"), "leads out of the archive"),
    ];
    let resealed: [(Damage, &str); 8] = [
        (|bag| forge(bag, &changed(K9, "B0 C21", "B0 C20")), "is used twice"),
        (|bag| forge(bag, &scrambled(K9)), "not in canonical form"),
        (|bag| bag.write(CERTIFICATE, bag.ok("solve 9 19 23").out), "digest is given as"),
        (
            |bag| bag.edit("data/manifest.json", "\"cycles\": 163", "\"cycles\": 164"),
            "cycles is given as 164, but is 163",
        ),
        (|bag| bag.remove(CERTIFICATE), "manifest.json: certificates/k9_19_23_decomposition.txt: listed, but missing"),
        (
            |bag| bag.write("data/certificates/k2_2_4.txt", bag.ok("solve 2 2 4").out),
            "unlisted: it is not in manifest.json",
        ),
        (|bag| bag.write("data/manifest.json", "{"), "manifest.json:1: damaged"),
        (|bag| bag.remove("data/manifest.json"), "manifest.json: missing"),
    ];
    let original = bag();
    reseal(&original);
    original.ok("audit .");
    for (is_resealed, (damage, finding)) in
        unsealed.map(|case| (false, case)).into_iter().chain(resealed.map(|case| (true, case)))
    {
        let bag = Folder::holding(&original.files(""));
        damage(&bag);
        if is_resealed {
            reseal(&bag);
        }
        bag.run("audit .").exits(1).says(finding);
        Folder::new().with("a.zip", zip(&bag.files(""))).run("audit a.zip").exits(1).says(finding);
    }
}

#[test]
fn takes_a_plain_record_with_or_without_checksums() {
    let folder = Folder::new()
        .with(K9_NAME, scrambled(K9))
        .with("more/small.csv", K133.replace(' ', ","))
        .with("verify.py", "code")
        .with("notes.txt", "Only words");
    folder
        .ok("audit .")
        .says("2 certificates")
        .says("no checksums")
        .says("not in canonical form")
        .never_says("not read");
    folder.write(
        "SHA256SUMS",
        utf16(&format!(
            "{} *./{K9_NAME}\nSHA256 (more/small.csv) = {}\n",
            sha256(scrambled(K9)),
            sha256(K133.replace(' ', ","))
        )),
    );
    Folder::new().with("a.zip", zip(&folder.files(""))).ok("audit a.zip").says("2 checksums");
    folder.write("k1_3_3.txt", K133);
    folder.run("audit .").exits(1).says("k1_3_3.txt: unlisted");
    Folder::new().with("README", "words").run("audit .").exits(2).says("nothing to check");
    Folder::project().with("k3_3_3.txt", "").run("audit .").exits(1).says("holds no cycles");
}

#[test]
fn hostile_zip_files_are_refused_and_nothing_is_extracted() {
    let holding = |names: &[&str]| zip(&names.iter().map(|name| (name.to_string(), K133.into())).collect());
    let patched = |mut bytes: Vec<u8>, old: &[u8], new: &[u8]| {
        while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
            bytes[at..at + new.len()].copy_from_slice(new);
        }
        bytes
    };
    let sizes = [45, 0, 0, 0, 45, 0, 0, 0];
    for (bytes, code, reason) in [
        (holding(&["a.txt", "../k1_3_3.txt"]), 1, "leads out of the archive"),
        (holding(&["a.txt", "/tmp/k1_3_3.txt"]), 1, "leads out of the archive"),
        (patched(holding(&["one.txt", "two.txt"]), b"two.txt", b"one.txt"), 1, "same name"),
        (patched(holding(&["a.txt"]), b"B0 C0 B1 C1", b"C1 B1 C0 B0"), 1, "cannot read"),
        (patched(holding(&["a.txt", "b.txt"]), &sizes, &[45, 0, 0, 0, 0, 0, 0, 0xF0]), 2, "above the limit"),
        (holding(&["a.txt"])[..60].to_vec(), 1, "not a readable zip file"),
    ] {
        let folder = Folder::new().with("in/a.zip", bytes);
        folder.run("audit in/a.zip").exits(code).says(reason);
        assert_eq!(folder.files("").len(), 1);
    }
}

#[test]
#[cfg(unix)]
fn links_are_not_followed() {
    let folder = Folder::project().with("outside.txt", K9);
    folder.shell("ln -s ../outside.txt certificates/k9_19_23.txt").exits(0);
    folder.run("audit certificates").exits(1).says("not followed").says("checked 1 certificate,");
}

#[test]
fn a_replaced_verifier_is_not_passed() {
    let bag = bag();
    bag.write("data/verify_c5_tripartite.py", "print('VERIFIED')\n");
    reseal(&bag);
    bag.run("audit .").exits(2).says("not this c5cert's verifier");
}
