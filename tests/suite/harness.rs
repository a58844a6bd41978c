//! A scratch folder to run c5cert in.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use sha2::{Digest, Sha256};

pub const BINARY: &str = env!("CARGO_BIN_EXE_c5cert");
pub const K133: &str = "A0 B0 C0 B1 C1\nA0 B1 C2 B2 C0\nA0 B2 C1 B0 C2\n";
pub const K133_NAME: &str = "k1_3_3_decomposition.txt";
/// Pournader's certificate.
pub const K9: &str = include_str!("../../certificates/k9_19_23_decomposition.txt");
pub const K9_NAME: &str = "k9_19_23_decomposition.txt";
pub const AWKWARD: &str = r#"Érdős & 50% $x$ #1 a_b {c} ~ ^ \end <i> "q""#;

pub type Files = BTreeMap<String, Vec<u8>>;

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.unwrap_or_else(|cause| panic!("cannot run {:?}: {cause}", command.get_program()));
        // The program may rightly stop reading early.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { code: output.status.code().unwrap_or(-1), out, err }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.out.contains(text) || self.err.contains(text), "no {text:?} in\n{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.out.contains(text) && !self.err.contains(text), "{text:?} in\n{}\n{}", self.out, self.err);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A project with the certificate for K(1,3,3).
    pub fn project() -> Self {
        Self::new().with(&format!("certificates/{K133_NAME}"), K133)
    }

    /// A project with the published certificate.
    pub fn published() -> Self {
        Self::new().with(&format!("certificates/{K9_NAME}"), K9)
    }

    /// A copy of the project that this repository is.
    pub fn repository() -> Self {
        let (copy, root) = (Self::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
        for folder in ["certificates", "paper"] {
            for (name, bytes) in files_below(&root.join(folder)).iter() {
                copy.write(&format!("{folder}/{name}"), bytes);
            }
        }
        copy.with("c5cert.toml", fs::read(root.join("c5cert.toml")).unwrap())
    }

    pub fn of_every_kind() -> Self {
        kinds()
            .iter()
            .fold(Self::published(), |folder, (name, text)| folder.with(&format!("certificates/{name}"), text))
    }

    pub fn holding(files: &Files) -> Self {
        files.iter().fold(Self::new(), |folder, (name, bytes)| folder.with(name, bytes))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        self.write(name, changed(&self.read(name), old, new));
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into_owned()
    }

    pub fn files(&self, below: &str) -> Files {
        files_below(&self.path(below))
    }

    /// c5cert with nothing on its PATH, so that installed programs change no result.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("PATH", "")
            .env_remove("ZENODO_TOKEN");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments), b"")
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Run {
        self.run(arguments).exits(0)
    }

    /// A shell command with the machine's PATH, in which `$C5CERT` is the binary.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(Command::new("sh").args(["-c", script]).current_dir(self.0.path()).env("C5CERT", BINARY), b"")
    }
}

/// Certificates with a header, of every kind of graph, block, factor and group.
pub fn kinds() -> Files {
    files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/kinds"))
}

/// `cargo test` makes one in eight of a long series of trials, to be quick. With `ALL_TRIALS` set, as in CI, it makes all.
pub fn stride() -> usize {
    if std::env::var_os("ALL_TRIALS").is_some() { 1 } else { 8 }
}

pub fn trials(all: usize) -> usize {
    all.div_ceil(stride())
}

pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config {
        cases: trials(cases as usize) as u32,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn files_below(folder: &Path) -> Files {
    let entries =
        walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    let name = |path: &Path| path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/");
    entries.map(|entry| (name(entry.path()), fs::read(entry.path()).unwrap())).collect()
}

/// The text with the first `old` replaced, which must be there.
#[track_caller]
pub fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old:?} to change");
    text.replacen(old, new, 1)
}

/// The words that a reader of some HTML sees.
pub fn visible(html: &str) -> String {
    let text: String = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    let entities = [("&nbsp;", " "), ("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    entities
        .iter()
        .fold(text, |text, (entity, sign)| text.replace(entity, sign))
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes))
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn unzip(bytes: &[u8]) -> Files {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let entry = |index| {
        let (mut file, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().into_owned(), bytes)
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(entry).collect()
}

/// Uncompressed, so that a test can find and damage its bytes.
pub fn zip(files: &Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The same decomposition, with its lines shuffled, rotated and reversed.
pub fn scrambled(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_by_key(|line| sha256(line));
    let turn = |(position, line): (usize, &str)| {
        let mut labels: Vec<&str> = line.split(' ').collect();
        labels.rotate_left(position % 5);
        if position % 2 == 1 {
            labels.reverse();
        }
        labels.join(" ") + "\n"
    };
    lines.into_iter().enumerate().map(turn).collect()
}

/// Settings in which every text that a user can give is awkward.
pub fn awkward_settings() -> String {
    let a = format!("'{AWKWARD}'");
    format!(
        "title = {a}\ndescription = {a}\nkeywords = [{a}]\nlicense = 'cc-by-4.0'\ndate = 2026-01-02\ndoi = '10.1234/a_b'\n\
        [[authors]]\ngiven = 'Ö.'\nfamily = {a}\naffiliation = {a}\norcid = '0000-0002-1825-0097'\n[[authors]]\norganization = {a}\n"
    )
}

/// Forged and broken certificates: the name, the text and what the refusal must say.
pub fn forgeries() -> Vec<(&'static str, String, &'static str)> {
    let k133 = |old, new| changed(K133, old, new);
    vec![
        ("k1_1_2.txt", "A0 B0 C0 B00 C1\n".into(), "k1_1_2.txt:1: `A0 B0 C0 B0 C1`: vertex B0 is repeated"),
        ("k3_3_3.txt", String::new(), "holds no cycles"),
        ("k0_0_0.txt", String::new(), "holds no cycles"),
        ("k0_3_3.txt", K133.into(), "empty part"),
        (
            "k60000_60000_60000.txt",
            "A0 B0 A1 B1 C0\n".into(),
            "found 1 cycle, but K(60000,60000,60000) needs 2160000000",
        ),
        (
            "k9_19_23.txt",
            changed(K9, "A0 B1 C1 B0 C21", "A00 B00 A01 B01 C00"),
            "edge A0-B0 is used twice, on line 1 and line 2",
        ),
        ("k9_19_23.txt", K9[..K9.len() - 6].into(), ":163: `A8 B18 C0 B1`: wrong length"),
        ("k1_3_3.txt", k133("B2 C0", "B2 C0 B0"), ":2: `A0 B1 C2 B2 C0 B0`: wrong length"),
        ("k1_3_3.txt", k133("B1 C2 B2", "B1 B2 C2"), ":2: `A0 B1 B2 C2 C0`: edge B1-B2 lies inside a part"),
        ("k1_3_3.txt", k133("B0 C2", "B0 C3"), ":3: `A0 B2 C1 B0 C3`: label C3 is out of range"),
        (
            "k1_3_3.txt",
            k133("B0 C2", "B0 C18446744073709551618"),
            "`C18446744073709551618` is not a vertex label; its number is out of range",
        ),
        ("k1_3_3.txt", k133("B0 C2", "B0 C16386"), "out of range"),
        ("k1_3_3.txt", k133("A0 B2 C1 B0 C2\n", ""), "5 edges never used: A0-B2, A0-C2, B0-C1, B0-C2, B2-C1"),
        ("k1_3_3.txt", K133.repeat(2), "used twice, on line 1 and line 4"),
        ("k1_3_3.txt", k133("A0 B1", "A-0 B1"), ":2:"),
        ("k1_3_3.txt", k133("C2", "C\u{662}"), ":2:"),
        ("k5_5_5.txt", K133.into(), "the name says K(5,5,5), but the cycles decompose K(1,3,3)"),
    ]
}
