//! Draws a PDF's pages, and keeps only where each character lands.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro_interpret::font::{Glyph as Drawn, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::{Affine, BezPath, Rect};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, interpret_page,
};

use super::furniture::Margins;
use super::layout::{Glyph, Page};

pub const HIDDEN_TEXT: &str = "its text is a hidden layer, as in a scan; that was read, but the picture may differ";
/// A font's own units, to its size.
const UNITS: f64 = 1000.0;

/// An error is the reason, in words.
pub fn pages(bytes: Vec<u8>) -> Result<Vec<Page>, String> {
    let pdf = Pdf::new(bytes).map_err(|cause| {
        if matches!(cause, LoadPdfError::Decryption(_)) { "it is encrypted" } else { "it is damaged" }
    })?;
    let cache = InterpreterCache::new();
    let mut margins = Margins::default();
    let has_warned = Arc::new(AtomicBool::new(false));
    let sink = has_warned.clone();
    let settings = InterpreterSettings {
        warning_sink: Arc::new(move |_| sink.store(true, Ordering::Relaxed)),
        ..InterpreterSettings::default()
    };
    let mut pages = Vec::new();
    for page in pdf.pages().iter() {
        let mut collector = Collector::default();
        let (width, height) = page.render_dimensions();
        let mut context = Context::new(
            Affine::IDENTITY,
            Rect::new(0.0, 0.0, width.into(), height.into()),
            &cache,
            pdf.xref(),
            settings.clone(),
        );
        interpret_page(page, &mut context, &mut collector);
        let illegible = collector
            .glyphs
            .iter()
            .filter(|glyph| glyph.text.chars().all(|c| c.is_control() || c == '\u{FFFD}'))
            .count();
        let is_bare = collector.glyphs.len() < 10;
        let faults = [
            (collector.has_hidden_text, HIDDEN_TEXT),
            (has_warned.swap(false, Ordering::Relaxed), "it is damaged, or has a font that cannot be decoded"),
            (4 * illegible > collector.glyphs.len(), "some of its text cannot be decoded"),
            (is_bare && collector.images > 0, "it has a picture and no text; is it scanned?"),
            (is_bare && collector.paths > 100, "it has drawings and no text"),
            (is_bare && page.page_stream().is_none() && page.raw().contains_key(b"Contents"), "it is damaged"),
        ];
        margins.drop_line_numbers(&mut collector.glyphs);
        let fault = faults.into_iter().find(|&(holds, _)| holds).map(|(_, fault)| fault);
        pages.push(Page::new(&collector.glyphs, &collector.slanted, fault));
    }
    if pages.iter().all(Page::is_empty) {
        Err("it has no text, so it may be scanned or damaged".into())
    } else {
        Ok(pages)
    }
}

#[derive(Default)]
struct Collector {
    glyphs: Vec<Glyph>,
    /// Those of a watermark: huge, or at an angle.
    slanted: Vec<Glyph>,
    has_hidden_text: bool,
    images: usize,
    paths: usize,
}

impl Device<'_> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, properties: DrawProps<'_>, mode: &DrawMode) {
        self.has_hidden_text |= matches!(mode, DrawMode::Invisible);
        for drawn in run.glyphs().iter() {
            let [a, b, c, d, x, y] = (properties.transform * drawn.transform()).as_coeffs();
            let (advance, is_bitmap) = match &**drawn {
                Drawn::Outline(glyph) => (glyph.advance_width(), false),
                Drawn::Type3(glyph) => (glyph.advance_width(), true),
            };
            let text = match drawn.as_unicode() {
                Some(BfString::Char(character)) => character.into(),
                Some(BfString::String(text)) => text,
                // TeX's bitmap fonts have no names for their glyphs, and have letters and digits where ASCII does.
                None => char::from_u32(drawn.char_code())
                    .filter(|c| is_bitmap && c.is_ascii_graphic())
                    .unwrap_or('\u{FFFD}')
                    .into(),
            };
            // Measuring along the glyph's own baseline turns a rotated page back.
            let scale = a.hypot(b);
            let cosine = a / scale;
            let sine = b / scale;
            let glyph = Glyph {
                x: x * cosine + y * sine,
                y: y * cosine - x * sine,
                width: f64::from(advance.unwrap_or(500.0)) * scale,
                size: UNITS * (d * cosine - c * sine).abs(),
                text,
            };
            // Text that is filled and stroked is drawn twice.
            let is_again = matches!(mode, DrawMode::Stroke(_))
                && self
                    .glyphs
                    .iter()
                    .rev()
                    .take(run.glyphs().len())
                    .any(|other| (other.x, other.y) == (glyph.x, glyph.y));
            if (glyph.x + glyph.y + glyph.size).is_finite() && glyph.size > 0.0 && !is_again {
                if (cosine * sine).abs() > 0.1 || glyph.size > 40.0 { &mut self.slanted } else { &mut self.glyphs }
                    .push(glyph);
            }
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {
        self.paths += 1;
    }

    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {
        self.images += 1;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
