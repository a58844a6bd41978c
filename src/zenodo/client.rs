//! HTTP: time-outs, rate limits, and replies that are checked before anything is made of them.

use std::io::Read;
use std::thread;
use std::time::Duration;

use serde_json::Value;
use ureq::http::{Method, Request, Response};
use ureq::{Agent, Body, SendBody};

use super::{Observer, Site};
use crate::project::Settings;
use crate::support::error::{Error, Result};
use crate::support::notation::without_tags;

/// With plain JSON, Zenodo answers in a legacy shape that hides validation errors. But the
/// files of a published record come in no other type.
const ACCEPT: &str = "application/vnd.inveniordm.v1+json, application/json;q=0.5";
const MAX_RATE_LIMIT_WAITS: u32 = 5;
const LONGEST_WAIT_SECONDS: u64 = 300;
const MAX_REPLY_BYTES: u64 = 32 << 20;
/// An upload slower than this on average counts as stalled.
const SLOWEST_BYTES_A_SECOND: u64 = 10_000;

/// It has no `Debug` or `Display`, so it cannot be printed by mistake.
pub struct AccessToken(String);

impl AccessToken {
    pub fn from_environment() -> Option<Result<Self>> {
        let value = std::env::var_os("ZENODO_TOKEN")?;
        let token = value.to_string_lossy().trim().to_owned();
        if !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Some(Err(Error::failed("ZENODO_TOKEN holds a space or a character that no token has")));
        }
        (!token.is_empty()).then_some(Ok(Self(token)))
    }
}

pub enum Failure {
    /// The server may or may not have acted. It is worth looking again.
    Unknown(String),
    /// The server says that there is no such thing.
    Absent(String),
    Final(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Unknown(reason) | Failure::Absent(reason) => Self::failed(reason),
            Failure::Final(error) => error,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Payload<'a> {
    None,
    Json(&'a Value),
    File(&'a str, &'a [u8]),
}

pub struct Client<'a> {
    site: &'a Site,
    agent: Agent,
    token: AccessToken,
    timeout: Duration,
    observer: &'a dyn Observer,
}

impl<'a> Client<'a> {
    pub fn new(
        site: &'a Site,
        settings: &Settings,
        token: AccessToken,
        timeout: Duration,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        Ok(Self { site, agent: super::network::agent(site, settings)?, token, timeout, observer })
    }

    /// Makes a request below `/api`, and gives its JSON; for a redirect, `{"location": ...}`.
    pub fn call(&self, method: Method, path: &str, payload: Payload) -> Result<Value, Failure> {
        let request = format!("{method} {}/api{path}", self.site.root);
        let lost = |cause: ureq::Error| match self.redact(&format!("{request}: {cause}")) {
            reason if reason.contains("invalid peer certificate") => Error::failed(format!(
                "{reason}; if your network has its own certificate authority, name its file in SSL_CERT_FILE"
            ))
            .into(),
            reason => Failure::Unknown(reason),
        };
        let mut waits = 0;
        loop {
            let mut response = self.send(&method, path, payload).map_err(lost)?;
            let status = response.status().as_u16();
            // Retry-After comes with successes too, and means nothing there.
            if matches!(status, 429 | 503) {
                let seconds = seconds_to_wait(&response).or((status == 429).then_some(1 << waits));
                if let Some(seconds) =
                    seconds.filter(|&seconds| waits < MAX_RATE_LIMIT_WAITS && seconds <= LONGEST_WAIT_SECONDS)
                {
                    self.observer
                        .note(&format!("the server answered {status} and asks for a pause; waiting {seconds} s"));
                    thread::sleep(Duration::from_secs(seconds));
                    waits += 1;
                    // A 429 was refused outright, so it is safe to send again.
                    if status == 429 {
                        continue;
                    }
                }
            }
            if matches!(status, 301 | 302) && path.ends_with("/versions/latest") {
                return Ok(serde_json::json!({ "location": header(&response, "location") }));
            }
            let bytes = response.body_mut().with_config().limit(MAX_REPLY_BYTES).read_to_vec().map_err(lost)?;
            let text = String::from_utf8_lossy(&bytes);
            let mut json = if status == 204 { Some(Value::Null) } else { serde_json::from_str(&text).ok() };
            // These fields may be printed, and a server may quote the request in them.
            for key in ["message", "errors", "links"] {
                json.iter_mut().filter_map(|json| json.get_mut(key)).for_each(|value| self.redact_within(value));
            }
            return interpret(&request, status, json, &self.redact(&text));
        }
    }

    fn redact(&self, text: &str) -> String {
        text.replace(&self.token.0, "[token]")
    }

    fn redact_within(&self, value: &mut Value) {
        match value {
            Value::String(text) => *text = self.redact(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.redact_within(item)),
            // A field's name is compared with ours, so it must stay as it is.
            Value::Object(fields) => {
                fields.iter_mut().filter(|(key, _)| *key != "field").for_each(|(_, item)| self.redact_within(item))
            }
            _ => {}
        }
    }

    fn send(&self, method: &Method, path: &str, payload: Payload) -> Result<Response<Body>, ureq::Error> {
        let request = Request::builder()
            .method(method)
            .uri(format!("{}/api{path}", self.site.root))
            .header("Accept", ACCEPT)
            .header("Authorization", format!("Bearer {}", self.token.0));
        match payload {
            Payload::None if method == Method::POST => self.run(request.body(&[][..])?, 0),
            Payload::None => self.run(request.body(())?, 0),
            // Compared as a whole string: a charset after it is refused.
            Payload::Json(value) => {
                self.run(request.header("Content-Type", "application/json").body(value.to_string())?, 0)
            }
            Payload::File(name, bytes) => {
                let mut reader = self.observer.uploading(name, bytes);
                let request =
                    request.header("Content-Type", "application/octet-stream").header("Content-Length", bytes.len());
                self.run(request.body(SendBody::from_reader(&mut reader as &mut dyn Read))?, bytes.len() as u64)
            }
        }
    }

    fn run(&self, request: Request<impl ureq::AsSendBody>, size: u64) -> Result<Response<Body>, ureq::Error> {
        let limit = self.timeout + Duration::from_secs(size / SLOWEST_BYTES_A_SECOND);
        self.agent.run(self.agent.configure_request(request).timeout_global(Some(limit)).build())
    }
}

fn header<'r>(response: &'r Response<Body>, name: &str) -> Option<&'r str> {
    response.headers().get(name)?.to_str().ok()
}

fn seconds_to_wait(response: &Response<Body>) -> Option<u64> {
    let now = jiff::Timestamp::now().as_second();
    let until = |time: i64| time.saturating_sub(now).max(0) as u64 + 1;
    let as_date =
        |text| jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok().map(|time| until(time.as_second()));
    let retry_after = header(response, "retry-after").and_then(|text| text.parse().ok().or_else(|| as_date(text)));
    if retry_after.is_some() || response.status() != 429 {
        return retry_after;
    }
    header(response, "x-ratelimit-reset")?.parse().ok().map(until)
}

fn interpret(request: &str, status: u16, json: Option<Value>, text: &str) -> Result<Value, Failure> {
    let reason = match &json {
        Some(value) if (200..300).contains(&status) => return Ok(value.clone()),
        Some(value) => value["message"]
            .as_str()
            .map(str::to_owned)
            .into_iter()
            .chain(reported_errors(value))
            .collect::<Vec<_>>()
            .join("; "),
        None if text.trim_start().starts_with('<') => format!("an HTML page, not JSON: {}", visible_text(text)),
        None => format!("not JSON: {}", visible_text(text)),
    };
    let advice = match status {
        401 | 403 => {
            "; check that ZENODO_TOKEN is a token of this site, with the scopes deposit:write and deposit:actions"
        }
        429 => "; the rate limit has not lifted, so run this again later",
        300..=399 => "; redirects are not followed, so give the site's own address with --url",
        _ => "",
    };
    let message = format!("{request}: the server answered {status}: {}{advice}", reason.replace(char::is_control, " "));
    Err(match status {
        500.. => Failure::Unknown(message),
        // A gateway's page is no evidence that a record is gone.
        404 | 410 if json.is_some() => Failure::Absent(message),
        _ => Failure::Final(Error::failed(message)),
    })
}

/// The `errors` of a reply, which even a success may have: a list of fields, or one string.
pub fn reported_errors(reply: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let item = |item: &Value| match (item["field"].as_str(), item.get("messages").or(item.get("message"))) {
        (Some(field), Some(Value::Array(messages))) => {
            format!("{field}: {}", messages.iter().map(text).collect::<Vec<_>>().join(" "))
        }
        (Some(field), Some(message)) => format!("{field}: {}", text(message)),
        _ => text(item),
    };
    match &reply["errors"] {
        Value::Null => Vec::new(),
        Value::Array(items) => items.iter().map(item).collect(),
        other => vec![text(other)],
    }
}

fn visible_text(page: &str) -> String {
    without_tags(page, " ").split_whitespace().collect::<Vec<_>>().join(" ").chars().take(200).collect()
}
