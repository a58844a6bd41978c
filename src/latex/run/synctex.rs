//! SyncTeX's map between the sources and the PDF, with the scratch copies renamed to the author's files.

use std::io::{Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::runner::Runner;
use crate::support::files;

/// Compressed. Empty if TeX wrote none.
pub fn collect(runner: &Runner) -> Vec<u8> {
    let stem = runner.job.stem();
    let mut text = runner.bytes(&format!("{stem}.synctex"));
    let packed = runner.bytes(&format!("{stem}.synctex.gz"));
    if text.is_empty() && (packed.is_empty() || GzDecoder::new(&packed[..]).read_to_end(&mut text).is_err()) {
        return Vec::new();
    }
    let mut renamed = Vec::with_capacity(text.len());
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_prefix(b"Input:").and_then(|input| input_line(runner, input)) {
            Some(line) => renamed.extend(line.bytes()),
            None => renamed.extend(line),
        }
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&renamed).and_then(|()| encoder.finish()).unwrap_or_default()
}

fn input_line(runner: &Runner, input: &[u8]) -> Option<String> {
    let (tag, name) =
        std::str::from_utf8(input).ok()?.trim_end().split_once(':').filter(|(_, name)| !name.is_empty())?;
    let path = files::normalized(&runner.folder.join(name));
    let path = files::slashed(path.strip_prefix(&runner.root).ok()?);
    // Tectonic is given a copy of the main file.
    let is_main = Path::new(&path) == Path::new(runner.job.folder).join(runner.job.stem() + ".tex");
    let original = runner.job.synctex_root.as_ref()?.join(if is_main { runner.job.main } else { &path });
    Some(format!("Input:{tag}:{}\n", original.display()))
}
