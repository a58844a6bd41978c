//! Ways into the parsers for `fuzz/`. This module exists only under `cargo fuzz`.

use std::collections::HashSet;
use std::path::Path;

use crate::bundle::{bag, manifest, sums};
use crate::certificate::Certificate;
use crate::certificate::read::{self, Mode};
use crate::encoding::{self, Legacy};

/// Whatever is accepted must be a decomposition, and must read back as itself.
pub fn certificate(bytes: &[u8]) {
    for name in [None, Some("k1_3_3.txt"), Some("k4_2_2.txt"), Some("k60000_60000_60000.txt")] {
        let Ok(reading) = read::stream(bytes, name, Mode::Tolerant) else { continue };
        let is_canonical = reading.departures().next().is_none();
        let certificate = Certificate::from(reading.checked);
        let edges: HashSet<_> = certificate.cycles().iter().flat_map(|cycle| cycle.edges()).collect();
        assert_eq!(edges.len() as u128, certificate.triple().edges());
        assert_eq!(is_canonical, certificate.to_bytes() == bytes);
        assert_eq!(Certificate::parse(&certificate.to_text()).ok(), Some(certificate));
    }
}

/// A manuscript, kept from naming any real file.
pub fn latex(bytes: &[u8]) {
    if let Ok(text) = encoding::read_from(bytes, Legacy::Guess) {
        let _ = crate::audit::manuscript::audit(&text.replace('/', "_"), Path::new("no-such-folder/main.tex"), None);
    }
}

/// `manifest.json`, a bag's manifest and `SHA256SUMS`.
pub fn manifest(bytes: &[u8]) {
    let Ok(text) = encoding::read_from(bytes, Legacy::Guess) else { return };
    if let Ok(manifest) = manifest::parse(&text) {
        for pair in manifest.certificates.windows(2) {
            pair[0].claims.differences(&pair[1].claims);
        }
    }
    for (_, name) in text.lines().filter_map(sums::parse_line) {
        assert_eq!(bag::decode_path(&bag::encode_path(&name)), name);
        crate::files::stays_inside(&bag::decode_path(&name));
    }
}
