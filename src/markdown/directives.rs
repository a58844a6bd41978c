//! Shortcodes that stand on a line of their own.

use super::parser::Parser;
use super::tree::{Kind, Node};
use crate::support::wording::excerpt;

impl Parser<'_> {
    /// The nodes that a shortcode stands for.
    pub fn directive(&mut self, words: &str, line: usize) -> Result<Vec<Node>, String> {
        let (name, rest) = words.split_once(' ').unwrap_or((words, ""));
        let node = match (name, rest) {
            ("references", "") => Node::new(Kind::References, line),
            ("pagebreak", "") => Node::new(Kind::RawLatex("\\newpage".into()), line),
            ("appendices", "") => return self.appendices(line),
            ("include", _) => return self.include(rest.trim_matches('"'), line),
            _ => {
                let insert = self.facts.directive(name, rest).ok_or_else(|| {
                    format!(
                        "unknown directive `{}`; there are {}, appendices, references, include, pagebreak, var and meta",
                        excerpt(words),
                        self.facts.directive_names()
                    )
                })??;
                Node { id: insert.float.map(|(_, id)| id.to_owned()), ..Node::new(Kind::Insert(insert), line) }
            }
        };
        Ok(vec![node])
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
