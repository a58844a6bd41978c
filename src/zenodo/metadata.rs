//! A project's metadata in InvenioRDM's form.

use serde_json::{Map, Value, json};

use crate::project::{Author, Project};
use crate::render::escape_html;
use crate::wording::counted;

/// The fields that the settings decide. Any others were added on the web page, and are kept.
const OURS: [&str; 10] = [
    "resource_type",
    "title",
    "publication_date",
    "creators",
    "publisher",
    "description",
    "version",
    "rights",
    "subjects",
    "related_identifiers",
];

/// `remote` is the draft's metadata, or null.
pub fn body(project: &Project, remote: &Value) -> Value {
    let metadata = &project.settings.metadata;
    let today = || jiff::Timestamp::now().strftime("%Y-%m-%d").to_string();
    let date =
        metadata.date.clone().or_else(|| remote["publication_date"].as_str().map(str::to_owned)).unwrap_or_else(today);
    let description = metadata.description.clone().unwrap_or_else(|| {
        let count = counted(project.collection.entries.len(), "verified decomposition");
        format!("{count} of complete tripartite graphs into 5-cycles, with an independent verifier.")
    });
    let related = metadata.related.iter().map(|work| json!({ "identifier": work.identifier, "scheme": work.scheme, "relation_type": { "id": work.relation } }));
    let values = [
        json!({ "id": "dataset" }),
        json!(metadata.title),
        json!(date),
        metadata.authors.iter().map(creator).collect(),
        json!("Zenodo"),
        json!(format!("<p>{}</p>", escape_html(&description))),
        json!(metadata.version),
        metadata.license.iter().map(|license| json!({ "id": license.to_lowercase() })).collect(),
        metadata.keywords.iter().map(|keyword| json!({ "subject": keyword })).collect(),
        related.collect(),
    ];
    let ours = OURS.iter().map(|key| key.to_string()).zip(values).filter(|(_, value)| *value != json!([]));
    let theirs = remote.as_object().into_iter().flatten().filter(|(key, _)| !OURS.contains(&key.as_str()));
    let fields: Map<String, Value> = ours.chain(theirs.map(|(key, value)| (key.clone(), value.clone()))).collect();
    // Leaving out `pids` keeps the reserved DOI.
    json!({ "access": { "record": "public", "files": "public" }, "files": { "enabled": true }, "metadata": fields })
}

fn creator(author: &Author) -> Value {
    let mut who = match &author.family {
        Some(family) => json!({ "type": "personal", "family_name": family }),
        None => json!({ "type": "organizational", "name": author.name }),
    };
    if let Some(given) = &author.given {
        who["given_name"] = json!(given);
    }
    if let Some(orcid) = &author.orcid {
        who["identifiers"] = json!([{ "scheme": "orcid", "identifier": orcid }]);
    }
    let mut creator = json!({ "person_or_org": who });
    if let Some(affiliation) = &author.affiliation {
        creator["affiliations"] = json!([{ "name": affiliation }]);
    }
    creator
}

/// Whether the draft says what the body does. The server adds fields, such as a licence's title.
pub fn agrees(body: &Value, remote: &Value) -> bool {
    OURS.iter().all(|&key| covers(&remote[key], &body["metadata"][key]))
}

fn covers(remote: &Value, ours: &Value) -> bool {
    match (remote, ours) {
        (Value::Object(_), Value::Object(fields)) => {
            let is_dropped = |key: &&str| !fields.contains_key(*key) && !covers(&remote[*key], &Value::Null);
            fields.iter().all(|(key, value)| covers(&remote[key], value))
                && !["given_name", "identifiers", "affiliations"].iter().any(is_dropped)
        }
        (Value::Array(theirs), Value::Array(ours)) => {
            theirs.len() == ours.len() && theirs.iter().zip(ours).all(|(theirs, ours)| covers(theirs, ours))
        }
        (Value::Array(theirs), Value::Null) => theirs.is_empty(),
        _ => remote == ours,
    }
}
