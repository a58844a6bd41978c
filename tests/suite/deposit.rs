use std::thread;

use serde_json::json;

use crate::harness::*;
use crate::zenodo::{Record, Records, Reply, Request, TOKEN, Zenodo};

const SETTINGS: &str = "title = 'A <title>'\nlicense = 'CC-BY-4.0'\narxiv = '2608.17227'\nkeywords = ['cycles']\n\
    [[authors]]\nname = 'Given Family'\norcid = '0000-0002-1825-0097'\n";
pub const PUBLISH: &str = "--publish --yes";

pub struct Setup {
    pub project: Folder,
    pub zenodo: Zenodo,
}

impl Setup {
    pub fn new() -> Self {
        Self { project: Folder::project().with("c5cert.toml", SETTINGS), zenodo: Zenodo::start() }
    }

    pub fn with_token(&self, token: &str, flags: &str, answer: &str) -> Run {
        let mut command = self.project.command(&format!("deposit --url {} {flags}", self.zenodo.url));
        Run::of(command.env("ZENODO_TOKEN", token), answer.as_bytes()).never_says(token)
    }

    pub fn deposit(&self, flags: &str) -> Run {
        self.with_token(TOKEN, flags, "")
    }

    pub fn change(&self) {
        self.project.write("certificates/more", K9);
    }

    pub fn changes_sent(&self) -> Vec<String> {
        self.zenodo.take_log().into_iter().filter(|request| !request.starts_with("GET")).collect()
    }

    fn record(&self, id: usize) -> Record {
        self.zenodo.state().records.all[id].clone()
    }

    /// The last record is the only new one, and holds exactly the deposit, with its own DOI inside.
    #[track_caller]
    fn assert_in_line(&self, records: usize, is_published: bool) {
        assert_eq!(self.zenodo.state().records.all.len(), records);
        let record = self.record(records - 1);
        assert_eq!(record.is_published, is_published);
        assert_eq!(record.metadata["subjects"], json!([{ "subject": "cycles" }]));
        let files = record.files();
        assert!(files == self.project.files("dist/deposit"));
        let archive = Folder::holding(&unzip(&files["certificates-1.zip"]));
        for name in
            ["README.md", "CITATION.cff", "manifest.json", "paper/generated/facts.tex", "paper/generated/paper.tex"]
        {
            assert!(
                archive.read(&format!("certificates-1/data/{name}")).contains(record.doi.as_ref().unwrap()),
                "{name}"
            );
        }
    }
}

#[test]
fn a_first_deposit_a_rerun_and_a_change() {
    let setup = Setup::new();
    setup.deposit("").exits(0).says("Draft ready to review: http://127.0.0.1/uploads/0").says("DOI: 10.5281/zenodo.90");
    setup.assert_in_line(1, false);
    let metadata = setup.record(0).metadata;
    assert_eq!(metadata["rights"], json!([{ "id": "cc-by-4.0" }]));
    assert_eq!(metadata["creators"][0]["person_or_org"]["family_name"], "Family");
    assert_eq!(metadata["related_identifiers"][0]["identifier"], "arXiv:2608.17227");
    assert!(setup.project.files("").values().all(|bytes| !String::from_utf8_lossy(bytes).contains(TOKEN)));
    setup.project.ok("build --check");

    setup.zenodo.take_log();
    setup.deposit("").exits(0).says("Draft unchanged");
    assert_eq!(setup.changes_sent(), [""; 0]);

    setup.change();
    setup.zenodo.state().records.all[0].metadata["languages"] = json!([{ "id": "eng" }]);
    setup.zenodo.state().records.all[0].entries.extend((0..96).map(|n| (format!("stray #{n}/é.txt"), (None, false))));
    setup.deposit("").exits(0);
    setup.assert_in_line(1, false);
    assert!(!setup.changes_sent().iter().any(|request| request.contains("verify_c5")));
    assert_eq!(setup.record(0).metadata["languages"][0]["id"], "eng");
}

#[test]
fn publishing_needs_consent_and_a_change_becomes_a_new_version() {
    let setup = Setup::new();
    for answer in ["", "no\n"] {
        setup.with_token(TOKEN, "--publish", answer).exits(2).says("not published");
    }
    setup.deposit("--yes").exits(0);
    setup.assert_in_line(1, false);
    setup.with_token(TOKEN, "--publish", "yes\n").exits(0).says("Published: ");
    setup.assert_in_line(1, true);
    setup.zenodo.take_log();
    setup.deposit(PUBLISH).exits(0).says("Published already, and unchanged");
    assert_eq!(setup.changes_sent(), [""; 0]);

    let leftover = setup.zenodo.state().records.new_version(0);
    let junk =
        [("old.zip", (Some(vec![1]), true)), ("README.md", (Some(vec![1]), true)), ("SHA256SUMS", (None, false))];
    setup.zenodo.state().records.all[leftover].entries.extend(junk.map(|(name, entry)| (name.to_owned(), entry)));
    setup.change();
    setup.deposit("").exits(0).says("next version of record 0");
    setup.assert_in_line(2, false);

    setup.zenodo.state().records.all[1].is_deleted = true;
    setup.deposit(PUBLISH).exits(0);
    setup.assert_in_line(3, true);
    assert_eq!(setup.record(2).parent, 0);
}

#[test]
fn an_old_state_file_leads_to_the_latest_version() {
    let setup = Setup::new();
    setup.deposit(PUBLISH).exits(0);
    let old_state = setup.project.read("c5cert-deposits.json");
    setup.change();
    setup.deposit(PUBLISH).exits(0);
    setup.project.write("c5cert-deposits.json", old_state);
    setup.deposit(PUBLISH).exits(0).says("unchanged");
    setup.assert_in_line(2, true);
    for (state, code, reason) in [("{\"format\": 3}", 2, "format 3"), ("{\"format\": 1, \"sit", 1, "damaged")] {
        setup.project.write("c5cert-deposits.json", state);
        setup.deposit("").exits(code).says(reason);
    }
}

#[test]
fn a_lost_draft_is_found_among_many_namesakes() {
    let setup = Setup::new();
    let namesake = |parent| Record { parent, metadata: json!({ "title": "A <title>" }), ..Record::default() };
    setup.zenodo.state().records.all.extend((0..30).map(namesake));
    setup.zenodo.fail("POST /api/records", 1, LATE_SUCCESS);
    setup.deposit("").exits(0);
    setup.assert_in_line(31, false);
}

#[test]
fn https_needs_a_trusted_authority_and_requests_name_a_contact() {
    let (zenodo, authority) = Zenodo::start_with_tls();
    let setup = Setup { zenodo, ..Setup::new() };
    setup.deposit("").exits(2).says("invalid peer certificate").says("SSL_CERT_FILE");
    setup.zenodo.script(|request, records| {
        request.headers["user-agent"]
            .ends_with(" (+https://orcid.org/0000-0002-1825-0097)")
            .then(|| records.handle(request))
    });
    setup.project.write("authority.pem", authority);
    let mut command = setup.project.command(&format!("deposit --url {}", setup.zenodo.url));
    Run::of(command.env("ZENODO_TOKEN", TOKEN).env("SSL_CERT_FILE", "authority.pem"), b"").exits(0);
    setup.assert_in_line(1, false);
}

type Fault = fn(&Request, &mut Records) -> Reply;

const GATEWAY_PAGE: &str = "<html><body><h1>504 Gateway Time-out</h1></body></html>";
const RATE_LIMIT: Fault =
    |_, _| Reply { headers: "Retry-After: 1\r\n".into(), ..Reply::new(429, json!({ "message": "Too many requests" })) };
const LATE_SUCCESS: Fault = |request, records| {
    records.handle(request);
    Reply::new(504, GATEWAY_PAGE)
};
const CORRUPTION: Fault = |request, records| {
    let body = request.body.to_ascii_uppercase();
    records.handle(&Request {
        body,
        method: request.method.clone(),
        path: request.path.clone(),
        headers: request.headers.clone(),
    })
};
const FAILED_TRANSFER: Fault = |_, records| {
    records.all[0].entries.remove("README.md");
    Reply::new(200, json!({ "errors": "File upload transfer failed." }))
};

#[test]
fn passing_faults_are_overcome() {
    for (request, fault, note) in [
        ("POST /api/records", RATE_LIMIT, "answered 429 and asks for a pause; waiting 1 s"),
        ("POST /api/records", LATE_SUCCESS, "looking again"),
        ("/publish", LATE_SUCCESS, "504 Gateway Time-out"),
        ("README.md/content", CORRUPTION, "but the server has"),
        ("README.md/content", FAILED_TRANSFER, "File upload transfer failed."),
    ] {
        let setup = Setup::new();
        setup.zenodo.fail(request, 1, fault);
        setup.deposit(PUBLISH).exits(0).says(note).says("Published: ");
        setup.assert_in_line(1, true);
        assert_eq!(setup.changes_sent().iter().filter(|request| request.ends_with("/publish")).count(), 1);
    }
}

#[test]
fn lasting_faults_end_with_the_servers_reason_and_nothing_published() {
    let cases: [(&str, Fault, &str); 9] = [
        ("/pids/doi", RATE_LIMIT, "the rate limit has not lifted"),
        ("README.md/content", CORRUPTION, "the upload of README.md failed: sent"),
        ("README.md/content", FAILED_TRANSFER, "File upload transfer failed."),
        ("/commit", |_, _| Reply::new(504, GATEWAY_PAGE), "an HTML page, not JSON: 504 Gateway Time-out"),
        ("/commit", |_, _| Reply::new(200, "<html>Please log in</html>"), "an HTML page, not JSON: Please log in"),
        ("/pids/doi", |_, _| Reply::new(201, json!({ "id": "0" })), "no usable DOI"),
        ("POST /api/records", |_, _| Reply::new(201, json!({ "id": "../x" })), "no usable record id"),
        (
            "/pids/doi",
            |_, _| Reply { headers: "Location: http://127.0.0.1:9/\r\n".into(), ..Reply::new(307, "") },
            "redirects are not followed",
        ),
        (
            "PUT /api/records/0/draft",
            |request, records| {
                let mut reply = records.handle(request).json();
                reply["errors"] = json!([{ "field": "metadata.title", "messages": ["Not allowed."] }]);
                Reply::new(200, reply)
            },
            "metadata.title: Not allowed.",
        ),
    ];
    thread::scope(|scope| {
        for (request, fault, reason) in cases {
            scope.spawn(move || {
                let setup = Setup::new();
                setup.zenodo.fail(request, usize::MAX, fault);
                setup.deposit(PUBLISH).exits(2).says(reason);
                assert!(setup.zenodo.state().records.all.iter().all(|record| !record.is_published));
            });
        }
    });
}

#[test]
fn a_silent_server_times_out() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mut setup = Setup::new();
    setup.zenodo.url = format!("http://{}", silent.local_addr().unwrap());
    setup.deposit("--timeout 1").exits(2).says("timeout");
}

#[test]
fn the_token_is_needed_and_guarded() {
    let setup = Setup::new();
    setup.with_token("a-wrong-token", "", "").exits(2).says("answered 401").says("check that ZENODO_TOKEN");
    assert_eq!(setup.zenodo.take_log().len(), 1);
    setup.with_token("two words", "", "").exits(2).says("holds a space");
    setup.project.run(&format!("deposit --url {}", setup.zenodo.url)).exits(2).says("set ZENODO_TOKEN");
    setup.project.run(&format!("deposit --url {}/?access_token={TOKEN}", setup.zenodo.url)).exits(2).never_says(TOKEN);
    assert_eq!(setup.zenodo.take_log().len(), 0);
}

#[test]
fn all_metadata_problems_are_reported_before_any_request() {
    let setup = Setup::new();
    setup.project.write(
        "c5cert.toml",
        "title = 'ab'\nlicense = 'Free'\narxiv = '2613.1'\n[[authors]]\nname = 'A B'\norcid = '0000-0002-1825-0098'\n",
    );
    setup
        .deposit("")
        .exits(1)
        .says("3 characters")
        .says(":2: license `Free`")
        .says(":3: arxiv")
        .says("fails its check digit");
    setup.project.write("c5cert.toml", "");
    setup.deposit("").exits(1).says("at least one of `authors`");
    assert_eq!(setup.zenodo.take_log().len(), 0);
}

#[test]
fn a_dry_run_changes_nothing() {
    let setup = Setup::new();
    let before = setup.project.files("");
    setup
        .project
        .ok(&format!("deposit --dry-run --url {}", setup.zenodo.url))
        .says("\"publisher\": \"Zenodo\"")
        .says("create a draft")
        .says("upload SHA256SUMS");
    assert!(setup.project.files("") == before && setup.zenodo.take_log().is_empty());
    setup.deposit("").exits(0);
    setup.change();
    setup.zenodo.take_log();
    let before = setup.project.files("");
    setup.deposit("--dry-run --publish --yes").exits(0).says("upload certificates-1.zip").never_says("upload verify");
    assert!(setup.project.files("") == before && setup.changes_sent().is_empty());
}

#[test]
fn a_sandbox_doi_stays_out_of_builds_and_real_deposits() {
    let mut setup = Setup::new();
    setup.zenodo.state().records.is_sandbox = true;
    setup.deposit("").exits(0).says("10.5072/zenodo.90");
    setup.project.ok("build");
    assert!(!setup.project.read("paper/generated/facts.tex").contains("10.5072"));

    setup.zenodo = Zenodo::start();
    setup.project.write("paper/paper.md", "Data:\ndoi:10.5072/zenodo.90\n");
    setup.deposit("").exits(1).says("paper/paper.md:2: a sandbox DOI");
    assert!(setup.record(0).entries.is_empty());
    setup.project.write("paper/paper.md", "Data: {{< var doi >}}\n");
    setup.deposit("").exits(0);
    setup.assert_in_line(1, false);
    assert!(
        unzip(&setup.record(0).files()["certificates-1.zip"])
            .values()
            .all(|bytes| !String::from_utf8_lossy(bytes).contains("10.5072"))
    );
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn the_uploaded_pdf_prints_the_reserved_doi() {
    let setup = Setup::new();
    setup.project.shell(&format!("ZENODO_TOKEN={TOKEN} $C5CERT deposit {PUBLISH} --url {}", setup.zenodo.url)).exits(0);
    Folder::holding(&setup.record(0).files()).shell("pdftotext paper.pdf -").says("doi:10.5281/zenodo.90");
    // The same project on a machine without TeX is no new version.
    setup.deposit(PUBLISH).exits(0).says("unchanged");
}
