//! Shortcodes that stand on a line of their own.

use super::parse::Parser;
use super::tree::{Kind, Node};
use crate::fragment::Fragment;
use crate::graph::Triple;
use crate::wording::excerpt;

impl Parser<'_> {
    /// The nodes that a shortcode stands for.
    pub fn directive(&mut self, words: &str, line: usize) -> Result<Vec<Node>, String> {
        let (name, rest) = words.split_once(' ').unwrap_or((words, ""));
        let triple = || {
            let triple = Triple::parse(rest).map_err(|error| error.to_string())?;
            self.facts
                .has_certificate(triple)
                .then_some(triple)
                .ok_or_else(|| format!("there is no certificate for {triple}"))
        };
        let (kind, id) = match (name, rest) {
            ("table", "") => (Kind::Fragment(Fragment::Table), Some("tbl-certificates")),
            ("plot", "") => (Kind::Fragment(Fragment::Plot), Some("fig-region")),
            ("verifier", "") => (Kind::Fragment(Fragment::Verifier), None),
            ("references", "") => (Kind::References, None),
            ("pagebreak", "") => (Kind::RawLatex("\\newpage".into()), None),
            ("matrices", _) => (Kind::Fragment(Fragment::Matrices(triple()?)), None),
            ("cycles", _) => (Kind::Fragment(Fragment::Cycles(triple()?)), None),
            ("appendices", "") => return self.appendices(line),
            ("include", _) => return self.include(rest.trim_matches('"'), line),
            _ => {
                return Err(format!(
                    "unknown directive `{}`; there are table, plot, appendices, matrices R S T, cycles R S T, verifier, references, \
                     include, pagebreak, var and meta",
                    excerpt(words)
                ));
            }
        };
        Ok(vec![Node { id: id.map(str::to_owned), ..Node::new(kind, line) }])
    }

    fn appendices(&mut self, line: usize) -> Result<Vec<Node>, String> {
        if std::mem::replace(&mut self.has_appendices, true) {
            return Err("the appendices are placed twice".into());
        }
        let text = self.facts.appendices().map_err(|error| error.to_string())?;
        let mut nodes = self.parse(&text, |_| line);
        for node in &mut nodes {
            if let Kind::Heading(heading) = &mut node.kind {
                heading.is_authors = false;
            }
        }
        Ok(nodes)
    }

    /// A fault in the other file is told at this line.
    fn include(&mut self, name: &str, line: usize) -> Result<Vec<Node>, String> {
        let (found, text) = self.sources.text(name, line).map_err(|error| error.problems[0].message.clone())?;
        if self.used.contains(&found) || found == self.sources.manuscript {
            return Err(format!("`{name}` is included twice"));
        }
        self.used.push(found);
        let known = self.problems.len();
        let nodes = self.parse(&text, |_| line);
        self.problems[known..]
            .iter_mut()
            .for_each(|problem| problem.message = format!("in {name}: {}", problem.message));
        Ok(nodes)
    }
}
