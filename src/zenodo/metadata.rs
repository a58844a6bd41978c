//! What a record should say: what it says now, changed only where the settings speak.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use crate::project::{Author, Collection, Entry, Project};
use crate::support::escape;
use crate::support::wording::{counted, listed};

/// A draft that was asked for has a keyword that begins so, until its first update.
pub const PENDING_MARK: &str = "c5cert-pending-";
/// How the descriptions end that c5cert writes, by which it knows them again.
const OF_FIVE_CYCLES: &str = "of complete tripartite graphs into 5-cycles, with an independent verifier.</p>";
const OF_ANY_KIND: &str = "Each is a text file, and can be checked with an independent verifier.</p>";

/// How the site stored each text that it did not keep as sent: it straightens quotes, splits ligatures, and more.
pub type Respellings = BTreeMap<String, String>;

/// The body that creates or updates a draft. An update replaces everything, so all that `remote`
/// has is sent back. It is the record as the server gave it, or null.
pub fn body(project: &Project, remote: &Value, respellings: &Respellings) -> Value {
    let settings = &project.settings;
    let ours = &project.settings.metadata;
    let mut metadata = if remote["metadata"].is_object() { remote["metadata"].clone() } else { json!({}) };
    let items = |key: &str| remote["metadata"][key].as_array().into_iter().flatten();
    let mut set = |key: &str, is_given: bool, value: Value| {
        if is_given || metadata[key].is_null() {
            metadata[key] = value;
        }
    };
    set("resource_type", false, json!({ "id": "dataset" }));
    set("title", settings.gives_title, json!(ours.title));
    let today = || jiff::Timestamp::now().strftime("%Y-%m-%d").to_string();
    set("publication_date", ours.date.is_some(), json!(ours.date.clone().unwrap_or_else(today)));
    set("publisher", false, json!("Zenodo"));
    set("version", settings.gives_version, json!(ours.version));

    let has_our_description = remote["metadata"]["description"]
        .as_str()
        .is_some_and(|text| text.ends_with(OF_FIVE_CYCLES) || text.ends_with(OF_ANY_KIND));
    let description = match &ours.description {
        Some(text) => format!("<p>{}</p>", escape::html(text)),
        None => describe(&project.collection),
    };
    set("description", ours.description.is_some() || has_our_description, json!(description));

    let creator = |author: &Author| {
        let who = identity(author);
        let known = items("creators").find(|creator| is_same_name(&creator["person_or_org"], &who));
        with_details(author, known.cloned().unwrap_or_else(|| json!({ "person_or_org": who })), respellings)
    };
    set("creators", true, ours.authors.iter().map(creator).collect());
    // The site adds a licence's title to its id, and refuses to be sent both.
    let as_sent = |right: &Value| if right["id"].is_null() { right.clone() } else { json!({ "id": right["id"] }) };
    let given = ours.license.as_ref().map(|license| json!([{ "id": license.to_lowercase() }]));
    set("rights", true, given.unwrap_or_else(|| items("rights").map(as_sent).collect()));
    // Terms picked from the site's vocabularies have ids, and are no keywords.
    let is_kept = |subject: &&Value| {
        !subject["id"].is_null()
            || ours.keywords.is_empty()
                && !subject["subject"].as_str().is_some_and(|text| text.starts_with(PENDING_MARK))
    };
    let keywords = ours.keywords.iter().map(|keyword| json!({ "subject": keyword }));
    set("subjects", true, keywords.chain(items("subjects").filter(is_kept).cloned()).collect());

    // `arxiv` alone speaks of one relation, and `related` of the whole list.
    let is_paper = |work: &Value| work["scheme"] == "arxiv" && work["relation_type"]["id"] == "issupplementto";
    let related: Vec<Value> =
        ours.related.iter().map(|work| json!({ "identifier": work.identifier, "scheme": work.scheme, "relation_type": { "id": work.relation } })).collect();
    let others = items("related_identifiers")
        .filter(|work| related.is_empty() || related.iter().all(is_paper) && !is_paper(work));
    let as_known = |work: &Value| {
        items("related_identifiers").find(|known| covers(known, work, respellings)).unwrap_or(work).clone()
    };
    set("related_identifiers", true, related.iter().map(as_known).chain(others.cloned()).collect());

    // Leaving out `pids` keeps the reserved DOI.
    let mut body = json!({ "access": { "record": "public", "files": "public" }, "files": { "enabled": true }, "metadata": metadata });
    for key in ["access", "custom_fields"].into_iter().filter(|&key| remote[key].is_object()) {
        body[key] = remote[key].clone();
    }
    for key in ["default_preview", "order"].into_iter().filter(|&key| !remote["files"][key].is_null()) {
        body["files"][key] = remote["files"][key].clone();
    }
    body
}

fn describe(collection: &Collection) -> String {
    let count = counted(collection.entries.len(), "verified decomposition");
    if !collection.has_others() {
        return format!("<p>{count} {OF_FIVE_CYCLES}");
    }
    let kind = |entry: &Entry| {
        let claim = &entry.summary.claim;
        let blocks = match claim.shapes.all()[0].size {
            Some(size) if claim.shapes.is_lone_pattern() => format!("copies of a graph on {size} vertices"),
            None => "cycles".to_owned(),
            _ => claim.shapes.to_string(),
        };
        format!("{} into {blocks}", claim.graph.name().replace("the listed", "a listed"))
    };
    let kinds: IndexSet<String> = collection.entries.iter().map(kind).collect();
    format!("<p>{count} of graphs: {}. {OF_ANY_KIND}", escape::html(&listed(kinds)))
}

/// By letters alone, since the site respells punctuation, and a deposit state of format 1 has no note of how.
fn is_same_name(theirs: &Value, ours: &Value) -> bool {
    let letters =
        |name: &Value| name.as_str().unwrap_or_default().nfkc().filter(|c| c.is_alphanumeric()).collect::<String>();
    ours.as_object().into_iter().flatten().all(|(key, name)| letters(&theirs[key]) == letters(name))
}

fn identity(author: &Author) -> Value {
    match (&author.family, &author.given) {
        (Some(family), Some(given)) => json!({ "type": "personal", "family_name": family, "given_name": given }),
        (Some(family), None) => json!({ "type": "personal", "family_name": family }),
        (None, _) => json!({ "type": "organizational", "name": author.name }),
    }
}

fn with_details(author: &Author, mut creator: Value, respellings: &Respellings) -> Value {
    if let Some(orcid) = &author.orcid {
        let identifiers = &mut creator["person_or_org"]["identifiers"];
        let others = identifiers.as_array().into_iter().flatten().filter(|known| known["scheme"] != "orcid").cloned();
        *identifiers = [json!({ "scheme": "orcid", "identifier": orcid })].into_iter().chain(others).collect();
    }
    let given = author.affiliation.as_ref().map(|name| json!([{ "name": name }]));
    // The same one, picked on the web, has the institution's id too.
    if let Some(given) = given.filter(|given| !covers(&creator["affiliations"], given, respellings)) {
        creator["affiliations"] = given;
    }
    creator
}

/// Whether `remote` says all that `ours` does. The server adds fields, such as a licence's title.
pub fn covers(remote: &Value, ours: &Value, respellings: &Respellings) -> bool {
    match (remote, ours) {
        (_, Value::Object(fields)) => fields.iter().all(|(key, value)| covers(&remote[key], value, respellings)),
        (Value::Array(theirs), Value::Array(ours)) => {
            theirs.len() == ours.len()
                && theirs.iter().zip(ours).all(|(theirs, ours)| covers(theirs, ours, respellings))
        }
        (Value::Null, Value::Array(ours)) => ours.is_empty(),
        (Value::String(theirs), Value::String(ours)) => theirs == ours || respellings.get(ours) == Some(theirs),
        _ => remote == ours,
    }
}

/// Learns from the server's answer to what was sent.
pub fn learn(sent: &Value, stored: &Value, respellings: &mut Respellings) {
    match (sent, stored) {
        (Value::Object(fields), _) => fields.iter().for_each(|(key, value)| learn(value, &stored[key], respellings)),
        (Value::Array(sent), Value::Array(stored)) if sent.len() == stored.len() => {
            for (sent, stored) in sent.iter().zip(stored) {
                learn(sent, stored, respellings);
            }
        }
        (Value::String(sent), Value::String(stored)) if sent != stored => {
            drop(respellings.insert(sent.clone(), stored.clone()))
        }
        _ => {}
    }
}
