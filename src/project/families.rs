//! The families that a project states, each with what is known of every member.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::collection::Collection;
use crate::check::induction::Proved;
use crate::claim::known::{Known, Standing};
use crate::claim::orders::AllOrders;
use crate::claim::{ClaimFamily, Form, Member, Shape, Wording};
use crate::support::error::{Error, Problem, Result, capped};
use crate::support::wording::excerpt;

/// Each has a cell on the paper's page.
const MAX_MEMBERS: usize = 50_000;

/// The word for each kind of account, and what a reader is told.
const OUTCOMES: [(&str, &str); 6] = [
    ("trivial", "with no edges"),
    ("found", "found"),
    ("counting", "ruled out by counting"),
    ("refuted", "refuted"),
    ("cited", "cited and not checked"),
    ("open", "open"),
];

/// A `[[family]]` of the settings. A manifest has the same keys.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StatedFamily {
    pub name: String,
    graph: String,
    blocks: Option<String>,
    factors: Option<String>,
    #[serde(default, rename = "for")]
    ranges: Vec<String>,
    #[serde(default)]
    open: Vec<String>,
    #[serde(default)]
    cited: Vec<Citation>,
}

/// A member that the author settles by an argument or a reference.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Citation {
    pub member: String,
    pub exists: bool,
    /// In LaTeX.
    pub by: String,
}

pub struct Accounted {
    pub name: String,
    pub family: ClaimFamily,
    pub members: Vec<(Member, Account)>,
    /// If its range has no end. Then `family` and `members` stop a little past its last exception.
    pub induction: Option<Proved>,
}

/// A number is a position among the certificates or the refutations.
pub enum Account {
    /// The graph has no edges.
    Trivial,
    Found(usize),
    /// By the family's induction.
    Proved,
    /// With the reason.
    Counting(String),
    Refuted(usize),
    Cited(Citation),
    Open,
}

impl Account {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Trivial => "trivial",
            Self::Found(_) => "found",
            Self::Proved => "proved",
            Self::Counting(_) => "counting",
            Self::Refuted(_) => "refuted",
            Self::Cited(_) => "cited",
            Self::Open => "open",
        }
    }

    /// `None` if it is open.
    pub fn exists(&self) -> Option<bool> {
        match self {
            Self::Trivial | Self::Found(_) | Self::Proved => Some(true),
            Self::Counting(_) | Self::Refuted(_) => Some(false),
            Self::Cited(citation) => Some(citation.exists),
            Self::Open => None,
        }
    }
}

/// Each comes with the line of its table.
pub fn account(stated: &[(usize, StatedFamily)], collection: &Collection) -> Result<Vec<Accounted>> {
    if stated.is_empty() {
        return Ok(Vec::new());
    }
    let known = Known::new(
        collection.entries.iter().map(|entry| &entry.summary.claim),
        collection.refutations.iter().map(|own| &own.refutation.claim).collect(),
    );
    let proofs: Vec<Proved> = collection.inductions.iter().map(|own| own.proved.clone()).collect();
    Error::gather(stated.iter().enumerate().map(|(position, (line, own))| {
        let is_taken = stated[..position].iter().any(|(_, earlier)| earlier.name.eq_ignore_ascii_case(&own.name));
        let is_plain = !own.name.is_empty() && own.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        let accounted = if is_plain && !is_taken {
            Accounted::of(own, &known, &proofs)
        } else {
            Err(Error::invalid("a name has letters, digits and hyphens, and is no other family's"))
        };
        accounted.map_err(|error| error.about(&format!("family `{}`", excerpt(&own.name))).at(*line))
    }))
}

impl Citation {
    /// Its words go into a theorem, where they must not swallow or end what follows.
    fn require_one_phrase(&self) -> Result<()> {
        let bare = ["\\\\", "\\%", "\\{", "\\}"].iter().fold(self.by.clone(), |text, sign| text.replace(sign, ""));
        let mut depth = 0;
        let mut is_nested = true;
        for next in bare.chars() {
            depth += i32::from(next == '{') - i32::from(next == '}');
            is_nested &= depth >= 0;
        }
        let is_paired = is_nested && depth == 0 && bare.matches('$').count() % 2 == 0;
        if is_paired && !bare.trim().is_empty() && !bare.contains(|c: char| c == '%' || c.is_control()) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "`by` of {} is not a phrase of LaTeX on one line, with its braces and dollar signs in pairs and no bare %; \
             a backslash needs 'single quotes'",
            excerpt(&self.member)
        )))
    }
}

impl StatedFamily {
    /// Its blocks that are given by their edges, and whether its graph is directed.
    pub fn patterns(&self) -> Option<(Vec<Shape>, bool)> {
        if !self.wording().is_endless() {
            let family = ClaimFamily::new(self.wording()).ok()?;
            return Some((family.patterns(), family.graph.is_directed));
        }
        let family = AllOrders::new(&self.wording()).ok()?;
        matches!(family.shape.form, Form::Pattern(_)).then(|| (vec![family.shape], family.is_directed))
    }

    /// The members that are accounted for one by one, and the induction for the rest.
    fn family(&self, proofs: &[Proved]) -> Result<(ClaimFamily, Option<Proved>)> {
        let mut wording = self.wording();
        if !wording.is_endless() {
            return Ok((ClaimFamily::new(wording)?, None));
        }
        let all = AllOrders::new(&wording)?;
        let fitting = proofs.iter().filter(|proved| proved.family.is_like(&all));
        let proved = fitting.min_by_key(|proved| proved.exceptions.len()).ok_or_else(|| {
            Error::invalid(format!("no file is an induction for {}; `c5cert census` finds one", all.name()))
        })?;
        let last = proved.exceptions.keys().fold(all.from, |last, &order| last.max(order)) + 2 * all.period();
        wording.ranges = vec![format!("{}={}..{last}", all.variable, all.from)];
        Ok((ClaimFamily::new(wording)?, Some(proved.clone())))
    }

    fn wording(&self) -> Wording {
        let Self { graph, blocks, factors, ranges, .. } = self.clone();
        Wording { graph, blocks, factors, ranges }
    }

    /// The members that no file settles, by their names without spaces. Each has its name as it is written.
    fn listed(&self) -> Result<IndexMap<String, (&str, Account)>> {
        Error::gather(self.cited.iter().map(Citation::require_one_phrase))?;
        let open = self.open.iter().map(|name| (name, Account::Open));
        let cited = self.cited.iter().map(|citation| (&citation.member, Account::Cited(citation.clone())));
        let mut listed = IndexMap::new();
        for (name, account) in open.chain(cited) {
            if listed.insert(name.replace(' ', ""), (name.as_str(), account)).is_some() {
                return Err(Error::invalid(format!("`{}` stands twice in `open` and `cited`", excerpt(name))));
            }
        }
        Ok(listed)
    }
}

impl Accounted {
    /// Fails if a member is unaccounted for, or if the author says of one what the files or counting deny.
    pub fn of(stated: &StatedFamily, known: &Known, proofs: &[Proved]) -> Result<Self> {
        let (family, induction) = stated.family(proofs)?;
        if family.members().nth(MAX_MEMBERS).is_some() {
            return Err(Error::invalid(format!("a project's family has at most {MAX_MEMBERS} members")));
        }
        let mut listed = stated.listed()?;
        let mut members = Vec::new();
        let mut problems = Vec::new();
        for member in family.members() {
            let name = family.name_of(&member);
            let said = listed.swap_remove(&name.replace(' ', "")).map(|(_, account)| account);
            match reconcile(known.standing(&member.claim), induction.as_ref(), said, &member, &name) {
                Ok(account) => members.push((member, account)),
                Err(fault) => problems.push(Problem::new(fault)),
            }
        }
        for (name, account) in listed.values() {
            problems.push(Problem::new(format!("`{}` in `{}` is no member", excerpt(name), account.word())));
        }
        Error::if_any(capped(problems))?;
        Ok(Self { name: stated.name.clone(), family, members, induction })
    }

    pub fn citations(&self) -> impl Iterator<Item = &Citation> {
        self.members.iter().filter_map(|(_, account)| match account {
            Account::Cited(citation) => Some(citation),
            _ => None,
        })
    }

    /// How many members have an account with this word.
    pub fn count(&self, word: &str) -> usize {
        self.members.iter().filter(|(_, account)| account.word() == word).count()
    }

    /// Each outcome that some member has, in a reader's words, with its number.
    pub fn outcomes(&self) -> Vec<(&'static str, usize)> {
        let all = OUTCOMES.iter().map(|&(word, words)| (words, self.count(word)));
        all.filter(|&(_, count)| count > 0).collect()
    }
}

/// What is checked counts before what the author says, but the two must agree.
fn reconcile(
    standing: Standing,
    induction: Option<&Proved>,
    said: Option<Account>,
    member: &Member,
    name: &str,
) -> Result<Account, String> {
    let order = member.claim.graph.order();
    let (account, ground) = match standing {
        Standing::Trivial => (Account::Trivial, "it has no edges".to_owned()),
        Standing::Found(position) => (Account::Found(position), "it has a certificate".to_owned()),
        Standing::Counting(reason) => (Account::Counting(reason.clone()), reason),
        Standing::Refuted(position) => (Account::Refuted(position), "it has a refutation".to_owned()),
        Standing::Unknown if induction.is_some_and(|proved| proved.gives(order)) => {
            (Account::Proved, "the induction gives it".to_owned())
        }
        Standing::Unknown if induction.is_some_and(|proved| !proved.family.is_admissible(order)) => {
            let reason = "the blocks cannot give a vertex that many arcs both in and out".to_owned();
            (Account::Counting(reason.clone()), reason)
        }
        Standing::Unknown => {
            return said.ok_or_else(|| {
                format!(
                    "{} has no certificate and no refutation; find one, or put \"{name}\" in `open` or `cited`",
                    member.claim.name()
                )
            });
        }
    };
    match said {
        Some(Account::Open) => Err(format!("{name} is settled; take it out of `open`")),
        Some(cited) if cited.exists() != account.exists() => Err(format!("`cited` is wrong about {name}: {ground}")),
        _ => Ok(account),
    }
}
