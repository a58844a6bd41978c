//! Takes the text out of a PDF. That is done in a process of its own, since a damaged file can make
//! the library panic, overflow its stack or loop.

use std::io::{self, Read, Seek};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use pdf_extract::{Document, MediaBox, OutputDev, OutputError, Transform};

use super::layout::{Glyph, Page};

/// The hidden command by which c5cert runs `print_pages`.
pub const SUBCOMMAND: &str = "pdf-pages";
const MAX_BYTES: u64 = 256 << 20;
const BASE_TIME: Duration = Duration::from_secs(20);
const BYTES_A_SECOND: u64 = 50_000;

/// An error is the reason, in words.
pub fn pages(source: impl Read) -> Result<Vec<Page>, String> {
    let run = || -> io::Result<Result<Vec<Page>, String>> {
        let (mut input, mut output) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let size = io::copy(&mut source.take(MAX_BYTES + 1), &mut input)?;
        if size > MAX_BYTES {
            return Ok(Err(format!("it is above the limit of {} MiB", MAX_BYTES >> 20)));
        }
        input.rewind()?;
        let mut child = Command::new(std::env::current_exe()?)
            .arg(SUBCOMMAND)
            .stdin(input)
            .stdout(output.try_clone()?)
            .stderr(Stdio::null())
            .spawn()?;
        let deadline = Instant::now() + BASE_TIME + Duration::from_secs(size / BYTES_A_SECOND);
        while child.try_wait()?.is_none() {
            if Instant::now() > deadline {
                child.kill().and_then(|()| child.wait())?;
                return Ok(Err("reading it takes too long".into()));
            }
            thread::sleep(Duration::from_millis(2));
        }
        output.rewind()?;
        Ok(serde_json::from_reader(io::BufReader::new(output)).unwrap_or_else(|_| Err("it is damaged".into())))
    };
    run().map_err(|cause| cause.to_string())?
}

/// The pages of the PDF on standard input, as `pages` reads them.
pub fn print_pages() -> Vec<u8> {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, setrlimit};
        // A compressed stream can be of any size.
        let _ = setrlimit(Resource::Data, Rlimit { current: Some(2 << 30), maximum: None });
        let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: None });
    }
    serde_json::to_vec(&read(io::stdin())).expect("pages are plain data")
}

fn read(source: impl Read) -> Result<Vec<Page>, String> {
    let document = Document::load_from(source).map_err(|cause| format!("it is damaged ({cause})"))?;
    if document.is_encrypted() {
        return Err("it is encrypted".into());
    }
    let page = |(number, id)| {
        let mut collector = Collector::default();
        let drawn = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            pdf_extract::output_doc_page(&document, &mut collector, number)
        }));
        let operators = document.get_and_decode_page_content(id).map(|content| content.operations).unwrap_or_default();
        let has = |names: &[&str]| operators.iter().any(|operation| names.contains(&operation.operator.as_str()));
        let illegible =
            collector.0.iter().filter(|glyph| glyph.text.chars().all(|c| c.is_control() || c == '\u{FFFD}')).count();
        let fault = match drawn {
            // The library passes over these two ways of showing text.
            Ok(Ok(())) if has(&["'", "\""]) || 4 * illegible > collector.0.len() => {
                Some("some of its text cannot be decoded")
            }
            Ok(Ok(())) if collector.0.len() < 10 && has(&["Do", "BI"]) => {
                Some("it has a picture and no text; is it scanned?")
            }
            Ok(Ok(())) if collector.0.len() < 10 && operators.len() > 500 => Some("it has drawings and no text"),
            Ok(Ok(())) => None,
            _ => Some("it is damaged, or has a font that cannot be decoded"),
        };
        Page::new(&collector.0, fault)
    };
    let pages: Vec<Page> = document.get_pages().into_iter().map(page).collect();
    if pages.iter().all(Page::is_empty) {
        Err("it has no text, so it may be scanned or damaged".into())
    } else {
        Ok(pages)
    }
}

#[derive(Default)]
struct Collector(Vec<Glyph>);

impl OutputDev for Collector {
    fn output_character(
        &mut self,
        matrix: &Transform,
        width: f64,
        _: f64,
        font_size: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        // Measuring along the glyph's own baseline turns a rotated page back.
        let scale = matrix.m11.hypot(matrix.m12);
        let (cosine, sine) = (matrix.m11 / scale, matrix.m12 / scale);
        let (x, y) = (matrix.m31 * cosine + matrix.m32 * sine, matrix.m32 * cosine - matrix.m31 * sine);
        let size = font_size * matrix.m21.hypot(matrix.m22);
        if (x + y + size).is_finite() {
            self.0.push(Glyph { x, y, width: width * font_size * scale, size, text: text.to_owned() });
        }
        Ok(())
    }

    fn begin_page(&mut self, _: u32, _: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}
