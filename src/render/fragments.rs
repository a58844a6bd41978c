//! The LaTeX files of `paper/generated/`.

use rayon::prelude::*;
use tera::Value;

use super::facts::CertificateFacts;
use super::renderer::value;
use super::{Renderer, matrix, plot};
use crate::markdown::Document;
use crate::project::Entry;
use crate::render::fragment::Fragment;
use crate::support::error::{Error, Result};
use crate::support::files::Tree;

impl Renderer<'_> {
    /// Everything for `paper/generated/`. `document` is the Markdown paper, if that is the paper.
    pub fn generated(&self, document: Option<&Document>) -> Result<Tree> {
        let mut fragments = vec![Fragment::Table, Fragment::Plot, Fragment::Verifier];
        fragments.extend(
            self.appendices.iter().flat_map(|&position| [Fragment::Matrices(position), Fragment::Cycles(position)]),
        );
        fragments.extend(
            document.iter().flat_map(|document| &document.inserts).map(|key| Fragment::of_key(key, self.collection)),
        );
        fragments.sort_unstable();
        fragments.dedup();

        let rendered: Vec<_> = fragments
            .par_iter()
            .map(|&fragment| Ok((fragment.key(self.collection) + ".tex", self.fragment(fragment)?.into_bytes())))
            .collect();
        let mut tree = rendered.into_iter().collect::<Result<Tree>>()?;
        for name in ["facts.tex"].into_iter().chain(self.templates.additions()) {
            if tree.insert(name.to_owned(), self.render(name, [])?.into_bytes()).is_some() {
                return Err(Error::invalid(format!("templates/{name} has the name of a generated file; rename it")));
            }
        }
        if let Some(document) = document {
            tree.insert("paper.tex".into(), self.paper_latex(document)?.into_bytes());
            tree.extend(document.renamed_images());
        }
        let uses = |command: &str| {
            Value::from(tree.values().any(|bytes| memchr::memmem::find(bytes, command.as_bytes()).is_some()))
        };
        let scripts = [("has_greek", uses("\\CfiveGreek{")), ("has_cyrillic", uses("\\CfiveCyrillic{"))];
        tree.insert("preamble.tex".into(), self.render("preamble.tex", scripts)?.into_bytes());
        Ok(tree)
    }

    pub fn fragment(&self, fragment: Fragment) -> Result<String> {
        let facts = |position| ("certificate", value(&CertificateFacts::of(self.entry(position))));
        match fragment {
            Fragment::Table => self.render("table.tex", [("widest", self.widest_entries())]),
            Fragment::Plot => self.render("plot.tex", [("plot", value(&plot::plot(self.collection)))]),
            Fragment::Verifier => self.render("verifier.tex", [("verifier", self.verifier().into())]),
            Fragment::Matrices(position) => self.render(
                "matrices.tex",
                [facts(position), ("blocks", value(&matrix::for_pages(&*self.entry(position).certificate()?)))],
            ),
            Fragment::Cycles(position) => {
                let lines = self.entry(position).certificate()?.numbered_lines();
                let line_width = lines.iter().map(String::len).max();
                self.render(
                    "cycles.tex",
                    [facts(position), ("line_width", value(&line_width)), ("lines", value(&lines))],
                )
            }
        }
    }

    /// A whole document around some fragments.
    pub fn standalone(&self, body: &str) -> Result<String> {
        self.render("standalone.tex", [("body", Value::safe_string(body))])
    }

    fn entry(&self, position: usize) -> &Entry {
        &self.collection.entries[position]
    }

    /// The certificates that are widest in the table's first and last column, for TeX to measure.
    fn widest_entries(&self) -> Value {
        let widest = |numbers: fn(&Entry) -> [u64; 3]| {
            let digits = |entry: &&Entry| numbers(entry).map(|number| number.to_string().len()).iter().sum::<usize>();
            self.collection.entries.iter().max_by_key(digits).map(CertificateFacts::of)
        };
        value(&[widest(|entry| entry.triple().sizes()), widest(|entry| entry.singletons)])
    }
}
