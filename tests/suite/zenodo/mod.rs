//! A site on loopback, with faults that a test can script. Behind it is a stand-in, or the real InvenioRDM.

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

impl Request {
    /// Sends it to a port on loopback, with this token.
    pub fn send(&self, port: &str, token: &str) -> Reply {
        let mut stream = TcpStream::connect(format!("127.0.0.1:{port}")).unwrap();
        let passed =
            self.headers.iter().filter(|(name, _)| ["accept", "content-type", "user-agent"].contains(&name.as_str()));
        let headers: String = passed.map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let (Self { method, path, body, .. }, mut reply) = (self, String::new());
        let head = format!(
            "{method} {path} HTTP/1.0\r\nHost: 127.0.0.1:{port}\r\nAuthorization: Bearer {token}\r\n{headers}Content-Length: {}\r\n\r\n",
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat()).and_then(|()| stream.read_to_string(&mut reply)).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        let headers =
            head.lines().filter(|line| line.starts_with("Location:")).map(|line| format!("{line}\r\n")).collect();
        Reply { status: head[9..12].parse().unwrap(), headers, body: body.into() }
    }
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

    /// The same over HTTPS. Also gives the certificate of the authority that vouches for it.
    pub fn start_with_tls() -> (Self, String) {
        let mut authority = rcgen::CertificateParams::new([]).unwrap();
        authority.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
        authority.distinguished_name.push(rcgen::DnType::CommonName, "test authority");
        let authority = rcgen::CertifiedIssuer::self_signed(authority, rcgen::KeyPair::generate().unwrap()).unwrap();
        let key = rcgen::KeyPair::generate().unwrap();
        let leaf = rcgen::CertificateParams::new(["127.0.0.1".into()]).unwrap().signed_by(&key, &authority).unwrap();
        #[expect(deprecated, reason = "ring is the one provider that is built")]
        let config = rustls::ServerConfig::builder().with_no_client_auth();
        let config = Arc::new(
            config.with_single_cert(vec![leaf.der().clone()], key.serialize_der().try_into().unwrap()).unwrap(),
        );

        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { url: format!("https://{}", listener.local_addr().unwrap()), state: Arc::default() };
        let state = server.state.clone();
        let secure =
            move |stream| rustls::StreamOwned::new(rustls::ServerConnection::new(config.clone()).unwrap(), stream);
        thread::spawn(move || listener.incoming().for_each(|stream| drop(serve(secure(stream.unwrap()), &state))));
        (server, authority.pem())
    }

    /// A request from outside, as the site's web page would make it.
    pub fn ask(&self, method: &str, path: &str, body: Option<&Value>) -> Reply {
        let bearer = format!("Bearer {TOKEN}");
        let headers = [
            ("authorization", &*bearer),
            ("user-agent", "c5cert/tests"),
            ("content-type", "application/json"),
            ("accept", "application/vnd.inveniordm.v1+json, application/json;q=0.5"),
        ];
        let headers = headers.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
        let body = body.map_or(Vec::new(), |body| body.to_string().into_bytes());
        let reply = self.state().records.handle(&Request { method: method.into(), path: path.into(), headers, body });
        assert!(reply.status < 300, "{method} {path}: {}", reply.body);
        reply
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

fn serve(mut stream: impl Read + Write, state: &Mutex<State>) -> std::io::Result<()> {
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
