//! The web edition: the paper, and a page and a download for each certificate.

use tera::Value;

use super::design::drawing::Drawing;
use super::design::entry::{CONVENTION, Entry, Numbering};
use super::design::names::BlockGraph;
use super::design::notation;
use super::facts::{self, value};
use super::{Downloads, Renderer, matrix};
use crate::check::Checked;
use crate::claim::Claim;
use crate::decomposition::five::Certificate;
use crate::markdown::Document;
use crate::support::content;
use crate::support::content::Outputs;
use crate::support::error::Result;
use crate::support::files::Tree;
use crate::support::parallel;
use crate::support::scratch::Scratch;

/// Each edge is a table cell, and a browser lays out all of them before it shows the page.
const MAX_EDGES_A_PAGE: u64 = 30_000;
/// At about 20 bytes an edge, this keeps the pages within 100 MB.
const MAX_EDGES_IN_ALL: u64 = 5_000_000;

impl Renderer<'_> {
    /// Everything for `dist/site/` but the downloads.
    pub fn site(&self, document: &Document, downloads: &Downloads, scratch: &Scratch) -> Result<Outputs> {
        let entries = &self.collection.entries;
        let in_full = self.pages_in_full();
        let pages = parallel::up_to(entries.len(), |position| {
            let page = scratch.keep(self.certificate_page(position, in_full[position])?.as_bytes())?;
            Ok((format!("{}.html", entries[position].name), page))
        });
        let mut pages: Outputs = pages.into_iter().collect::<Result<_>>()?;
        pages.extend(content::outputs(self.front_page(document, downloads)?));
        Ok(pages)
    }

    /// The paper's page, and the files that the pages share.
    pub fn front_page(&self, document: &Document, downloads: &Downloads) -> Result<Tree> {
        let mut site = Tree::from([("index.html".into(), self.paper_html(document, downloads)?.into_bytes())]);
        let has_others = self.collection.has_others();
        let copies = [
            ("style.css", "site/style.css", true),
            ("table.js", "site/table.js", true),
            ("certificate.js", "site/certificate.js", self.collection.has_five_cycles()),
            ("design.css", "designs/design.css", has_others),
            ("proof.js", "site/proof.js", self.families.iter().any(|family| family.induction.is_some())),
            ("design.js", "designs/design.js", has_others),
        ];
        let copies = copies
            .into_iter()
            .filter(|&(.., is_needed)| is_needed)
            .map(|(name, template, _)| (name, self.templates.source(template)));
        site.extend(copies.chain(self.verifiers()).map(|(name, source)| (name.into(), source.into())));
        for (position, refuted) in self.collection.refutations.iter().enumerate() {
            site.insert(refuted.path(), refuted.refutation.text.clone().into());
            let claim = &refuted.refutation.claim;
            let variables = [("position", value(&position)), ("graphs", self.own_block_graphs(claim))];
            site.insert(refuted.page(), self.render("site/refutation.html", variables)?.into());
        }
        site.extend(self.collection.inductions.iter().map(|own| (own.path(), own.proved.to_string().into())));
        for (position, family) in self.families.iter().enumerate().filter(|(_, family)| family.induction.is_some()) {
            let page = self.render("site/induction.html", [("position", value(&position))])?;
            site.insert(format!("inductions/{}.html", family.name), page.into());
        }
        site.extend(document.web_files());
        Ok(site)
    }

    /// A claim's blocks by their names, each with the positions that this claim gives it.
    fn as_claimed(&self, claim: &Claim) -> Vec<BlockGraph> {
        let graphs = self.names.of_claim(claim).into_iter().zip(claim.shapes.all());
        graphs.map(|(graph, shape)| BlockGraph { shape: shape.clone(), ..graph }).collect()
    }

    /// The definitions and the drawings of those that it gives by their edges.
    fn own_block_graphs(&self, claim: &Claim) -> Value {
        let mut values = Vec::new();
        for graph in self.as_claimed(claim).iter().filter(|graph| graph.shape.pattern().is_some()) {
            // A layout takes far longer than a page.
            values.push(match self.names.position(&graph.shape, graph.is_directed) {
                Some(at) if self.names.graphs[at].shape.form == graph.shape.form => self.block_graphs[at].clone(),
                _ => facts::block_graph(0, graph),
            });
        }
        values.into()
    }

    /// For each certificate, whether its page has room for its blocks.
    pub fn pages_in_full(&self) -> Vec<bool> {
        let mut budget = MAX_EDGES_IN_ALL;
        let mut in_full = Vec::new();
        for (position, entry) in self.collection.entries.iter().enumerate() {
            let edges = entry.summary.edges();
            let fits = edges <= MAX_EDGES_A_PAGE && (edges <= budget || self.appendices.contains(&position));
            budget = budget.saturating_sub(if fits { edges } else { 0 });
            in_full.push(fits);
        }
        in_full
    }

    pub fn certificate_page(&self, position: usize, in_full: bool) -> Result<String> {
        let entry = &self.collection.entries[position];
        let facts = |key, position: usize| (key, self.facts.get(position).cloned().unwrap_or_else(Value::none));
        let own = facts("certificate", position);
        let previous = facts("previous", position.wrapping_sub(1));
        let next = facts("next", position + 1);
        let decomposition = in_full.then(|| entry.decomposition()).transpose()?;
        if entry.triple().is_none() {
            let shown = |design: &Checked| {
                let Entry { mut introduction, items, .. } =
                    Entry::of(design, design.base(), &self.as_claimed(design.claim()), Numbering::Numbered);
                if design.claim().group.is_some() {
                    introduction = format!("{CONVENTION} {introduction}");
                }
                let items: Vec<String> =
                    items.iter().map(|item| notation::html(item.trim_end_matches([',', ';', '.']))).collect();
                [value(&Drawing::of(design)), notation::html(&introduction).into(), value(&items)]
            };
            let graphs = ("graphs", self.own_block_graphs(&entry.summary.claim));
            let [drawing, introduction, items] =
                decomposition.map_or_else(|| [(); 3].map(|()| Value::none()), |found| found.with_blocks(shown));
            return self.render(
                "designs/design.html",
                [own, previous, next, graphs, ("drawing", drawing), ("introduction", introduction), ("items", items)],
            );
        }
        let shown = decomposition.as_ref().and_then(|found| found.five_cycles());
        let lines = if self.templates.is_customized() { shown.map(Certificate::numbered_lines) } else { None };
        self.render(
            "site/certificate.html",
            [
                own,
                previous,
                next,
                ("blocks", value(&shown.map(matrix::whole))),
                ("list", Value::safe_string(&shown.map(cycle_items).unwrap_or_default())),
                ("lines", value(&lines)),
                ("limits", value(&[MAX_EDGES_A_PAGE, MAX_EDGES_IN_ALL])),
            ],
        )
    }
}

/// A template's loop over the cycles would be a quarter of a build's time. Only a project's own templates get `lines`.
fn cycle_items(certificate: &Certificate) -> String {
    let numbers = certificate.numbers();
    let width = certificate.number_width();
    let text = certificate.to_text();
    let mut items = String::with_capacity(3 * text.len());
    for (position, line) in text.lines().enumerate() {
        let padded = &numbers[position * width..][..width];
        let number = padded.trim_start_matches('0');
        items.extend(["<li id=\"c", number, "\"><a href=\"#c", number, "\">", padded, " ", line, "</a>\n"]);
    }
    items
}
