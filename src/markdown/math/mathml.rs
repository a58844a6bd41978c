//! Sets TeX as MathML, by KaTeX's port, within the part of MathML that every browser shows.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use katex::dom_tree::HtmlDomNode;
use katex::mathml_tree::{MathDomNode, MathNode};
use katex::tree::VirtualNode;
use katex::types::{StrictMode, StrictSetting};
use katex::{KatexContext, OutputFormat, Settings};

use super::display::{Display, Layout, Part, Row, Tag};
use super::spelling::respelt;
use crate::support::escape;

/// The converter calls itself for each level of a formula, so these bound its stack.
const LONGEST: usize = 8000;
const DEEPEST: i32 = 60;
pub const STACK: usize = 128 << 20;

static CONTEXT: LazyLock<KatexContext> = LazyLock::new(KatexContext::default);

/// Browsers ignore `mathvariant`, so each letter is replaced. These are where Unicode has `A` and `0` in each style.
const ALPHABETS: [(&str, u32, Option<u32>); 11] = [
    ("bold", 0x1D400, Some(0x1D7CE)),
    ("italic", 0x1D434, None),
    ("bold-italic", 0x1D468, Some(0x1D7CE)),
    ("script", 0x1D49C, None),
    ("fraktur", 0x1D504, None),
    ("double-struck", 0x1D538, Some(0x1D7D8)),
    ("sans-serif", 0x1D5A0, Some(0x1D7E2)),
    ("bold-sans-serif", 0x1D5D4, Some(0x1D7EC)),
    ("sans-serif-italic", 0x1D608, Some(0x1D7E2)),
    ("sans-serif-bold-italic", 0x1D63C, Some(0x1D7EC)),
    ("monospace", 0x1D670, Some(0x1D7F6)),
];
/// Unicode had these before the others.
const EARLY_LETTERS: [(&str, &str, &str); 4] = [
    ("italic", "h", "ℎ"),
    ("script", "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"),
    ("fraktur", "CHIRZ", "ℭℌℑℜℨ"),
    ("double-struck", "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
];

pub fn inline(tex: &str) -> Result<String, String> {
    Ok(format!("<math>{}</math>", convert(tex, false)?))
}

pub fn display(display: &Display) -> Result<String, String> {
    let mut html = String::new();
    let is_same_table = |first: &Part, second: &Part| matches!((first, second), (Part::Row(first), Part::Row(second)) if first.layout == second.layout);
    for parts in display.parts.chunk_by(is_same_table) {
        let rows: Vec<&Row> =
            parts.iter().filter_map(|part| if let Part::Row(row) = part { Some(row) } else { None }).collect();
        html += &match (parts, &rows[..]) {
            ([Part::Text(text)], _) => format!("<span class=\"intertext\">{}</span>", words(text)?),
            (_, [Row { cells, tag: None, .. }]) if cells.len() == 1 => {
                format!("<math display=\"block\">{}</math>", convert(&cells[0], true)?)
            }
            _ => table(&rows)?,
        };
    }
    Ok(html)
}

/// Text with formulas in it, which can break into lines.
pub fn words(tex: &str) -> Result<String, String> {
    let is_plain = |piece: &str| !piece.contains(['\\', '{', '}', '~', '`']) && !piece.contains("--");
    if !tex.split('$').step_by(2).all(is_plain) {
        return inline(&format!("\\text{{{tex}}}"));
    }
    let piece = |(at, piece): (usize, &str)| if at % 2 == 0 { Ok(escape::html(piece)) } else { inline(piece) };
    tex.split('$').enumerate().map(piece).collect()
}

impl Tag {
    pub fn printed(&self) -> String {
        if self.has_brackets { format!("({})", self.text) } else { self.text.clone() }
    }
}

/// The two empty columns centre the formula, and push its numbers to the margin.
fn table(rows: &[&Row]) -> Result<String, String> {
    const GAP: &str = "<mtd class=\"gap\"></mtd>";
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or_default();
    let mut html = String::from("<math display=\"block\"><mtable class=\"rows\" displaystyle=\"true\">");
    for row in rows {
        html.extend(["<mtr>", GAP]);
        for column in 0..width {
            // An empty group gives a sign at the edge of its cell the space of one between two things.
            let (class, before, after) = match (row.layout, column) {
                (Layout::Aligned | Layout::Eqnarray, 0) => ("right", "", ""),
                (Layout::Eqnarray, 1) => ("center", "{}", "{}"),
                (Layout::Eqnarray, _) => ("left", "", ""),
                (Layout::Aligned, _) if column % 2 == 1 => ("left", "{}", ""),
                (Layout::Aligned, _) => ("right apart", "", ""),
                (Layout::Single | Layout::Centred, _) => ("center", "", ""),
            };
            let cell = row.cells.get(column).map_or("", String::as_str);
            html += &format!("<mtd class=\"{class}\">{}</mtd>", convert(&format!("{before}{cell} {after}"), true)?);
        }
        let tag = row.tag.as_ref().map(|tag| convert(&format!("\\text{{{}}}", tag.printed()), false)).transpose()?;
        html += &format!("{GAP}<mtd class=\"tag right\">{}</mtd></mtr>", tag.unwrap_or_default());
    }
    Ok(html + "</mtable></math>")
}

/// What goes inside a `math` element.
fn convert(tex: &str, is_display: bool) -> Result<String, String> {
    let mut depths = tex.bytes().scan(0, |depth, byte| {
        *depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        Some(*depth)
    });
    if tex.len() > LONGEST || depths.any(|depth| depth > DEEPEST) {
        return Err("it is too long or too deeply nested".into());
    }
    let settings = Settings {
        display_mode: is_display,
        output: OutputFormat::Mathml,
        throw_on_error: true,
        strict: StrictSetting::Mode(StrictMode::Ignore),
        ..Settings::default()
    };
    let tree = katex::render_to_dom_tree(&CONTEXT, &respelt(tex), &settings).map_err(|error| {
        let message = error.kind.to_string();
        message.split_whitespace().collect::<Vec<_>>().join(" ")
    })?;
    let mut html = String::new();
    if let Some(math) = find_math(&tree.children) {
        math.children.iter().for_each(|child| write(child, "", "", &mut html));
    }
    Ok(html)
}

fn find_math(nodes: &[HtmlDomNode]) -> Option<&MathNode> {
    nodes.iter().find_map(|node| match node {
        HtmlDomNode::MathML(math) => Some(math),
        HtmlDomNode::DomSpan(span) => find_math(&span.children),
        _ => None,
    })
}

/// `variant` is the style of the letters, and `alignment` that of a table's columns or of this cell.
fn write(node: &MathDomNode, variant: &str, alignment: &str, html: &mut String) {
    let element = match node {
        MathDomNode::Math(element) => element,
        MathDomNode::Text(text) => {
            return *html += &escape::html(&text.text.chars().map(|c| styled(c, variant)).collect::<String>());
        }
        MathDomNode::Space(space) => return *html += &space.to_markup().unwrap_or_default(),
        MathDomNode::Fragment(fragment) => {
            return fragment.children.iter().for_each(|child| write(child, variant, alignment, html));
        }
    };
    // In order, so that a build always gives the same bytes.
    let mut attributes: BTreeMap<&str, &str> =
        element.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    let variant = attributes.get("mathvariant").copied().unwrap_or(variant);
    attributes.retain(|&name, &mut value| name != "mathvariant" || value == "normal");
    let name = match element.node_type.as_ref() {
        "annotation" => return,
        "semantics" => return element.children.iter().for_each(|child| write(child, variant, "", html)),
        // The style sheet draws these by their `notation`.
        "menclose" => "mrow",
        name => name,
    };
    let columns = if name == "mtable" { attributes.remove("columnalign").unwrap_or_default() } else { alignment };
    if name == "mtd" && !alignment.is_empty() {
        attributes.insert("class", alignment);
    }
    html.extend(["<", name]);
    attributes.iter().for_each(|(name, value)| *html += &format!(" {name}=\"{}\"", escape::html(value)));
    html.push('>');
    let mut of_cells = columns.split_whitespace().cycle();
    for child in &element.children {
        let alignment = match name {
            "mtable" => columns,
            "mtr" => of_cells.next().unwrap_or_default(),
            _ => "",
        };
        write(child, variant, alignment, html);
    }
    html.extend(["</", name, ">"]);
}

fn styled(letter: char, variant: &str) -> char {
    let Some(&(_, capitals, digits)) = ALPHABETS.iter().find(|(name, ..)| *name == variant) else { return letter };
    let early = EARLY_LETTERS.iter().filter(|(name, ..)| *name == variant);
    let early =
        early.flat_map(|(_, plain, styled)| plain.chars().zip(styled.chars())).find(|&(plain, _)| plain == letter);
    let after = |first: char| u32::from(letter) - u32::from(first);
    let code = match (letter, variant) {
        ('A'..='Z', _) => Some(capitals + after('A')),
        ('a'..='z', _) => Some(capitals + 26 + after('a')),
        ('0'..='9', _) => digits.map(|zero| zero + after('0')),
        ('Α'..='Ω', "bold" | "bold-italic") => Some(0x1D6A8 + after('Α')),
        ('α'..='ω', "bold" | "bold-italic") => Some(0x1D736 + after('α')),
        _ => None,
    };
    early.map(|(_, styled)| styled).or(code.and_then(char::from_u32)).unwrap_or(letter)
}
