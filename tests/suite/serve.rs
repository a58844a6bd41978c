//! The preview's server. `browser.rs` has what a browser makes of it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::harness::*;

pub struct Preview {
    server: Child,
    pub address: String,
}

impl Preview {
    pub fn start(mut command: Command) -> Self {
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        Self { server, address: line.split('/').nth(2).unwrap().to_owned() }
    }

    fn ask(&self, request: &str, host: &str) -> String {
        let (mut stream, mut reply) = (TcpStream::connect(&self.address).unwrap(), Vec::new());
        write!(stream, "{request} HTTP/1.1\r\nHost: {host}\r\n\r\n").unwrap();
        stream.read_to_end(&mut reply).unwrap();
        String::from_utf8_lossy(&reply).into_owned()
    }

    pub fn get(&self, path: &str) -> String {
        self.ask(&format!("GET {path}"), &self.address)
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

#[track_caller]
pub fn eventually(holds: impl Fn() -> bool) {
    let has_held = (0..2400).any(|_| {
        std::thread::sleep(Duration::from_millis(25));
        holds()
    });
    assert!(has_held, "it never came to hold");
}

#[test]
fn follows_sources_certificates_and_settings_and_keeps_the_last_good_page() {
    let folder = Folder::project().with("paper/paper.md", "Larch");
    let preview = Preview::start(folder.command("serve --port 0"));
    assert!(preview.address.starts_with("127.0.0.1:"));
    eventually(|| preview.get("/").contains("Larch"));
    folder.write("paper/paper.md", "Rowan");
    eventually(|| preview.get("/").contains("Rowan"));
    folder.write("paper/paper.md", "Alder\n\n@sec-none");
    eventually(|| preview.get("/.preview/news/").contains("paper.md:3"));
    assert!(preview.get("/").contains("Rowan"));
    folder.write("paper/paper.md", "Alder");
    folder.write("c5cert.toml", "title = 'Trees'");
    folder.write("certificates/fano.txt", "graph: K7\nblocks: C3\ngroup: mod 7\n\n0 1 3\n");
    eventually(|| preview.get("/").contains("Trees") && preview.get("/fano.html").contains("verified"));
    // The build of the faulty paper may have ended after the page was mended.
    eventually(|| preview.get("/.preview/news/").contains("\"errors\":[]"));
    eventually(|| folder.path("dist/site/fano.html").exists());
    assert!(folder.files("dist/site").values().all(|bytes| !String::from_utf8_lossy(bytes).contains(".preview")));
}

#[test]
fn serves_only_the_site_and_only_under_its_own_name() {
    let folder = Folder::project()
        .with("paper/paper.md", "Larch")
        .with("paper/private.txt", "x")
        .with("dist/site/stray.txt", "x");
    let preview = Preview::start(folder.command("serve --port 0"));
    eventually(|| preview.get("/certificates-1.zip").starts_with("HTTP/1.1 200"));
    for path in
        ["/../arxiv.zip", "/%2e%2e/%2e%2e/paper/private.txt", "/paper/private.txt", "/stray.txt", "/..\\arxiv.zip"]
    {
        assert!(preview.get(path).starts_with("HTTP/1.1 404"), "{path}");
    }
    for host in ["example.org", "localhost.example.org", "127.0.0.1.example.org:80", ""] {
        assert!(preview.ask("GET /", host).starts_with("HTTP/1.1 403"), "{host}");
    }
    assert!(preview.ask("GET /", "localhost:1").contains("Larch"));
    assert!(preview.ask("POST /", "localhost").starts_with("HTTP/1.1 405"));
    folder.run(&format!("serve --port {}", preview.address.rsplit(':').next().unwrap())).exits(2).says("cannot listen");
}
