//! Ways into the parsers for `.ci/fuzz/`. This module exists only under `cargo fuzz`.

use std::collections::HashSet;
use std::path::Path;

use crate::audit::container::Container;
use crate::audit::pdf::layout::{Glyph, Page};
use crate::audit::{Evidence, Report, archive, claims, manuscript, pdf};
use crate::bundle::{bag, manifest};
use crate::check::induction::Proved;
use crate::claim::Claim;
use crate::claim::orders::induction::Induction;
use crate::decomposition::five::Certificate;
use crate::decomposition::{Decomposition, Refutation};
use crate::latex::Uses;
use crate::markdown;
use crate::read::tolerant::Arrangement;
use crate::read::{self, Layout, Options, five};
use crate::render::design::entry::{Entry, Numbering};
use crate::render::design::names::Names;
use crate::support::encoding;
use crate::support::file_set::FileSet;
use crate::support::files::Tree;
use crate::support::sums;

/// Whatever is accepted must be a decomposition, and must read back as itself.
pub fn certificate(bytes: &[u8]) {
    for name in [None, Some("k1_3_3.txt"), Some("k4_2_2.txt"), Some("k60000_60000_60000.txt")] {
        let Ok((reading, _)) = five::stream(bytes, name) else { continue };
        let is_canonical = reading.departures().next().is_none();
        let certificate = Certificate::from(reading.checked);
        let edges: HashSet<_> = certificate.cycles().iter().flat_map(|cycle| cycle.edges()).collect();
        assert_eq!(edges.len() as u128, certificate.triple().edges());
        assert_eq!(is_canonical, certificate.to_bytes() == bytes);
        assert_eq!(Certificate::parse(&certificate.to_text()).ok(), Some(certificate));
    }
}

/// Whatever is accepted, as a whole or by lines or fields, must read back as itself, and have an appendix.
pub fn decomposition(bytes: &[u8]) {
    let arrangements = ["words", "columns", "incidence", "latin"].map(|name| Arrangement::parse(name).expect("known"));
    let layouts = [Layout::Whole, Layout::EachLine, Layout::Field("blocks".into())];
    let plain = layouts.into_iter().map(|layout| (layout, Arrangement::default()));
    for (layout, arrangement) in plain.chain(arrangements.map(|arrangement| (Layout::Whole, arrangement))) {
        let contents = read::stream(bytes, None, &Options { layout, arrangement, ..Options::default() });
        for found in contents.into_found().into_iter().filter_map(|found| found.result.ok()).map(Decomposition::from) {
            let again = read::stream(&found.to_bytes()[..], None, &Options::default()).only().map(Decomposition::from);
            assert_eq!(again.map(|again| again.to_text()).ok(), Some(found.to_text()));
            found.with_blocks(|design| {
                Entry::of(design, design.listed(), &Names::default().of_claim(design.claim()), Numbering::Numbered)
            });
        }
    }
}

/// A manuscript, as the audit and the scan for sources read it, and after a form feed its file of claims.
pub fn latex(bytes: &[u8]) {
    let files = FileSet::from(Tree::from([("main.tex".to_owned(), bytes.to_vec())]));
    let main = Path::new("main.tex");
    if let Ok(text) = encoding::read_from(bytes) {
        let (text, entries) = text.split_once('\u{C}').unwrap_or((&text, ""));
        let mut evidence = Evidence::default();
        evidence.claims = claims::parse(entries, Path::new("claims.toml")).unwrap_or_default();
        let _ = manuscript::audit_latex(text, main, &files, &evidence, &mut Report::default());
        Uses::scan(main, &[], Path::new(""), &files);
    }
}

/// Any other text of an archive: as prose or a table, as a list of checksums, and as the glyphs of a PDF.
pub fn text(bytes: &[u8]) {
    let Ok(text) = encoding::read_from(bytes) else { return };
    let path = Path::new("a.sha256");
    let evidence = Evidence::default();
    let _ = manuscript::audit_plain(&text, path, &evidence, &mut Report::default());
    archive::checksums::is_list("a.sha256", &text);
    let mut x = 0.0;
    let mut y = 0.0;
    let mut size = 10.0;
    let glyph = |c: char| {
        match c {
            '\n' => (x, y) = (0.0, y - 12.0),
            '_' => (y, size) = (y - 2.0, 7.0),
            '^' => (y, size) = (y + 2.0, 10.0),
            '#' => size = 14.0,
            _ => x += if c == '\t' { 20.0 } else { 5.0 },
        }
        c.is_ascii_graphic().then(|| Glyph { x, y, width: 5.0, size, text: c.into() })
    };
    let page = Page::new(&text.chars().filter_map(glyph).collect::<Vec<_>>(), &[], None);
    let _ = pdf::audit_pages(&[page], path, &evidence, &mut Report::default());
}

/// A zip, tar or gzip file, with all that is in it.
pub fn archive(bytes: &[u8]) {
    if let Ok(opened) = Container::open(Path::new("no-such-folder/a.tar"), bytes) {
        let _ = archive::audit(opened, &mut Evidence::default(), &mut Report::default());
    }
}

/// `manifest.json`, a bag's manifest and `SHA256SUMS`.
pub fn manifest(bytes: &[u8]) {
    let Ok(text) = encoding::read_from(bytes) else { return };
    if let Ok(manifest) = manifest::parse(&text) {
        for pair in manifest.certificates.windows(2) {
            pair[0].claims.differences(&pair[1].claims);
        }
    }
    for (_, name) in text.lines().filter_map(sums::parse_line) {
        assert_eq!(bag::decode_path(&bag::encode_path(&name)), name);
        crate::support::files::stays_inside(&bag::decode_path(&name));
    }
}

/// A manuscript, and after a form feed its bibliography, up to both editions.
pub fn markdown(bytes: &[u8]) {
    struct NoFacts;
    impl markdown::Facts for NoFacts {
        fn evaluate(&self, expression: &str) -> Result<String, String> {
            Ok(expression.to_owned())
        }
        fn directive(&self, name: &str, _: &str) -> Option<Result<markdown::Insert, String>> {
            Some(Ok(markdown::Insert { key: name.into(), latex: String::new(), float: None }))
        }
        fn directive_names(&self) -> &'static str {
            ""
        }
        fn appendices(&self) -> Result<String, crate::Error> {
            Ok("# Appendix {.appendix}".into())
        }
    }
    let Ok(text) = encoding::read_from(bytes) else { return };
    let (text, bibliography) = text.split_once('\u{C}').unwrap_or((&text, ""));
    let files = Tree::from([("references.bib".to_owned(), bibliography.into()), ("a.png".to_owned(), Vec::new())]);
    let files = FileSet::from(files);
    let sources = markdown::Sources { folder: Path::new("paper"), files: &files, manuscript: "paper.md" };
    if let Ok(document) = markdown::Document::read(text, sources, &NoFacts) {
        for nodes in [&document.title, &document.summary, &document.body] {
            document.preamble(&markdown::latex::Writer::new(&document).blocks(nodes));
            let _ = markdown::html::Writer::new(&document, &|_, _| Ok(Default::default())).write(nodes);
        }
    }
}

/// Whatever is accepted as a refutation of some tiny claim must read back as itself, and one of a true claim never is.
pub fn refutation(bytes: &[u8]) {
    let argument = String::from_utf8_lossy(bytes);
    let parse = |header: &str| Refutation::parse(&format!("{header}\nexists: no\n{argument}"), Claim::parse);
    for header in ["graph: K4*\nblocks: C4", "graph: K6-I\nfactors: 3,3", "graph: K4\nblocks: 1-2 1-3 1-4"] {
        if let Ok(found) = parse(header) {
            assert_eq!(Refutation::parse(&found.text, Claim::parse).ok().map(|again| again.text), Some(found.text));
        }
    }
    for header in ["graph: K4*\nblocks: C3", "graph: K5\nfactors: 5", "graph: K4\nblocks: P4"] {
        assert!(parse(header).is_err());
    }
}

/// K3 has designs of the types 1^3 and 2^3 here. With no other, nothing gives the order 13.
pub fn induction(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let certificate = |digest: &str| {
        Claim::parse(if digest.starts_with('0') { "graph: K3\nblocks: K3" } else { "graph: K(2,2,2)\nblocks: K3" }).ok()
    };
    let [zeros, ones] = ["0", "1"].map(|digit| digit.repeat(64));
    let header =
        format!("induction: 1\ngraph: K{{n}}\nblocks: K3\nfor: n=3..\ndesign 1^3 is {zeros}\ndesign 2^3 is {ones}\n");
    for text in [text.to_string(), header + &text] {
        let Ok(induction) = Induction::parse(&text) else { continue };
        let canonical = induction.to_string();
        if let Ok(proved) = Proved::check(induction, &certificate, &|_| None) {
            assert!(!proved.gives(13));
            assert_eq!(Induction::parse(&canonical).ok().map(|again| again.to_string()), Some(canonical));
        }
    }
}
