//! A family as the templates see it: its theorem in LaTeX and in HTML, and a cell for each member.

use serde::Serialize;
use serde_json::json;

use super::names::Names;
use super::theorem::{Proof, REFERENCE, RESTS_ON, Theorem};
use crate::check::induction::Proved;
use crate::claim::Member;
use crate::claim::orders::induction::Step;
use crate::decomposition::Refutation;
use crate::markdown;
use crate::project::{Account, Accounted, Collection};
use crate::support::escape;

#[derive(Serialize)]
pub struct Spectrum {
    name: String,
    /// These six are LaTeX.
    graph: String,
    blocks: String,
    range: String,
    statement: String,
    reasons: Vec<String>,
    outcomes: String,
    html: Html,
    /// The positions of its blocks among all the `block_graphs`.
    block_graphs: Vec<usize>,
    has_exceptions: bool,
    /// How many members have each outcome.
    trivial: usize,
    found: usize,
    counting: usize,
    refuted: usize,
    cited: usize,
    open: usize,
    members: Vec<MemberCell>,
    proof: Option<PrintedProof>,
}

#[derive(Serialize)]
struct PrintedProof {
    /// These three are LaTeX.
    paragraphs: Vec<String>,
    tables: Vec<String>,
    conclusion: String,
    html: serde_json::Value,
    /// JSON, for the script that says how an order is built.
    data: String,
}

impl PrintedProof {
    fn of(proof: &Proof, proved: &Proved, collection: &Collection) -> Self {
        let in_html = |latex: &str| in_html(latex, collection);
        let paragraphs: Vec<String> = proof.paragraphs.iter().map(|sentences| sentences.join("\n")).collect();
        let each = |texts: &Vec<String>| texts.iter().map(|text| in_html(text)).collect::<Vec<_>>();
        let html = json!({
            "paragraphs": each(&paragraphs),
            "heading": each(&proof.heading),
            "rows": proof.rows.iter().map(each).collect::<Vec<_>>(),
            "conclusion": in_html(&proof.conclusion),
        });
        let step = |step: &Step| json!({ "order": step.order, "stride": step.stride(), "fillings": step.fillings() });
        let data = json!({
            "size": proved.family.size,
            "period": proved.family.period(),
            "residues": proved.family.residues(),
            "exceptions": proved.exceptions.keys().collect::<Vec<_>>(),
            "direct": proved.direct_orders(),
            "steps": proved.steps.iter().map(step).collect::<Vec<_>>(),
        });
        Self { paragraphs, tables: proof.tables(), conclusion: proof.conclusion.clone(), html, data: data.to_string() }
    }
}

#[derive(Serialize)]
struct Html {
    heading: String,
    statement: String,
    reasons: Vec<String>,
    outcomes: String,
}

#[derive(Serialize)]
struct MemberCell {
    label: String,
    claim: String,
    outcome: &'static str,
    /// The page of its certificate, or of its refutation.
    link: Option<String>,
    reason: String,
}

impl MemberCell {
    fn of(accounted: &Accounted, member: &Member, account: &Account, collection: &Collection) -> Self {
        let (link, reason) = match account {
            Account::Trivial => (None, "the graph has no edges, so it needs no blocks".to_owned()),
            Account::Found(at) => {
                (Some(format!("{}.html", collection.entries[*at].name)), "it has a certificate".to_owned())
            }
            Account::Refuted(at) => {
                let own = &collection.refutations[*at];
                (Some(own.page()), own.refutation.reason())
            }
            Account::Counting(reason) => (None, reason.clone()),
            Account::Cited(citation) => {
                let verdict = if citation.exists { "there is one" } else { "there is none" };
                (None, format!("that {verdict} {RESTS_ON}{}", plain(&citation.by)))
            }
            Account::Proved => (None, "the induction gives it".to_owned()),
            Account::Open => (None, "it is left open".to_owned()),
        };
        let mut label = accounted.family.name_of(member);
        if label.is_empty() {
            label = member.claim.graph.name();
        }
        Self { label, claim: member.claim.name(), outcome: account.word(), link, reason }
    }
}

impl Spectrum {
    pub fn of(accounted: &Accounted, collection: &Collection, names: &Names) -> Self {
        let refutations: Vec<&Refutation> = collection.refutations.iter().map(|own| &own.refutation).collect();
        let patterns = accounted.family.patterns();
        let is_directed = accounted.family.graph.is_directed;
        let theorem = Theorem::of(accounted, &names.of_patterns(&patterns, is_directed), &refutations);
        let statement = theorem.sentences.join("\n");
        let in_html = |latex: &str| in_html(latex, collection);
        let html = Html {
            heading: in_html(&theorem.heading()),
            statement: in_html(&statement),
            reasons: theorem.reasons.iter().map(|reason| in_html(reason)).collect(),
            outcomes: in_html(&theorem.outcomes),
        };
        let cell = |(member, account): &(Member, Account)| MemberCell::of(accounted, member, account, collection);
        Self {
            proof: theorem
                .proof
                .iter()
                .zip(&accounted.induction)
                .map(|(own, proved)| PrintedProof::of(own, proved, collection))
                .next(),
            name: accounted.name.clone(),
            graph: theorem.subject.graph,
            blocks: theorem.subject.blocks,
            range: theorem.subject.range,
            statement,
            reasons: theorem.reasons,
            outcomes: theorem.outcomes,
            html,
            block_graphs: patterns.iter().filter_map(|shape| names.position(shape, is_directed)).collect(),
            has_exceptions: theorem.has_exceptions,
            trivial: accounted.count("trivial"),
            found: accounted.count("found"),
            counting: accounted.count("counting"),
            refuted: accounted.count("refuted"),
            cited: accounted.count("cited"),
            open: accounted.count("open"),
            members: accounted.members.iter().map(cell).collect(),
        }
    }
}

/// Only TeX can resolve a reference, so its key stands for it.
fn plain(latex: &str) -> String {
    let mut text = latex.to_owned();
    for command in ["\\ref{", "\\eqref{", "\\cref{", "\\Cref{", "\\cite{"] {
        while let Some((before, after)) = text.split_once(command) {
            text = format!("{before}[{}", after.replacen('}', "]", 1));
        }
    }
    markdown::plain_text(&text).unwrap_or_else(|| text.replace('~', " "))
}

/// A formula is cut wherever TeX may break it, so that a long list wraps on the web too.
pub fn in_html(latex: &str, collection: &Collection) -> String {
    let formula = |latex: &str| markdown::formula(latex.trim()).unwrap_or_else(|_| escape::html(latex));
    let words = |latex: &str| {
        let mut html = String::new();
        let mut rest = latex;
        while let Some((before, (word, after))) =
            rest.split_once("\\emph{").and_then(|(before, after)| Some((before, after.split_once('}')?)))
        {
            html += &format!("{}<em>{}</em>", escape::html(&plain(before)), escape::html(&plain(word)));
            rest = after;
        }
        html + &escape::html(&plain(rest))
    };
    let mut html = String::new();
    for (position, piece) in latex.split('$').enumerate() {
        let reference = piece.strip_prefix(&format!("\\{REFERENCE}{{")).and_then(|rest| rest.split_once('}'));
        if position % 2 == 1 {
            html += &piece.split("\\allowbreak ").map(formula).collect::<Vec<_>>().join("<wbr>");
        } else if let Some((digest, rest)) = reference {
            if let Some(entry) = collection.entries.iter().find(|entry| entry.digest == digest) {
                html += &format!("&nbsp;<a href=\"{}.html\">[blocks]</a>", entry.name);
            }
            html += &words(rest);
        } else {
            html += &words(piece);
        }
    }
    html
}
