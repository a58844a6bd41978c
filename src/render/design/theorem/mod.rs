//! What the data show of a family, in LaTeX, and no more than that.
//!
//! The theorem begins with the necessary conditions that the family's formula gives. Each is then evaluated on every
//! member, and a member that they misjudge is named: as an exception if it does not exist, and as a special case if it
//! has no edges. So the sentence is true whichever conditions were found. If they miss as many counting failures as
//! there are members that exist, they explain little, and the theorem lists those members instead.

mod conditions;
mod proof;
mod subject;

pub use proof::{Proof, REFERENCE};
pub use subject::Subject;

use super::claim_notation;
use super::notation::and;
use crate::claim::conditions::formulas::{Relation, Requirement, requirements};
use crate::claim::{ClaimFamily, Form, Member};
use crate::decomposition::Refutation;
use crate::project::{Account, Accounted};
use crate::support::escape;
use conditions::{none_of, one_of};

/// What ends our words on a cited member. The author's follow.
pub const RESTS_ON: &str = "is not checked here, and rests on ";

pub struct Theorem {
    pub subject: Subject,
    /// The statement, a sentence at a time.
    pub sentences: Vec<String>,
    /// A sentence for each member that the conditions do not explain.
    pub reasons: Vec<String>,
    /// Whether a file or a count shows that some member fails which meets the conditions.
    pub has_exceptions: bool,
    /// As in "found~8, refuted~1".
    pub outcomes: String,
    /// If it is for all orders.
    pub proof: Option<Proof>,
}

/// The members of a family, by what the theorem must say of them.
#[derive(Default)]
struct Sorted<'a> {
    existing: Vec<&'a Member>,
    /// Those among them that the conditions would exclude.
    special: Vec<&'a Member>,
    /// They meet the conditions, and do not exist.
    exceptions: Vec<&'a Member>,
    /// Those among them that no counting rules out.
    refuted: Vec<&'a Member>,
    open: Vec<&'a Member>,
}

impl Theorem {
    /// `refutations` are those that the accounts refer to.
    pub fn of(accounted: &Accounted, block_names: &[Option<String>], refutations: &[&Refutation]) -> Self {
        let family = &accounted.family;
        let subject = Subject::of(accounted, block_names);
        let necessary = necessary(accounted);
        let case = |member: &Member| {
            if subject.range.is_empty() { "This".to_owned() } else { format!("The case {}", one_of(family, &[member])) }
        };

        let mut sorted = Sorted::default();
        let mut reasons = Vec::new();
        let mut citations = Vec::new();
        for (member, account) in &accounted.members {
            let verdicts = || necessary.iter().map(|requirement| requirement.at(family.values(&member.values)));
            let is_excluded = verdicts().any(|holds| holds == Some(false));
            match account.exists() {
                None => sorted.open.push(member),
                Some(true) => {
                    sorted.existing.push(member);
                    if verdicts().any(|holds| holds != Some(true)) {
                        sorted.special.push(member);
                    }
                }
                Some(false) if is_excluded => continue,
                Some(false) => {
                    sorted.exceptions.push(member);
                    if !matches!(account, Account::Counting(_)) {
                        sorted.refuted.push(member);
                    }
                }
            }
            let fails = |reason: &str| format!("{} fails: {}.", case(member), escape::latex(reason));
            match account {
                Account::Counting(reason) => reasons.push(fails(reason)),
                Account::Refuted(position) => reasons.push(fails(&refutations[*position].reason())),
                Account::Cited(citation) => citations.push(format!("{} {RESTS_ON}{}.", case(member), citation.by)),
                _ => {}
            }
        }
        let has_exceptions = !reasons.is_empty();
        reasons.extend(citations.clone());
        let proof = accounted.induction.as_ref().map(|proved| {
            let mut other_cases = reasons.clone();
            for (member, account) in &accounted.members {
                if matches!(account, Account::Found(_)) && !proved.gives(member.claim.graph.order()) {
                    other_cases.push(format!("{} is given directly.", case(member)));
                }
            }
            let block = match proved.family.shape.form {
                Form::Pattern(_) => subject::pattern_name(block_names, 0),
                _ => claim_notation::shape(&proved.family.shape),
            };
            Proof::of(proved, &subject, &block, &other_cases)
        });
        if reasons.is_empty() {
            reasons.push("No case is known to fail that meets the necessary conditions.".to_owned());
        }

        let mut sentences = subject.definitions.clone();
        sentences.extend(statement(accounted, &subject, &necessary, &sorted));
        sentences.extend(citations);
        let mut outcomes = Vec::new();
        for (words, count) in accounted.outcomes() {
            outcomes.push(format!("{words}~{count}"));
        }
        if proof.is_some() {
            outcomes = vec!["by induction".to_owned()];
            if !sorted.open.is_empty() {
                outcomes.push(format!("open~{}", sorted.open.len()));
            }
            if accounted.count("cited") > 0 {
                outcomes.push(format!("cited and not checked~{}", accounted.count("cited")));
            }
        }
        Self { subject, sentences, reasons, has_exceptions, outcomes: outcomes.join(", "), proof }
    }

    /// As in "$K_{n}$ into copies of $K_{3}$, for $3\le n\le 9$".
    pub fn heading(&self) -> String {
        let Subject { graph, blocks, range, .. } = &self.subject;
        format!("{graph} into {blocks}{}{range}", if range.is_empty() { "" } else { ", for " })
    }
}

fn necessary(accounted: &Accounted) -> Vec<Requirement> {
    if let Some(family) = accounted.induction.as_ref().map(|proved| &proved.family) {
        let variable = accounted.family.variables[0].clone();
        let relation = Relation::Residues { variable, modulus: family.period(), residues: family.residues() };
        return if family.period() > 1 { vec![Requirement { relation, when: None }] } else { Vec::new() };
    }
    let with_edges = accounted.members.iter().filter(|(member, _)| member.claim.graph.edges() > 0);
    let members: Vec<(&Member, bool)> =
        with_edges.map(|(member, account)| (member, matches!(account, Account::Counting(_)))).collect();
    requirements(&accounted.family, &members)
}

fn statement(accounted: &Accounted, subject: &Subject, necessary: &[Requirement], sorted: &Sorted) -> Vec<String> {
    let family = &accounted.family;
    let Subject { graph, object, range, .. } = subject;
    if sorted.open.len() == accounted.members.len() {
        let opening = if range.is_empty() { "It".to_owned() } else { format!("For {range}, it") };
        return vec![format!("{opening} is left open here whether {graph} has a {object}.")];
    }
    let opening =
        if range.is_empty() { format!("The graph {graph}") } else { format!("For {range}, the graph {graph}") };
    let mut doubt = String::new();
    if !sorted.open.is_empty() {
        doubt = format!(", except possibly for {}", one_of(family, &sorted.open));
    }
    let unexplained = sorted.exceptions.len() - sorted.refuted.len();
    if unexplained < sorted.existing.len() || accounted.induction.is_some() {
        return vec![format!("{opening} has a {object}{}{doubt}.", criterion(family, necessary, sorted))];
    }
    let mut sentences = vec![if sorted.existing.is_empty() {
        format!("{opening} has no {object}{doubt}.")
    } else {
        format!("{opening} has a {object} if and only if {}{doubt}.", one_of(family, &sorted.existing))
    }];
    if !sorted.refuted.is_empty() && sorted.refuted.len() < accounted.members.len() {
        sentences.push(format!("In particular, there is none for {}.", one_of(family, &sorted.refuted)));
    }
    sentences
}

/// " if and only if ...", or nothing if no member fails.
fn criterion(family: &ClaimFamily, necessary: &[Requirement], sorted: &Sorted) -> String {
    let mut clauses: Vec<String> = necessary.iter().map(conditions::requirement).collect();
    if !sorted.exceptions.is_empty() {
        clauses.push(none_of(family, &sorted.exceptions));
    }
    if clauses.is_empty() {
        String::new()
    } else if sorted.special.is_empty() {
        format!(" if and only if {}", and(&clauses))
    } else {
        format!(" if and only if either {}, or {}", one_of(family, &sorted.special), and(&clauses))
    }
}
