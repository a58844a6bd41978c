//! LaTeX's mathematics in the spellings that the converter knows.

use crate::latex::syntax::{command, group};

const COMMANDS: [(&str, &str); 21] = [
    ("mbox", "\\text"),
    ("hbox", "\\text"),
    ("textsc", "\\text"),
    ("textsl", "\\textit"),
    ("mathds", "\\mathbb"),
    ("mathbbm", "\\mathbb"),
    ("hdots", "\\ldots"),
    ("idotsint", "\\int\\cdots\\int"),
    ("slash", "/"),
    ("qed", "\\square"),
    ("ensuremath", ""),
    ("xspace", ""),
    ("qedhere", ""),
    ("shoveleft", ""),
    ("shoveright", ""),
    ("lefteqn", ""),
    ("protect", ""),
    ("hfill", ""),
    ("notag", ""),
    ("nonumber", ""),
    ("allowdisplaybreaks", ""),
];
const ENVIRONMENTS: [(&str, &str); 2] = [("split", "aligned"), ("multlined", "gathered")];

pub fn respelt(tex: &str) -> String {
    let mut rest = tex;
    let mut spelt = String::with_capacity(tex.len());
    while let Some((before, after)) = rest.split_once('\\') {
        spelt += before;
        rest = after;
        match command(&mut rest) {
            edge @ ("begin" | "end") => {
                let name = group(&mut rest).unwrap_or_default();
                let name = ENVIRONMENTS.iter().find(|(old, _)| *old == name).map_or(name, |(_, new)| new);
                spelt += &format!("\\{edge}{{{name}}}");
                if edge == "begin" && matches!(name, "array" | "aligned" | "gathered" | "alignedat") {
                    for place in ["[t]", "[b]", "[c]"].iter() {
                        rest = rest.strip_prefix(place).unwrap_or(rest);
                    }
                }
                if edge == "begin" && name == "array" {
                    spelt += &format!("{{{}}}", columns(group(&mut rest).unwrap_or_default()));
                }
            }
            // The converter would let the inner font replace the bold one.
            "boldsymbol" | "bm" if rest.trim_start_matches(['{', ' ']).starts_with("\\math") => spelt += "\\pmb ",
            // Room between lines is the style sheet's affair.
            "vspace" => {
                rest = rest.trim_start_matches('*');
                group(&mut rest);
            }
            "noalign" if ["{\\v", "{\\smallskip", "{\\medskip"].iter().any(|start| rest.starts_with(start)) => {
                group(&mut rest);
            }
            name => match COMMANDS.iter().find(|(old, _)| *old == name) {
                Some((_, new)) => spelt.extend([new, " "]),
                None => spelt.extend(["\\", name]),
            },
        }
    }
    spelt + rest
}

/// An array's columns, with `*{3}{c}` written out and without the spacing of `@{\,}`.
fn columns(mut rest: &str) -> String {
    const MOST: usize = 100;
    let mut spelt = String::new();
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        let mut ahead = rest;
        match (next, group(&mut ahead)) {
            ('@', Some(between)) if is_space(between) => rest = ahead,
            ('*', Some(count)) if let Some(count) = count.trim().parse().ok().filter(|&count| count < MOST) => {
                let repeated = group(&mut ahead).unwrap_or_default();
                spelt +=
                    &if repeated.contains('*') { repeated.to_owned() + "*" } else { columns(repeated).repeat(count) };
                rest = ahead;
            }
            _ => spelt.push(next),
        }
    }
    spelt
}

fn is_space(tex: &str) -> bool {
    let starts = ["\\,", "\\;", "\\:", "\\!", "\\ ", "~", "\\quad", "\\qquad", "\\hspace", "\\hskip", "{}"];
    tex.trim().is_empty() || starts.iter().any(|start| tex.starts_with(start))
}
