//! Embeds `templates/`, so that the installed binary needs no other file.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=templates");
    let folder = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("templates");
    let entries = walkdir::WalkDir::new(&folder).sort_by_file_name().into_iter();
    let mut table = String::from("&[\n");
    for entry in entries.filter_entry(|entry| !entry.is_hidden() && entry.file_name() != "__pycache__") {
        let entry = entry?;
        if entry.file_type().is_file() {
            let name = entry.path().strip_prefix(&folder)?.to_string_lossy().replace('\\', "/");
            writeln!(table, "    ({name:?}, include_str!({:?})),", entry.path())?;
        }
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("templates.rs"), table + "]\n")?;
    Ok(())
}
