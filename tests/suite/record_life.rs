//! A record's whole life. Each scenario runs on the stand-in, and on the real InvenioRDM.

use std::{env, thread};

use md5::{Digest, Md5};
use serde_json::{Value, json};

use crate::deposit::{PUBLISH, Setup};
use crate::harness::*;

type Site = fn() -> Setup;

fn real() -> Setup {
    let setup = Setup::new();
    let [port, token] = ["INVENIO_PORT", "INVENIO_TOKEN"].map(|name| env::var(name).expect(".ci/run sets it"));
    setup.zenodo.state().records.real = Some((port, token));
    setup
}

impl Setup {
    fn id(&self) -> String {
        let state: Value = serde_json::from_str(&self.project.read("c5cert-deposits.json")).unwrap();
        state["sites"][&self.zenodo.url]["record"].as_str().unwrap().into()
    }

    fn read(&self, path: &str) -> Value {
        self.zenodo.ask("GET", &format!("/api/records/{}{path}", self.id()), None).json()
    }

    /// The record has exactly the deposit's files, and another run sends no write.
    #[track_caller]
    fn assert_settled(&self, flags: &str) -> Value {
        let path = if flags == PUBLISH { "" } else { "/draft" };
        let (record, listing) = (self.read(path), self.read(&format!("{path}/files")));
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let stored = listing["entries"]
            .as_array()
            .unwrap()
            .iter()
            .map(|file| (text(&file["key"]), text(&file["checksum"]).into_bytes()));
        let made = self
            .project
            .files("dist/deposit")
            .into_iter()
            .map(|(name, bytes)| (name, format!("md5:{}", hex(&Md5::digest(bytes))).into_bytes()));
        assert!(stored.collect::<Files>() == made.collect());
        assert!(self.project.read("dist/deposit/README.md").contains(&text(&record["pids"]["doi"]["identifier"])));
        assert!(!record.to_string().contains("c5cert-pending"));
        self.zenodo.take_log();
        self.deposit(flags).exits(0).says("nchanged");
        self.deposit(&format!("{flags} --dry-run")).exits(0).says("nothing: ");
        assert_eq!(self.changes_sent(), [""; 0]);
        record
    }

    fn edit_on_the_web(&self) {
        let mut draft = self.read("/draft");
        draft["access"] =
            json!({ "record": "public", "files": "restricted", "embargo": { "active": true, "until": "2099-01-01" } });
        draft["custom_fields"] = json!({ "code:codeRepository": "mine" });
        draft["files"] = json!({ "enabled": true, "default_preview": "certificates-1.zip" });
        draft["metadata"]["rights"] = json!([{ "id": "mit" }]);
        draft["metadata"]["subjects"] = json!([{ "subject": "from the web" }]);
        draft["metadata"]["resource_type"] = json!({ "id": "software" });
        draft["metadata"]["creators"][0]["affiliations"] = json!([{ "name": "Elsewhere" }]);
        self.zenodo.ask("PUT", &format!("/api/records/{}/draft", self.id()), Some(&draft));
    }
}

#[track_caller]
fn assert_web_edits(record: &Value) {
    let kept = [
        "/access/files",
        "/access/embargo/until",
        "/custom_fields/code:codeRepository",
        "/files/default_preview",
        "/metadata/rights/0/id",
        "/metadata/subjects/0/subject",
        "/metadata/resource_type/id",
        "/metadata/creators/0/affiliations/0/name",
    ];
    assert_eq!(
        kept.map(|path| record.pointer(path).and_then(Value::as_str).unwrap_or("lost")),
        ["restricted", "2099-01-01", "mine", "certificates-1.zip", "mit", "from the web", "software", "Elsewhere"]
    );
}

fn whole_life(site: Site) {
    let setup = site();
    let retitle = |title: &str| {
        setup
            .project
            .write("c5cert.toml", format!("title = '{title}'\nauthors = ['Given O’Family']\narxiv = 'math.CO/0601001'"))
    };
    setup.project.write("c5cert.toml", "authors = ['A B']\nlicense = '0BSD'");
    setup.deposit("").exits(1).says("has no licence `0BSD`");
    assert_eq!(setup.changes_sent(), [""; 0]);

    retitle("A “ﬁne” title");
    setup.deposit("").exits(0);
    assert_eq!(setup.assert_settled("")["metadata"]["title"], "A \"fine\" title");
    setup.edit_on_the_web();
    retitle("The “second” title");
    setup.deposit("").exits(0).says("sent the metadata");
    assert_web_edits(&setup.assert_settled(""));

    let asked = setup.deposit("--publish").exits(2);
    asked.says("Title:  The \"second\" title").says("restricted, under embargo until 2099-01-01").says("SHA256SUMS (");
    setup.deposit(PUBLISH).exits(0);
    let first = setup.assert_settled(PUBLISH);

    let next_version = |flags: &str, title: &str| {
        retitle(title);
        setup.deposit(flags).exits(0).says("is the next version of");
        let record = setup.assert_settled(flags);
        assert_eq!(record["parent"]["id"], first["parent"]["id"]);
        assert_web_edits(&record);
    };
    next_version("", "A draft to delete");
    setup.zenodo.ask("DELETE", &format!("/api/records/{}/draft", setup.id()), None);
    next_version(PUBLISH, "A version to withdraw");
    // The first release saved no earlier version beside a published one.
    let state = json!({ "format": 1, "sites": { &setup.zenodo.url: { "record": setup.id() } } });
    setup.project.write("c5cert-deposits.json", state.to_string());
    setup.zenodo.ask("POST", &format!("/withdraw/{}", setup.id()), None);
    next_version(PUBLISH, "The last version");
}

fn deleted_first_draft_and_stored_state(site: Site) {
    let setup = site();
    setup.deposit("").exits(0);
    setup.zenodo.ask("DELETE", &format!("/api/records/{}/draft", setup.id()), None);
    setup.deposit("").exits(0).says("has been deleted");
    let id = setup.id();
    let stored = crate::stored::stored().read("project/c5cert-deposits.json");
    setup.project.write(
        "c5cert-deposits.json",
        stored.replace("http://127.0.0.1:5077", &setup.zenodo.url).replace("ke4rm-j1k46", &id),
    );
    assert_eq!(setup.assert_settled("")["id"], id);
}

/// Cuts the connection at each request in turn, before and after the server acts. The server then
/// stays away, so that it is a second run that must mend things.
fn survives_every_cut(site: Site, before: Option<&str>, flags: &str) {
    let prepared = || {
        let setup = site();
        if let Some(flags) = before {
            setup.project.write("c5cert.toml", "authors = ['A B']");
            setup.deposit("").exits(0);
            setup.edit_on_the_web();
            setup.deposit(flags).exits(0);
            setup.change();
        }
        setup.zenodo.take_log();
        setup
    };
    let clean = prepared();
    clean.deposit(flags).exits(0);
    let requests = clean.zenodo.take_log();
    assert!(requests.len() > 10);
    // A read changes nothing, so it does not matter whether the server saw it.
    let cuts = (1..).zip(&requests).flat_map(|(cut, request)| [(cut, true), (cut, request.starts_with("GET"))]);
    thread::scope(|scope| {
        for (cut, acts) in cuts.collect::<std::collections::BTreeSet<_>>().into_iter().step_by(stride()) {
            scope.spawn(move || {
                let (setup, mut seen) = (prepared(), 0);
                setup.zenodo.script(move |request, records| {
                    seen += 1;
                    let reply = (seen < cut || seen == cut && acts).then(|| records.handle(request));
                    reply.filter(|_| seen < cut)
                });
                setup.deposit(flags).exits(2).says("safe to run this again");
                setup.zenodo.recover();
                setup.deposit(flags).exits(0);
                let log = setup.zenodo.take_log();
                let was_lost = |at: usize| at + 1 == cut && !acts;
                let creations =
                    log.iter().enumerate().filter(|&(at, request)| request == "POST /api/records" && !was_lost(at));
                assert_eq!(creations.count(), usize::from(before.is_none()), "cut {cut}: {log:#?}");
                let record = setup.assert_settled(flags);
                if before.is_some() {
                    assert_web_edits(&record);
                }
            });
        }
    });
}

macro_rules! on_both_sites {
    ($($name:ident: $scenario:expr,)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn on_the_stand_in() {
                $scenario(Setup::new);
            }

            #[test]
            #[ignore = "needs InvenioRDM, which .ci/run starts"]
            fn on_inveniordm() {
                $scenario(real);
            }
        }
    )*};
}

on_both_sites! {
    from_draft_to_third_version: whole_life,
    a_deleted_draft_and_the_first_releases_state: deleted_first_draft_and_stored_state,
    a_first_deposit_cut_anywhere: |site| survives_every_cut(site, None, ""),
    an_update_cut_anywhere: |site| survives_every_cut(site, Some(""), ""),
    a_new_version_cut_anywhere: |site| survives_every_cut(site, Some(PUBLISH), PUBLISH),
}
