//! Pandoc's attributes: `{#id .class key="value"}`. One that nobody takes is an error.

#[derive(Default, Clone)]
pub struct Attributes {
    pub id: Option<String>,
    pub classes: Vec<String>,
    pub pairs: Vec<(String, String)>,
}

impl Attributes {
    /// From the text between the braces.
    pub fn parse(text: &str) -> Self {
        let mut attributes = Self::default();
        let mut is_quoted = false;
        let ends_word = |c: char| {
            is_quoted ^= c == '"';
            c.is_whitespace() && !is_quoted
        };
        for word in text.split(ends_word).filter(|word| !word.is_empty()) {
            match (word.strip_prefix('#'), word.split_once('=')) {
                (Some(id), _) => attributes.id = Some(id.to_owned()),
                (None, Some((key, value))) => {
                    attributes.pairs.push((key.to_owned(), value.trim_matches('"').to_owned()))
                }
                (None, None) => attributes.classes.push(word.trim_start_matches('.').to_owned()),
            }
        }
        attributes
    }

    pub fn take_class(&mut self, name: &str) -> bool {
        let position = self.classes.iter().position(|class| class == name);
        position.map(|position| self.classes.remove(position)).is_some()
    }

    pub fn take_value(&mut self, key: &str) -> Option<String> {
        let position = self.pairs.iter().position(|(found, _)| found == key)?;
        Some(self.pairs.remove(position).1)
    }

    /// The id, provided that everything else has been taken.
    pub fn finish(self) -> Result<Option<String>, String> {
        if let Some(name) = self.classes.first().or(self.pairs.first().map(|(key, _)| key)) {
            return Err(format!("unknown attribute `{name}` here; for a brace as text, write \\{{"));
        }
        let is_plain = |id: &str| !id.is_empty() && id.chars().all(|c| c.is_ascii_alphanumeric() || "-_:.".contains(c));
        match self.id {
            Some(id) if !is_plain(&id) => Err(format!("the id `{id}` may hold only letters, digits and - _ : .")),
            id => Ok(id),
        }
    }
}
