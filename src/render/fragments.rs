//! The LaTeX files of `paper/generated/`.

use tera::Value;

use super::design::table::Table;
use super::facts::value;
use super::{Renderer, design, matrix, plot};
use crate::claim::Triple;
use crate::markdown::Document;
use crate::project::{self, Paper};
use crate::render::fragment::Fragment;
use crate::support::error::{Error, Result};
use crate::support::files::Tree;
use crate::support::parallel;

impl Renderer<'_> {
    /// Everything for `paper/generated/`. `document` is the Markdown paper, if that is the paper.
    pub fn generated(&self, document: Option<&Document>) -> Result<Tree> {
        let mut fragments = vec![Fragment::Table, Fragment::Plot, Fragment::Verifier];
        for &position in self.appendices {
            fragments.extend(Fragment::matrices(position, self.collection));
            fragments.push(Fragment::Blocks(position));
        }
        if self.collection.has_others() && !self.collection.has_five_cycles() {
            fragments.push(Fragment::Decompositions);
        }
        for family in 0..self.families.len() {
            fragments.extend([Fragment::Spectrum(family), Fragment::Reasons(family), Fragment::Spectra]);
            if self.families[family].induction.is_some() {
                fragments.push(Fragment::Proof(family));
            }
        }
        fragments.extend(document.iter().flat_map(|document| &document.inserts).map(|key| self.of_key(key)));

        let mut files: Vec<(String, Fragment)> =
            fragments.into_iter().map(|fragment| (self.key(fragment), fragment)).collect();
        files.extend(self.inputs());
        files.sort_unstable();
        files.dedup();
        let rendered =
            parallel::map(&files, |(key, fragment)| Ok((format!("{key}.tex"), self.fragment(*fragment)?.into_bytes())));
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
        let needs = [
            ("has_greek", uses("\\CfiveGreek{")),
            ("has_cyrillic", uses("\\CfiveCyrillic{")),
            ("has_drawing", uses("\\cfivedrawing{")),
        ];
        tree.insert("preamble.tex".into(), self.render("preamble.tex", needs)?.into_bytes());
        Ok(tree)
    }

    /// The fragments that the paper names, each with that name. It may do so in a macro, as `generated/#1-blocks`.
    fn inputs(&self) -> Vec<(String, Fragment)> {
        let words = self.paper.map(Paper::words).unwrap_or_default();
        let mut found = Vec::new();
        let whole =
            [Fragment::Decompositions, Fragment::OtherDecompositions].map(|fragment| (self.key(fragment), fragment));
        found.extend(
            whole
                .into_iter()
                .filter(|(key, _)| self.paper.is_some_and(|paper| paper.inputs(&format!("generated/{key}")))),
        );
        let certificates: Vec<&String> = self.collection.entries.iter().map(|entry| &entry.name).collect();
        let groups: Vec<&String> = self.groups.iter().map(|group| &group.name).collect();
        let of_certificates = ["blocks", "cycles", "matrices"].map(|kind| (kind, &certificates));
        let of_groups = ["decompositions", "graphs", "drawing"].map(|kind| (kind, &groups));
        for (kind, names) in of_certificates.into_iter().chain(of_groups) {
            let has_argument = |word: &str| matches!(word.as_bytes(), [b'#', b'1'..=b'9' | b'#', ..]);
            let has_macro = words.iter().any(|word| has_argument(word) && word.ends_with(kind));
            for &name in names {
                let key = format!("{name}-{kind}");
                if (words.contains(&key) || has_macro && words.contains(name))
                    && let Some(Ok(fragment)) = self.named(kind, name)
                {
                    found.push((key, fragment));
                }
            }
        }
        found
    }

    pub fn fragment(&self, fragment: Fragment) -> Result<String> {
        match fragment {
            Fragment::Table => self.tables(),
            Fragment::Decompositions | Fragment::OtherDecompositions | Fragment::Group(_) => {
                self.decompositions(fragment)
            }
            Fragment::Graphs(group) => {
                self.render("graphs.tex", [("graphs", self.groups[group].graphs(self.collection, &self.names).into())])
            }
            Fragment::BlockGraph(group) => self.block_graph("drawing.tex", group),
            Fragment::Spectrum(position) => self.spectrum("spectrum.tex", position),
            Fragment::Reasons(position) => self.spectrum("reasons.tex", position),
            Fragment::Proof(position) => self.proof("proof.tex", position),
            Fragment::Spectra => self.render("spectra.tex", []),
            Fragment::Plot => self.render("plot.tex", [("plot", value(&plot::plot(self.collection)))]),
            Fragment::Verifier => self.each_verifier("verifier.tex"),
            Fragment::Matrices(position) => self.matrices(position),
            Fragment::Blocks(position) => self.blocks(position),
        }
    }

    pub(super) fn spectrum(&self, template: &str, position: usize) -> Result<String> {
        self.render(template, [("family", self.spectra[position].clone())])
    }

    pub(super) fn proof(&self, template: &str, position: usize) -> Result<String> {
        let family = &self.families[position];
        if family.induction.is_none() {
            return Err(Error::invalid(format!(
                "the family `{}` has no `proof`, since its range has an end",
                family.name
            )));
        }
        self.spectrum(template, position)
    }

    /// Five-cycles have a table of their own, and that of the others continues it.
    fn tables(&self) -> Result<String> {
        let five_cycles = self.collection.entries.iter().take_while(|entry| entry.triple().is_some()).count();
        let mut latex = String::new();
        if five_cycles > 0 {
            let own = ("certificates", self.facts[..five_cycles].to_vec().into());
            latex += &self.render("table.tex", [("widest", self.widest_entries()), own])?;
        }
        if five_cycles < self.facts.len() {
            let table = value(&Table::of(self.collection, &self.names, self.shows_file_names));
            latex +=
                &self.render("designs/table.tex", [("table", table), ("is_continued", (five_cycles > 0).into())])?;
        }
        Ok(latex)
    }

    fn matrices(&self, position: usize) -> Result<String> {
        let entry = &self.collection.entries[position];
        let facts = ("certificate", self.facts[position].clone());
        let decomposition = entry.decomposition()?;
        if let Some(certificate) = decomposition.five_cycles() {
            return self.render("matrices.tex", [facts, ("blocks", value(&matrix::for_pages(certificate)))]);
        }
        let claim = &entry.summary.claim;
        let sentence = design::matrix::sentence(claim, &self.names.blocks(claim));
        let pieces = decomposition.with_blocks(design::matrix::pieces);
        self.render("designs/matrices.tex", [facts, ("sentence", sentence.into()), ("pieces", value(&pieces))])
    }

    /// A whole document around some fragments.
    pub fn standalone(&self, body: &str) -> Result<String> {
        self.render("standalone.tex", [("body", Value::safe_string(body))])
    }

    /// The certificates that are widest in the table's first and last column, for TeX to measure.
    fn widest_entries(&self) -> Value {
        let widest = |numbers: fn((Triple, [u64; 3])) -> [u64; 3]| {
            let digits = |entry: &project::Entry| {
                entry
                    .summary
                    .five_cycles
                    .into_iter()
                    .flat_map(numbers)
                    .map(|number| number.to_string().len())
                    .sum::<usize>()
            };
            self.collection
                .entries
                .iter()
                .zip(&self.facts)
                .max_by_key(|(entry, _)| digits(entry))
                .map(|(_, facts)| facts.clone())
        };
        [widest(|(triple, _)| triple.sizes()), widest(|(_, singletons)| singletons)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .into()
    }
}
