//! Pandoc is the oracle for what a manuscript means.

use crate::harness::*;

const STRUCTURE: &str =
    "h2 h3 h4 em strong code pre del sup sub br hr a ul ol li dl dt dd blockquote table caption tr th td math";
const PANDOC: &str =
    "pandoc --from markdown+tex_math_single_backslash --to html --mathml --no-highlight --wrap none paper/paper.md";

/// The structural tags, with the attributes that carry meaning, and the words between them.
fn outline(html: &str) -> Vec<String> {
    let (mut outline, mut hidden_by) = (Vec::new(), None);
    for (tag, text) in html.split('<').skip(1).map(|piece| piece.split_once('>').unwrap()) {
        let name = tag.split(' ').next().unwrap();
        let value =
            |key: &str| tag.split_once(&format!(" {key}=\"")).map_or("", |(_, rest)| rest.split('"').next().unwrap());
        let is_note_mark = ["#fn", "#note-", "#mark-"].iter().any(|start| value("href").starts_with(start));
        if hidden_by.take_if(|closer| *closer == name).is_none() && hidden_by.is_none() {
            // What the two write in their own ways: formulas, the marks of notes, and our numbers.
            hidden_by = match name {
                "math" => Some("/math"),
                "a" if is_note_mark => Some("/a"),
                "span" if value("class") == "number" => Some("/span"),
                "b" => Some("/b"),
                _ => None,
            };
            let details = match name {
                "a" => format!("{} {}", value("href"), value("title")),
                "ol" => format!(
                    "{} {}",
                    value("type").replace('1', ""),
                    if value("start") == "1" { "" } else { value("start") }
                ),
                "th" | "td" => ["right", "center"].iter().filter(|side| tag.contains(*side)).copied().collect(),
                "math" => value("display").replace("inline", ""),
                _ => String::new(),
            };
            let is_note_sup = name == "sup" && value("id").starts_with("mark-");
            if STRUCTURE.split(' ').any(|known| known == name) && !is_note_mark && !is_note_sup {
                outline.push(format!("<{name} {}>", visible(&details)));
            }
        }
        if hidden_by.is_none() {
            outline.extend(visible(text).split_whitespace().map(str::to_owned));
        }
    }
    outline
}

#[test]
#[ignore = "needs pandoc"]
fn the_page_has_pandocs_text_and_structure() {
    for (name, manuscript) in files_below(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/pandoc")) {
        let shift = if manuscript.starts_with(b"##") { 0 } else { 1 };
        let folder = Folder::project().with("paper/paper.md", manuscript);
        folder
            .write("templates/site/index.html", "<< body >><% if footnotes %><hr><ol><< footnotes >></ol><% endif %>");
        folder.ok("build");
        let theirs =
            outline(&folder.shell(&format!("{PANDOC} --strip-comments --shift-heading-level-by {shift}")).exits(0).out);
        let ours = outline(&folder.read("dist/site/index.html"));
        assert!(theirs.len() > 50, "{name}");
        let same = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
        let from = |words: &[String]| words.iter().skip(same.saturating_sub(3)).take(12).cloned().collect::<Vec<_>>();
        assert!(ours == theirs, "{name}: we have {:?}, and Pandoc {:?}", from(&ours), from(&theirs));
    }
}
