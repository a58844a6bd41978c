//! What a block means by its place or its attributes: theorems, figures and captions.

use super::attributes::Attributes;
use super::tree::{Kind, Node, THEOREMS};

/// The node that `::: {attributes}` opens. `parse` reads a name, which may hold math or a citation.
pub fn open(mut attributes: Attributes, line: usize, parse: impl FnOnce(&str) -> Vec<Node>) -> Result<Node, String> {
    let prefix = attributes.id.as_deref().and_then(|id| id.split_once('-')).map(|(prefix, _)| prefix.to_owned());
    let theorem = THEOREMS.iter().find(|theorem| {
        attributes.take_class(&theorem.name.to_lowercase()) || prefix.as_deref() == Some(theorem.prefix)
    });
    let kind = match theorem {
        Some(theorem) => Kind::Theorem(theorem),
        None if attributes.take_class("proof") => Kind::Proof,
        None if attributes.id.take_if(|id| id == "refs").is_some() => Kind::References,
        None => {
            return Err("unknown ::: block; write ::: {#thm-name}, ::: {.lemma}, ::: {.proof} or ::: {#refs}".into());
        }
    };
    let name = attributes
        .take_value("name")
        .map(|name| parse(&name).into_iter().flat_map(|paragraph| paragraph.children).collect());
    let children = name.map(|name| Node::around(Kind::Caption, name)).into_iter().collect();
    Ok(Node { id: attributes.finish()?, children, ..Node::new(kind, line) })
}

/// A paragraph that begins as Pandoc's table captions do.
pub fn is_caption(node: &Node) -> bool {
    node.kind == Kind::Paragraph
        && matches!(node.children.first(), Some(Node { kind: Kind::Text(text), .. }) if caption_text(text).is_some())
}

fn caption_text(text: &str) -> Option<&str> {
    text.strip_prefix(": ").or_else(|| text.strip_prefix("Table: "))
}

/// Adds a finished node to its parent.
pub fn append(parent: &mut Node, mut node: Node) {
    let names_parent = matches!(parent.kind, Kind::Theorem(_) | Kind::Proof) && parent.children.is_empty();
    let table =
        parent.children.last_mut().filter(|last| matches!(last.kind, Kind::Table(_)) && last.caption().is_none());
    if let Some(table) = table.filter(|_| is_caption(&node)) {
        if let Kind::Text(text) = &mut node.children[0].kind {
            *text = caption_text(text).unwrap_or_default().to_owned();
        }
        table.id = node.id.take();
        return table.children.push(Node { kind: Kind::Caption, ..node });
    }
    match (&node.kind, &mut node.children[..]) {
        (Kind::Heading { .. }, _) if names_parent => node.kind = Kind::Caption,
        (Kind::Paragraph, [image @ Node { kind: Kind::Image { .. }, .. }]) if !image.children.is_empty() => {
            node.id = image.id.take();
            node.kind = Kind::Figure;
        }
        _ => {}
    }
    parent.children.push(node);
}
