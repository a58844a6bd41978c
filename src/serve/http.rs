//! As much of HTTP as a browser on this machine needs: one request for each connection.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use percent_encoding::percent_decode_str;

use super::site::Preview;
use super::socket;
use crate::support::files;

const LONGEST_REQUEST: usize = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(10);
const TEXT: &str = "text/plain; charset=utf-8";
const NEWS: &str = ".preview/news/";

type Response = (&'static str, &'static str, Vec<u8>);

pub fn answer(mut stream: TcpStream, site: &Preview) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut received = vec![0; LONGEST_REQUEST];
    let mut length = 0;
    let ((status, kind, body), is_head) = loop {
        let count = stream.read(&mut received[length..])?;
        length += count;
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        match request.parse(&received[..length]) {
            Ok(httparse::Status::Complete(_)) => match socket_key(&request) {
                Some(key) => return socket::announce_changes(stream, key, site),
                None => break (respond(&request, site), request.method == Some("HEAD")),
            },
            Ok(httparse::Status::Partial) if count > 0 => {}
            _ => break (refusal("400 Bad Request"), false),
        }
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {}\r\nCache-Control: no-store\r\n\
         X-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\nConnection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(&[head.as_bytes(), if is_head { &[] } else { &body }].concat())
}

fn refusal(status: &'static str) -> Response {
    (status, TEXT, format!("{status}\n").into_bytes())
}

/// A site elsewhere can point its own name at this machine, and would then be allowed to read the draft.
fn is_own_host(host: &[u8]) -> bool {
    let host = String::from_utf8_lossy(host).to_lowercase();
    let port = ["localhost", "127.0.0.1", "[::1]"].into_iter().find_map(|name| host.strip_prefix(name));
    port.is_some_and(|port| port.is_empty() || port.strip_prefix(':').is_some_and(|port| port.parse::<u16>().is_ok()))
}

/// The value of a header that stands just once.
fn header<'a>(request: &httparse::Request<'_, 'a>, name: &str) -> Option<&'a [u8]> {
    let mut values = request.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
    let first = values.next()?;
    values.next().is_none().then_some(first.value)
}

/// Any site may open a socket to any other, so only our own pages get one.
fn socket_key<'a>(request: &httparse::Request<'_, 'a>) -> Option<&'a [u8]> {
    let host = header(request, "host").filter(|host| request.path == Some(socket::PATH) && is_own_host(host))?;
    let is_own_page = header(request, "origin")?.strip_prefix(b"http://") == Some(host);
    if is_own_page { header(request, "sec-websocket-key") } else { None }
}

fn respond(request: &httparse::Request, site: &Preview) -> Response {
    if !header(request, "host").is_some_and(is_own_host) {
        return refusal("403 Forbidden");
    }
    if !matches!(request.method, Some("GET" | "HEAD")) {
        return refusal("405 Method Not Allowed");
    }
    let target = request.path.unwrap_or_default();
    let path = target.split('?').next().unwrap_or_default();
    let path = percent_decode_str(path.strip_prefix('/').unwrap_or(path)).decode_utf8_lossy();
    let page = |name: &str| if name.is_empty() { "index.html".to_owned() } else { name.to_owned() };
    if let Some(name) = path.strip_prefix(NEWS) {
        return ("200 OK", "application/json", site.news(&page(name)));
    }
    let name = page(&path);
    match site.file(&name) {
        Ok(bytes) => ("200 OK", content_type(&name), bytes),
        Err(page) => ("404 Not Found", content_type("missing.html"), page),
    }
}

fn content_type(name: &str) -> &'static str {
    match files::extension(name).as_str() {
        _ if name == ".preview/pdf" => "text/html; charset=utf-8",
        "html" => "text/html; charset=utf-8",
        "css" => "text/css",
        "js" => "text/javascript",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "pdf" => "application/pdf",
        "zip" => "application/zip",
        _ => TEXT,
    }
}
