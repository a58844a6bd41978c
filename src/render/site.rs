//! The web edition: the paper, and a page and a download for each certificate.

use rayon::prelude::*;
use tera::Value;

use super::facts::CertificateFacts;
use super::renderer::value;
use super::{Downloads, Renderer, VERIFIER, matrix};
use crate::markdown::Document;
use crate::project::Entry;
use crate::support::content;
use crate::support::content::Outputs;
use crate::support::error::Result;
use crate::support::files::Tree;
use crate::support::scratch::Scratch;
use crate::tripartite::Certificate;

/// Each edge is a table cell, and a browser lays out all of them before it shows the page.
const MAX_EDGES_A_PAGE: u128 = 30_000;
/// At about 20 bytes an edge, this keeps the pages within 100 MB.
const MAX_EDGES_IN_ALL: u128 = 5_000_000;

impl Renderer<'_> {
    /// Everything for `dist/site/` but the downloads.
    pub fn site(&self, document: &Document, downloads: &Downloads, scratch: &Scratch) -> Result<Outputs> {
        let entries = &self.collection.entries;
        let mut budget = MAX_EDGES_IN_ALL;
        let in_full = entries.iter().enumerate().map(|(position, entry)| {
            let edges = entry.triple().edges();
            let fits = edges <= MAX_EDGES_A_PAGE && (edges <= budget || self.appendices.contains(&position));
            budget = budget.saturating_sub(if fits { edges } else { 0 });
            fits
        });
        let pages = in_full.collect::<Vec<bool>>().into_par_iter().enumerate().map(|(position, in_full)| {
            let page = scratch.keep(self.certificate_page(position, in_full)?.as_bytes())?;
            Ok((format!("{}.html", entries[position].triple().stem()), page))
        });
        let mut pages: Outputs = pages.collect::<Result<_>>()?;

        let mut site = Tree::from([("index.html".into(), self.paper_html(document, downloads)?.into_bytes())]);
        for (name, template) in [
            ("style.css", "site/style.css"),
            ("table.js", "site/table.js"),
            ("certificate.js", "site/certificate.js"),
            (VERIFIER, VERIFIER),
        ] {
            site.insert(name.into(), self.templates.source(template).into());
        }
        site.extend(document.web_images());
        pages.extend(content::outputs(site));
        Ok(pages)
    }

    fn certificate_page(&self, position: usize, in_full: bool) -> Result<String> {
        let entries = &self.collection.entries;
        let facts = |entry: Option<&Entry>| value(&entry.map(CertificateFacts::of));
        let certificate = in_full.then(|| entries[position].certificate()).transpose()?;
        let shown = certificate.as_deref();
        self.render(
            "site/certificate.html",
            [
                ("certificate", facts(entries.get(position))),
                ("previous", facts(position.checked_sub(1).map(|before| &entries[before]))),
                ("next", facts(entries.get(position + 1))),
                ("blocks", value(&shown.map(matrix::whole))),
                ("list", Value::safe_string(&shown.map(cycle_items).unwrap_or_default())),
                ("lines", value(&shown.filter(|_| self.templates.is_customized()).map(Certificate::numbered_lines))),
                ("limits", value(&[MAX_EDGES_A_PAGE as u64, MAX_EDGES_IN_ALL as u64])),
            ],
        )
    }
}

/// A template's loop over the cycles would be a quarter of a build's time. Only a project's own templates get `lines`.
fn cycle_items(certificate: &Certificate) -> String {
    let (numbers, width, text) = (certificate.numbers(), certificate.number_width(), certificate.to_text());
    let mut items = String::with_capacity(3 * text.len());
    for (position, line) in text.lines().enumerate() {
        let padded = &numbers[position * width..][..width];
        let number = padded.trim_start_matches('0');
        items.extend(["<li id=\"c", number, "\"><a href=\"#c", number, "\">", padded, " ", line, "</a>\n"]);
    }
    items
}
