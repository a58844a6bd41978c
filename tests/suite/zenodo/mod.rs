//! A stand-in for Zenodo on loopback: real HTTP, with faults that a test can script.

mod records;

use std::collections::HashMap;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

pub use records::{Record, Records, TOKEN};
use serde_json::Value;

pub struct Request {
    pub method: String,
    pub path: String,
    pub headers: HashMap<String, String>,
    pub body: Vec<u8>,
}

pub struct Reply {
    pub status: u16,
    pub headers: String,
    pub body: String,
}

impl Reply {
    pub fn new(status: u16, body: impl ToString) -> Self {
        // Zenodo sends Retry-After with successes too.
        Self {
            status,
            headers: if status < 300 { "Retry-After: 59\r\n".into() } else { String::new() },
            body: body.to_string(),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

/// Stands between a request and the records. No reply drops the connection.
type Script = Box<dyn FnMut(&Request, &mut Records) -> Option<Reply> + Send>;

#[derive(Default)]
pub struct State {
    pub records: Records,
    /// "METHOD path" of each request.
    pub log: Vec<String>,
    script: Option<Script>,
}

pub struct Zenodo {
    pub url: String,
    state: Arc<Mutex<State>>,
}

impl Zenodo {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { url: format!("http://{}", listener.local_addr().unwrap()), state: Arc::default() };
        let state = server.state.clone();
        thread::spawn(move || listener.incoming().for_each(|stream| drop(serve(stream.unwrap(), &state))));
        server
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn script(&self, script: impl FnMut(&Request, &mut Records) -> Option<Reply> + Send + 'static) {
        self.state().script = Some(Box::new(script));
    }

    /// Hands the first `times` requests whose "METHOD path" ends so to `fault`.
    pub fn fail(&self, ending: &'static str, mut times: usize, fault: fn(&Request, &mut Records) -> Reply) {
        self.script(move |request, records| {
            let is_hit = times > 0 && format!("{} {}", request.method, request.path).ends_with(ending);
            times -= usize::from(is_hit);
            Some(if is_hit { fault(request, records) } else { records.handle(request) })
        });
    }

    pub fn recover(&self) {
        self.state().script = None;
    }

    pub fn take_log(&self) -> Vec<String> {
        std::mem::take(&mut self.state().log)
    }
}

fn serve(mut stream: TcpStream, state: &Mutex<State>) -> std::io::Result<()> {
    let mut head = Vec::new();
    while !head.ends_with(b"\r\n\r\n") {
        let mut byte = [0];
        stream.read_exact(&mut byte)?;
        head.extend(byte);
    }
    let mut headers = [httparse::EMPTY_HEADER; 32];
    let mut parsed = httparse::Request::new(&mut headers);
    parsed.parse(&head).unwrap();
    let headers: HashMap<_, _> = parsed
        .headers
        .iter()
        .map(|header| (header.name.to_lowercase(), String::from_utf8_lossy(header.value).into_owned()))
        .collect();
    assert!(!headers.contains_key("transfer-encoding"), "Zenodo needs a Content-Length");
    let mut body = vec![0; headers.get("content-length").map_or(0, |length| length.parse().unwrap())];
    stream.read_exact(&mut body)?;
    let request = Request { method: parsed.method.unwrap().into(), path: parsed.path.unwrap().into(), headers, body };

    let State { records, log, script } = &mut *state.lock().unwrap();
    log.push(format!("{} {}", request.method, request.path));
    let reply = match script {
        Some(script) => script(&request, records),
        None => Some(records.handle(&request)),
    };
    let Some(Reply { status, headers, body }) = reply else { return Ok(()) };
    stream.write_all(
        format!("HTTP/1.1 {status} X\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len())
            .as_bytes(),
    )
}
