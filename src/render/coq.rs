//! Certificates as Coq theorems. The statement and the checker are in `templates/certificates.v`.

use serde::Serialize;

use super::Renderer;
use super::renderer::value;
use crate::support::error::Result;
use crate::tripartite::{Certificate, Part};

pub const COQ_FILE: &str = "certificates.v";
/// A piece is one nested term, which Coq reads recursively.
const CYCLES_A_PIECE: usize = 250;
const LABELS_A_LINE: usize = 12;

#[derive(Serialize)]
struct Labels {
    letter: String,
    lines: Vec<Vec<u64>>,
}

#[derive(Serialize)]
struct Proof {
    stem: String,
    sizes: [u64; 3],
    pieces: Vec<String>,
}

impl Proof {
    fn of(certificate: &Certificate) -> Self {
        let pieces = certificate.cycles().chunks(CYCLES_A_PIECE).map(|cycles| {
            let opened: String = cycles.iter().map(|cycle| format!("Cycle {cycle} (\n")).collect();
            opened + "Done" + &")".repeat(cycles.len())
        });
        Self { stem: certificate.triple().stem(), sizes: certificate.triple().sizes(), pieces: pieces.collect() }
    }
}

impl Renderer<'_> {
    pub fn coq(&self) -> Result<String> {
        let entries = &self.collection.entries;
        let labels = Part::ALL.map(|part| {
            let size = entries.iter().map(|entry| entry.triple().size(part) as u64).max().unwrap_or(0);
            let indices: Vec<u64> = (0..size).collect();
            Labels { letter: part.to_string(), lines: indices.chunks(LABELS_A_LINE).map(<[u64]>::to_vec).collect() }
        });
        let proofs: Vec<Proof> =
            entries.iter().map(|entry| Ok(Proof::of(&*entry.certificate()?))).collect::<Result<_>>()?;
        self.render(COQ_FILE, [("labels", value(&labels)), ("proofs", value(&proofs))])
    }
}
