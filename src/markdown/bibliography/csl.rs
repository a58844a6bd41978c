//! Works in CSL's JSON or YAML, put in BibTeX's terms.

use serde_json::Value;

use super::Entry;

const FIELDS: [(&str, &str); 18] = [
    ("title", "title"),
    ("collection-title", "series"),
    ("volume", "volume"),
    ("issue", "number"),
    ("number", "number"),
    ("collection-number", "number"),
    ("chapter-number", "chapter"),
    ("page", "pages"),
    ("edition", "edition"),
    ("publisher", "publisher"),
    ("publisher-place", "address"),
    ("genre", "type"),
    ("version", "version"),
    ("note", "note"),
    ("DOI", "doi"),
    ("doi", "doi"),
    ("URL", "url"),
    ("url", "url"),
];

pub fn entry(work: &Value, line: usize) -> Entry {
    let (kind, container) = match work["type"].as_str().unwrap_or_default() {
        "book" => ("book", "booktitle"),
        "chapter" | "paper-conference" | "entry-encyclopedia" => ("incollection", "booktitle"),
        "thesis" => ("thesis", "journal"),
        "report" => ("techreport", "journal"),
        _ => ("article", "journal"),
    };
    let mut entry = Entry { kind: kind.into(), key: text(&work["id"]).unwrap_or_default(), line, ..Entry::default() };
    for (theirs, ours) in FIELDS.into_iter().chain([("container-title", container)]) {
        let value = text(&work[theirs]).map(|text| if matches!(ours, "doi" | "url") { text } else { tex(&text) });
        entry.fields.extend(value.map(|value| (ours.to_owned(), value)));
    }
    for role in ["author", "editor", "translator"] {
        let people = work[role].as_array().map_or(std::slice::from_ref(&work[role]), Vec::as_slice);
        entry.fields.insert(role.into(), people.iter().filter_map(name).collect::<Vec<_>>().join(" and "));
    }
    let issued = &work["issued"];
    let dates =
        [&issued["date-parts"][0][0], &issued["year"], &issued[0]["year"], &issued["literal"], &issued["raw"], issued];
    entry.fields.extend(dates.into_iter().find_map(text).map(|date| ("date".to_owned(), tex(&date))));
    entry
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or_else(|| value.as_f64().map(|number| number.to_string()))
}

fn name(person: &Value) -> Option<String> {
    let joined = |parts: &[&str]| {
        parts.iter().filter_map(|part| text(&person[part])).map(|part| tex(&part)).collect::<Vec<_>>().join(" ")
    };
    match text(&person["literal"]).or_else(|| text(person)) {
        Some(whole) => Some(format!("{{{}}}", tex(&whole))),
        None => person.is_object().then(|| {
            format!(
                "{{{}}}, {}, {}",
                joined(&["non-dropping-particle", "family"]),
                joined(&["suffix"]),
                joined(&["given", "dropping-particle"])
            )
        }),
    }
}

/// CSL has a few HTML tags, and Pandoc's users add formulas.
fn tex(text: &str) -> String {
    const TAGS: [(&str, &str); 6] = [
        ("i", "\\emph"),
        ("b", "\\textbf"),
        ("sup", "\\textsuperscript"),
        ("sub", "\\textsubscript"),
        ("sc", "\\textsc"),
        ("span", ""),
    ];
    let has_formulas = text.matches('$').count().is_multiple_of(2);
    let piece = |(position, piece): (usize, &str)| match position % 2 {
        1 if has_formulas => format!("${piece}$"),
        _ => {
            let escaped = piece
                .replace('\\', "\\textbackslash ")
                .replace('{', "\\{")
                .replace('}', "\\}")
                .replace('~', "\\textasciitilde ");
            if position > 0 && !has_formulas { format!("\\${escaped}") } else { escaped }
        }
    };
    let escaped =
        text.split('$').enumerate().map(piece).collect::<String>().replace("<span class=\"nocase\">", "<span>");
    TAGS.iter().fold(escaped, |text, (tag, command)| {
        text.replace(&format!("<{tag}>"), &format!("{command}{{")).replace(&format!("</{tag}>"), "}")
    })
}
