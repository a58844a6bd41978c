//! What a block means by its place or its attributes: theorems, callouts, figures and captions.

use super::attributes::Attributes;
use super::parser::Parser;
use super::tree::{Kind, Node, THEOREMS, prefix};

const CALLOUTS: [&str; 5] = ["Note", "Tip", "Warning", "Important", "Caution"];

/// The node that `::: {attributes}` opens.
pub fn open(mut attributes: Attributes, line: usize, parser: &mut Parser) -> Node {
    let id = attributes.id.clone().unwrap_or_default();
    let by_class = THEOREMS.iter().find(|theorem| attributes.take_class(theorem.name));
    let theorem = by_class.or_else(|| THEOREMS.iter().find(|theorem| theorem.prefix == prefix(&id)));
    let callout = CALLOUTS.iter().find(|name| attributes.take_class(&format!("callout-{name}")));
    let kind = match theorem {
        _ if attributes.take_class("proof") => Kind::Proof,
        Some(theorem) => Kind::Theorem(theorem),
        None if callout.is_some() || attributes.take_class("callout") => Kind::Callout,
        None if attributes.id.take_if(|id| id == "refs").is_some() => Kind::References,
        None if attributes.take_class("center") || attributes.take_value("align").is_some_and(|to| to == "center") => {
            Kind::Center
        }
        None if attributes.take_class("quote") => Kind::Quote,
        None if attributes.take_class("figure") || prefix(&id) == "fig" => Kind::Figure,
        None if attributes.take_class("table") => Kind::Group,
        None => visibility(&mut attributes).unwrap_or(Kind::Group),
    };
    let mut node = Node::new(kind, line);
    if matches!(node.kind, Kind::Theorem(_) | Kind::Proof | Kind::Callout) {
        let name = ["name", "title", "data-title", "text"].iter().find_map(|key| attributes.take_value(key));
        node.children.extend(name.map(|name| Node::around(Kind::Caption, parser.inline(&name, line))));
        // A callout with no title is named by its kind, unless a heading follows.
        node.number = callout.map(|name| (*name).to_owned());
    }
    Node { id: attributes.finish(line, &mut parser.ignored), ..node }
}

/// Quarto's conditional content.
pub fn visibility(attributes: &mut Attributes) -> Option<Kind> {
    if attributes.take_class("hidden") {
        return Some(Kind::Only { in_print: false, on_web: false });
    }
    let is_shown = attributes.take_class("content-visible");
    if !is_shown && !attributes.take_class("content-hidden") {
        return None;
    }
    let when = attributes.take_value("when-format");
    let unless = attributes.take_value("unless-format");
    let shows = |names: &[&str]| {
        let is_this = |format: &String| names.iter().any(|name| format.starts_with(name));
        is_shown == (when.as_ref().is_none_or(is_this) && !unless.as_ref().is_some_and(is_this))
    };
    Some(Kind::Only { in_print: shows(&["pdf", "latex"]), on_web: shows(&["html"]) })
}

/// Completes a division. In one for a figure or a table, the last paragraph is the caption.
pub fn close(mut node: Node) -> Node {
    let is_table = node.kind == Kind::Group && prefix(node.id.as_deref().unwrap_or_default()) == "tbl";
    let is_text =
        |last: &mut Node| last.kind == Kind::Paragraph && !last.holds(&|node| matches!(node.kind, Kind::Image(_)));
    if (is_table || node.kind == Kind::Figure)
        && node.children.len() > 1
        && node.caption().is_none()
        && let Some(text) = node.children.pop_if(is_text)
    {
        node.children.push(Node { kind: Kind::Caption, ..text });
    }
    match node.kind {
        Kind::Figure => {
            node.children
                .iter_mut()
                .filter(|child| child.kind == Kind::Figure)
                .for_each(|child| child.kind = Kind::Panel);
            let caption = take_caption(&mut node).unwrap_or_else(|| Node::new(Kind::Caption, node.line));
            node.children.push(caption);
            super::raw::draw_figure(&mut node);
        }
        Kind::Group if node.caption().is_some() && node.children.iter().any(is_bare_table) => {
            let id = node.id.take().or_else(|| take_label(&mut node));
            let caption = take_caption(&mut node);
            let table = node.children.iter_mut().find(|child| is_bare_table(child)).expect("there is one");
            table.id = id;
            table.children.extend(caption);
        }
        Kind::Callout => {
            let number = node.number.take();
            let name = if node.caption().is_none() { number } else { None };
            node.children.splice(..0, name.map(|name| Node::around(Kind::Caption, vec![Node::text(name)])));
        }
        _ => {}
    }
    node
}

fn take_caption(node: &mut Node) -> Option<Node> {
    let position = node.children.iter().position(|child| child.kind == Kind::Caption)?;
    Some(node.children.remove(position))
}

/// The name in the first `\label` of a node's caption or paragraphs.
pub fn take_label(node: &mut Node) -> Option<String> {
    let texts = node.children.iter_mut().filter(|child| matches!(child.kind, Kind::Caption | Kind::Paragraph));
    texts
        .flat_map(|text| &mut text.children)
        .filter(|label| label.kind == Kind::Group && label.children.is_empty())
        .find_map(|label| label.id.take())
}

/// A paragraph that begins as `lines` spells a table's caption.
pub fn is_caption(node: &Node) -> bool {
    node.kind == Kind::Paragraph
        && matches!(node.children.first(), Some(Node { kind: Kind::Text(text), .. }) if text.starts_with("Table:"))
}

fn is_bare_table(node: &Node) -> bool {
    matches!(node.kind, Kind::Table { .. }) && node.caption().is_none()
}

fn give_caption(table: &mut Node, mut paragraph: Node) {
    if let Kind::Text(text) = &mut paragraph.children[0].kind {
        *text = text["Table:".len()..].trim_start().to_owned();
    }
    table.id = paragraph.id.take();
    table.children.push(Node { kind: Kind::Caption, ..paragraph });
}

/// Adds a finished node to its parent.
pub fn append(parent: &mut Node, mut node: Node) {
    let names_parent =
        matches!(parent.kind, Kind::Theorem(_) | Kind::Proof | Kind::Callout) && parent.children.is_empty();
    if let Some(table) = parent.children.last_mut().filter(|last| is_bare_table(last) && is_caption(&node)) {
        return give_caption(table, node);
    }
    if let Some(caption) = parent.children.pop_if(|last| is_caption(last) && is_bare_table(&node)) {
        give_caption(&mut node, caption);
    }
    if node.kind == Kind::Paragraph {
        while node.children.pop_if(|last| last.is_blank()).is_some() {}
    }
    match (&node.kind, &mut node.children[..]) {
        (Kind::Paragraph, []) => return,
        (Kind::Heading(_), _) if names_parent => node.kind = Kind::Caption,
        (Kind::Paragraph, [image @ Node { kind: Kind::Image(_), .. }])
            if !image.children.is_empty() || prefix(image.id.as_deref().unwrap_or_default()) == "fig" =>
        {
            let caption = Node::around(Kind::Caption, std::mem::take(&mut image.children));
            node.id = image.id.take();
            node.kind = Kind::Figure;
            node.children.push(caption);
        }
        _ => {}
    }
    parent.children.push(node);
}
