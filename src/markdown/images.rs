//! Images: their sizes, and their files in each edition.

use std::path::Path;

use super::attributes::Attributes;
use super::inputs::Sources;
use crate::support::checksum::sha256;
use crate::support::encoding::with_lf;
use crate::support::files::{self, Tree};

#[derive(Clone, Default, PartialEq)]
pub struct Image {
    /// After `find`, the path from `paper/` of the file for print.
    pub source: String,
    /// The file for the web.
    pub web_source: String,
    pub title: String,
    pub description: String,
    pub width: Option<Length>,
    pub height: Option<Length>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Length(f64, &'static str);

impl Length {
    fn parse(text: &str) -> Option<Self> {
        let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        let length = match unit {
            "" => Self(number.parse().ok()?, "px"),
            "\\textwidth" | "\\linewidth" => Self(100.0 * number.parse().unwrap_or(1.0), "%"),
            _ => Self(
                number.parse().ok()?,
                ["%", "px", "cm", "mm", "in", "pt", "em"].into_iter().find(|&known| known == unit)?,
            ),
        };
        (length.0 > 0.0 && length.0 < if matches!(length.1, "cm" | "in") { 100.0 } else { 1500.0 }).then_some(length)
    }

    /// A percentage is of `whole`.
    pub fn latex(self, whole: &str) -> String {
        match self {
            Self(percent, "%") => format!("{:.2}{whole}", percent / 100.0),
            Self(pixels, "px") => format!("{:.1}bp", 0.75 * pixels),
            Self(number, unit) => format!("{number}{unit}"),
        }
    }

    pub fn css(self) -> String {
        format!("{}{}", self.0, self.1)
    }
}

impl Image {
    pub fn take(&mut self, attributes: &mut Attributes) -> Result<(), String> {
        for (key, size) in [("width", &mut self.width), ("height", &mut self.height)] {
            if let Some(text) = attributes.take_value(key).filter(|text| text != "auto") {
                *size =
                    Some(Length::parse(&text).ok_or_else(|| format!("{key} must be a length, such as 60% or 3cm"))?);
            }
        }
        self.description = ["fig-alt", "alt"].iter().find_map(|key| attributes.take_value(key)).unwrap_or_default();
        attributes.pairs.retain(|(key, value)| key != "fig-align" || value != "center");
        Ok(())
    }

    /// Print needs a PNG, a JPEG or a PDF. The web takes an SVG of the same name in place of a PDF.
    pub fn find(&mut self, sources: Sources, used: &mut Tree) -> Result<(), String> {
        let name = percent_encoding::percent_decode_str(&self.source).decode_utf8_lossy().into_owned();
        let with = |ending: &str| sources.find(&Path::new(&name).with_extension(ending).to_string_lossy());
        let named = sources.find(&name).or_else(|| {
            if files::extension(&name).is_empty() { ["pdf", "png", "jpg"].into_iter().find_map(with) } else { None }
        });
        let named = named.ok_or_else(|| format!("the image `{name}` is not a file under paper/"))?;
        (self.source, self.web_source) = match files::extension(&named).as_str() {
            "png" | "jpg" | "jpeg" => (named.clone(), named),
            "pdf" => (named.clone(), with("svg").or_else(|| with("png")).unwrap_or(named)),
            "svg" | "gif" | "webp" => {
                let print = ["pdf", "png", "jpg"].into_iter().find_map(with);
                (
                    print.ok_or_else(|| {
                        format!("TeX cannot show `{name}`; put a PDF or a PNG of the same name beside it")
                    })?,
                    named,
                )
            }
            _ => return Err(format!("the image `{name}` must be a PNG, a JPEG or a PDF")),
        };
        for name in [&self.source, &self.web_source] {
            let bytes = sources.files.published(name).map_err(|error| error.to_string())?;
            used.insert(name.clone(), with_lf(bytes).into_owned());
        }
        Ok(())
    }

    pub fn print_path(&self) -> String {
        renamed(&self.source).map_or_else(|| self.source.clone(), |name| format!("generated/{name}"))
    }

    pub fn web_path(&self) -> String {
        web_path(&self.web_source)
    }
}

/// The checksum keeps apart names that differ only in what was replaced.
pub fn renamed(name: &str) -> Option<String> {
    let portable = files::portable(name);
    (portable != name).then(|| format!("images/{}-{}", &sha256(name)[..8], portable.replace('/', "_")))
}

pub fn web_path(name: &str) -> String {
    renamed(name).unwrap_or_else(|| format!("images/{name}"))
}

/// Where the site has a file that the text links to.
pub fn linked_path(name: &str) -> String {
    web_path(name).replacen("images/", "files/", 1)
}
