//! Certificates and inductions as Lean theorems. The definitions and the checkers are in `templates/designs/`.

mod certificate;
pub mod induction;

pub use certificate::LeanTheorem;

use super::Renderer;
use super::facts::value;
use crate::project::{Account, Accounted};
use crate::support::error::{Error, Result};
use crate::support::parallel;

pub const LEAN_FILE: &str = "Certificates.lean";

impl Renderer<'_> {
    pub fn lean(&self) -> Result<String> {
        let entries = &self.collection.entries;
        let checker = self.templates.source("designs/checker.lean");
        let names = entries.iter().map(|entry| entry.name.as_str()).collect();
        let theorems = parallel::map(entries, |entry| {
            LeanTheorem::of(&entry.name, &entry.digest, &*entry.decomposition()?, &names, checker)
                .map_err(|error| error.in_file(&entry.source))
        });
        let theorems = Error::gather(theorems)?;
        let gathered = |family: &Accounted| {
            let found = |(_, account): &(_, Account)| {
                if let Account::Found(at) = account { Some(&theorems[*at]) } else { None }
            };
            let own: Vec<&LeanTheorem> = family.members.iter().filter_map(found).collect();
            let statements: String = own.iter().map(|theorem| format!("\n    ({}) ∧", theorem.statement)).collect();
            let proofs: String = own.iter().map(|theorem| format!("\n  And.intro «{}» <|", theorem.name)).collect();
            serde_json::json!({ "name": family.name, "statement": statements, "proof": proofs })
        };
        let with_an_end = self.families.iter().filter(|family| family.induction.is_none());
        let families = value(&with_an_end.map(gathered).collect::<Vec<_>>());

        let certificate = |digest: &str| entries.iter().find(|entry| entry.digest == digest)?.decomposition().ok();
        let mut spectra = Vec::new();
        for own in &self.collection.inductions {
            spectra.push(induction::theorem(&own.name, &own.proved, &certificate, &names, checker)?);
        }
        let rule = if spectra.is_empty() { "" } else { self.templates.source("designs/induction.lean") };
        self.render(
            "designs/certificates.lean",
            [
                ("checker", format!("{checker}{rule}").into()),
                ("theorems", value(&theorems)),
                ("gathered", families),
                ("spectra", value(&spectra)),
            ],
        )
    }
}
