//! The rules of InvenioRDM's records API, as far as a deposit meets them.

use std::collections::BTreeMap;

use md5::{Digest, Md5};
use serde_json::{Value, json};

use super::{Reply, Request};
use crate::harness::{Files, hex};

pub const TOKEN: &str = "secret-token-0123456789";
const NATIVE: &str = "application/vnd.inveniordm.v1+json";
const MAX_FILES: usize = 100;

#[derive(Default)]
pub struct Records {
    /// A record's id is its position.
    pub all: Vec<Record>,
    pub is_sandbox: bool,
    /// The port and token of the real application, if that is to answer instead.
    pub real: Option<(String, String)>,
}

#[derive(Default, Clone)]
pub struct Record {
    pub parent: usize,
    pub is_published: bool,
    pub is_deleted: bool,
    pub doi: Option<String>,
    pub metadata: Value,
    pub access: Value,
    pub custom_fields: Value,
    pub preview: Value,
    /// The bytes, if any were sent, and whether they were committed.
    pub entries: BTreeMap<String, (Option<Vec<u8>>, bool)>,
}

fn error(status: u16, message: &str) -> Reply {
    Reply::new(status, json!({ "status": status, "message": message }))
}

impl Record {
    /// Its files, none of which may be pending.
    pub fn files(&self) -> Files {
        self.entries
            .iter()
            .map(|(name, (bytes, is_committed))| (name.clone(), bytes.clone().filter(|_| *is_committed).expect(name)))
            .collect()
    }

    /// Like the real one, it keeps nothing that the body leaves out, and respells texts.
    fn replace(&mut self, body: &[u8]) {
        let text = String::from_utf8_lossy(body)
            .replace(['“', '”'], "\\\"")
            .replace('’', "'")
            .replace('ﬁ', "fi")
            .replace("math.CO/", "math/");
        let body: Value = serde_json::from_str(&text).unwrap();
        [self.metadata, self.access, self.custom_fields, self.preview] =
            [&body["metadata"], &body["access"], &body["custom_fields"], &body["files"]["default_preview"]]
                .map(Value::clone);
        self.doi.take_if(|_| body["pids"] == json!({}));
    }

    fn entry(&self, key: &str) -> Value {
        match &self.entries[key] {
            (Some(bytes), true) => {
                json!({ "key": key, "status": "completed", "size": bytes.len(), "checksum": format!("md5:{}", hex(&Md5::digest(bytes))) })
            }
            _ => json!({ "key": key, "status": "pending" }),
        }
    }

    fn listing(&self, status: u16) -> Reply {
        Reply::new(status, json!({ "entries": self.entries.keys().map(|key| self.entry(key)).collect::<Value>() }))
    }

    fn errors(&self) -> Vec<Value> {
        let missing = ["resource_type", "title", "publication_date", "creators", "publisher"]
            .into_iter()
            .filter(|key| self.metadata[key].is_null());
        let fields = missing
            .map(|key| format!("metadata.{key}"))
            .chain(self.entries.is_empty().then(|| "files.enabled".to_owned()));
        let right = &self.metadata["rights"][0];
        let twice = (!right["id"].is_null() && !right["title"].is_null())
            .then(|| json!({ "field": "metadata.rights.0.rights", "messages": ["An id or a title, not both."] }));
        fields.map(|field| json!({ "field": field, "messages": ["Missing data."] })).chain(twice).collect()
    }

    fn handle_files(&mut self, method: &str, path: &[&str], body: &[u8]) -> Reply {
        let key = percent_encoding::percent_decode_str(path.first().unwrap_or(&"")).decode_utf8().unwrap().into_owned();
        match (method, path, self.entries.get_mut(&key)) {
            ("GET", [], _) => self.listing(200),
            ("POST", [], _) => {
                for file in serde_json::from_slice::<Vec<Value>>(body).unwrap() {
                    let key = file["key"].as_str().unwrap();
                    if self.entries.contains_key(key) || self.entries.len() == MAX_FILES {
                        return error(400, "The file exists, or there are too many.");
                    }
                    self.entries.insert(key.to_owned(), (None, false));
                }
                self.listing(201)
            }
            ("PUT", [_, "content"], Some((_, true))) => {
                self.entries.remove(&key);
                Reply::new(200, json!({ "key": key, "errors": "File upload transfer failed." }))
            }
            ("PUT", [_, "content"], Some((bytes, false))) => {
                *bytes = Some(body.to_vec());
                Reply::new(200, self.entry(&key))
            }
            ("POST", [_, "commit"], Some((None, _))) => error(500, "Internal error."),
            ("POST", [_, "commit"], Some((Some(bytes), _))) if bytes.is_empty() => {
                error(400, "Empty files are not accepted.")
            }
            ("POST", [_, "commit"], Some((_, is_committed))) => {
                *is_committed = true;
                Reply::new(200, self.entry(&key))
            }
            ("DELETE", [_], Some(_)) => {
                if self.preview == key {
                    self.preview = Value::Null;
                }
                self.entries.remove(&key);
                Reply::new(204, "")
            }
            _ => error(404, "No such file."),
        }
    }
}

impl Records {
    fn latest(&self, id: usize, is_published: bool) -> Option<usize> {
        self.all.iter().rposition(|other| {
            other.parent == self.all[id].parent && other.is_published == is_published && !other.is_deleted
        })
    }

    fn describe(&self, id: usize) -> Value {
        let record = &self.all[id];
        let mut metadata = record.metadata.clone();
        metadata["resource_type"]["title"] = json!({ "en": "Dataset" });
        if !metadata["rights"][0]["id"].is_null() {
            metadata["rights"][0]["title"] = json!({ "en": "A licence" });
        }
        json!({
            "id": id.to_string(),
            "is_published": record.is_published,
            "pids": record.doi.as_ref().map_or(json!({}), |doi| json!({ "doi": { "identifier": doi } })),
            "versions": { "is_latest": self.latest(id, true) == Some(id) },
            "links": { "self_html": format!("http://127.0.0.1/uploads/{id}") },
            "metadata": metadata,
            "parent": { "id": record.parent.to_string() },
            "access": record.access,
            "custom_fields": record.custom_fields,
            "files": { "enabled": true, "default_preview": record.preview },
        })
    }

    fn with_errors(&self, status: u16, id: usize) -> Reply {
        let mut reply = self.describe(id);
        reply["errors"] = self.all[id].errors().into();
        Reply::new(status, reply)
    }

    pub fn new_version(&mut self, id: usize) -> usize {
        self.latest(id, false).unwrap_or_else(|| {
            let mut metadata = self.all[id].metadata.clone();
            metadata.as_object_mut().unwrap().remove("version");
            let Record { parent, access, custom_fields, .. } = self.all[id].clone();
            self.all.push(Record { parent, metadata, access, custom_fields, ..Record::default() });
            self.all.len() - 1
        })
    }

    pub fn handle(&mut self, request: &Request) -> Reply {
        if let Some((port, token)) = &self.real {
            return request.send(port, token);
        }
        let header = |name: &str| request.headers.get(name).map_or("", String::as_str);
        let (path, query) = request.path.split_once('?').unwrap_or((&request.path, ""));
        let content_type = if path.ends_with("/content") { "application/octet-stream" } else { "application/json" };
        let serves = if path.ends_with("/files") && !path.contains("/draft") { "application/json" } else { NATIVE };
        if let Some(id) = path.strip_prefix("/withdraw/") {
            self.all[id.parse::<usize>().unwrap()].is_deleted = true;
            return Reply::new(204, "");
        } else if header("authorization") != format!("Bearer {TOKEN}") {
            return error(401, &format!("Invalid credentials: {}", header("authorization")));
        } else if !header("user-agent").starts_with("c5cert/") || request.path.contains(TOKEN) {
            return error(403, "Forbidden.");
        } else if !header("accept").contains(serves) {
            return error(406, "Not acceptable.");
        } else if !request.body.is_empty() && header("content-type") != content_type {
            return error(415, "Invalid 'Content-Type' header.");
        }
        match (request.method.as_str(), &path.split('/').skip(1).collect::<Vec<_>>()[..]) {
            ("GET", ["api", "user", "records"]) => {
                let number = |key: &str| {
                    query.split('&').find_map(|pair| pair.strip_prefix(key)?.parse::<usize>().ok()).unwrap()
                };
                // Oldest first, whatever was asked, so that a client must turn the pages.
                let ids: Vec<usize> = (0..self.all.len()).filter(|&id| !self.all[id].is_deleted).collect();
                let hits = ids
                    .iter()
                    .skip((number("page=") - 1) * number("size="))
                    .take(number("size="))
                    .map(|&id| self.describe(id));
                Reply::new(200, json!({ "hits": { "hits": hits.collect::<Value>(), "total": ids.len() } }))
            }
            ("GET", ["api", "vocabularies", "licenses", id @ ("cc-by-4.0" | "cc0-1.0" | "mit")]) => {
                Reply::new(200, json!({ "id": id }))
            }
            ("POST", ["api", "records"]) => {
                let mut record = Record { parent: self.all.len(), ..Record::default() };
                record.replace(&request.body);
                self.all.push(record);
                self.with_errors(201, self.all.len() - 1)
            }
            (method, ["api", "records", id, rest @ ..]) => {
                match id.parse().ok().filter(|&id: &usize| {
                    self.all.get(id).is_some_and(|record| !record.is_deleted || record.is_published)
                }) {
                    Some(id) => self.handle_record(method, id, rest, &request.body),
                    None => error(404, "The persistent identifier does not exist."),
                }
            }
            _ => error(404, "Not found."),
        }
    }

    fn handle_record(&mut self, method: &str, id: usize, path: &[&str], body: &[u8]) -> Reply {
        let record = &mut self.all[id];
        match (record.is_published, method, path) {
            (true, "GET", [] | ["files"]) if record.is_deleted => error(410, "Record deleted"),
            (true, "GET", []) | (false, "GET", ["draft"]) => Reply::new(200, self.describe(id)),
            (false, "DELETE", ["draft"]) => {
                record.is_deleted = true;
                Reply::new(204, "")
            }
            (true, "GET", ["files"]) => record.listing(200),
            (true, "GET", ["versions", "latest"]) => Reply {
                headers: format!("Location: /api/records/{}\r\n", self.latest(id, true).unwrap_or(id)),
                ..Reply::new(301, "")
            },
            (true, "POST", ["versions"]) => {
                let draft = self.new_version(id);
                Reply::new(201, self.describe(draft))
            }
            (false, "PUT", ["draft"]) => {
                record.replace(body);
                self.with_errors(200, id)
            }
            (false, "POST", ["draft", "pids", "doi"]) if record.doi.is_some() => {
                error(400, "A PID already exists for type doi")
            }
            (false, "POST", ["draft", "pids", "doi"]) => {
                record.doi = Some(format!("10.{}/zenodo.9{id}", if self.is_sandbox { 5072 } else { 5281 }));
                Reply::new(201, self.describe(id))
            }
            (false, _, ["draft", "files", rest @ ..]) => record.handle_files(method, rest, body),
            (false, "POST", ["draft", "actions", "publish"]) => {
                if !record.errors().is_empty() || record.entries.values().any(|(_, is_committed)| !is_committed) {
                    return error(400, "A validation error occurred.");
                }
                record.is_published = true;
                Reply::new(202, self.describe(id))
            }
            _ => error(404, "Not found."),
        }
    }
}
