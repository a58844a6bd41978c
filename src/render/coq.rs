//! Certificates as Coq theorems. The statement and the checker are in `templates/certificates.v`.

use serde::Serialize;

use super::Renderer;
use super::facts::value;
use crate::claim::Part;
use crate::decomposition::five::Certificate;
use crate::project::Entry;
use crate::support::error::{Error, Problem, Result, capped};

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
    /// With `may_leave_out`, other kinds are no error as long as there are some 5-cycles.
    pub fn coq(&self, may_leave_out: bool) -> Result<String> {
        let (entries, others) =
            self.collection.entries.split_at(self.collection.entries.partition_point(|entry| entry.triple().is_some()));
        let refusal = |entry: &Entry| {
            Problem::new("Coq is given only 5-cycles of K(r,s,t); `render lean`, or `lean = true` in a project, takes every kind").in_file(&entry.source)
        };
        let refused = if may_leave_out && !entries.is_empty() { &[] } else { others };
        Error::if_any(capped(refused.iter().map(refusal))).map_err(Error::into_failure)?;
        // The file has one theorem for each graph.
        let entries: Vec<&Entry> = entries.chunk_by(|a, b| a.triple() == b.triple()).map(|same| &same[0]).collect();
        let labels = Part::ALL.map(|part| {
            let size = entries.iter().filter_map(|entry| Some(entry.triple()?.size(part) as u64)).max().unwrap_or(0);
            let indices: Vec<u64> = (0..size).collect();
            Labels { letter: part.to_string(), lines: indices.chunks(LABELS_A_LINE).map(<[u64]>::to_vec).collect() }
        });
        let proof = |entry: &&Entry| entry.decomposition().map(|found| found.five_cycles().map(Proof::of)).transpose();
        let proofs: Vec<Proof> = entries.iter().filter_map(proof).collect::<Result<_>>()?;
        self.render(COQ_FILE, [("labels", value(&labels)), ("proofs", value(&proofs))])
    }
}
