//! A verified decomposition of either kind. This is what the rest of the program publishes.

use std::io::{self, Write};
use std::ops::Range;

use sha2::{Digest, Sha256};

use super::canonical;
use super::five::Certificate;
use crate::check::{Block, Checked};
use crate::claim::{Claim, Shape};
use crate::support::checksum::hex;
use crate::support::error::{Error, Result};

/// Blocks that satisfy a [`Claim`], in canonical form. It exists only if they have passed the checker.
///
/// ```
/// use c5cert::{Claim, Decomposition};
///
/// let claim = Claim::parse("graph: K7\nblocks: C3\ngroup: mod 7")?;
/// let fano = Decomposition::check(&claim, "{2, 3, 5}")?;
/// assert_eq!(fano.to_text(), "graph: K7\nblocks: C3\ngroup: mod 7\n\n0 1 3\n");
/// assert_eq!((fano.labels().len(), fano.blocks().len()), (7, 7));
/// assert!(Decomposition::check(&claim, "{0, 1, 2}").is_err());
/// # Ok::<(), c5cert::Error>(())
/// ```
#[derive(Clone)]
pub struct Decomposition(Stored);

#[derive(Clone)]
enum Stored {
    /// Five-cycles of a complete tripartite graph, with no group and no factors, however they were stated. They take
    /// half the memory so, and have a text of their own.
    FiveCycles(Certificate),
    /// In canonical order.
    General(Box<Checked>),
}

impl From<Certificate> for Decomposition {
    fn from(certificate: Certificate) -> Self {
        Self(Stored::FiveCycles(certificate))
    }
}

impl From<Checked> for Decomposition {
    fn from(checked: Checked) -> Self {
        Self(
            checked
                .as_five_cycles()
                .map_or_else(|| Stored::General(Box::new(checked.into_sorted())), Stored::FiveCycles),
        )
    }
}

impl Decomposition {
    /// A sound decomposition of another kind is not wrong, so the error says that the job cannot be done.
    pub(crate) fn into_five_cycles(self) -> Result<Certificate> {
        match self.0 {
            Stored::FiveCycles(certificate) => Ok(certificate),
            Stored::General(design) => Err(Error::failed(format!(
                "this is a valid decomposition of {}, but not one of some K(r,s,t) into 5-cycles, with no group or factors",
                design.claim().graph.name()
            ))),
        }
    }

    /// The canonical text. Five-cycles of a complete tripartite graph have the published format, with no header.
    pub fn to_text(&self) -> String {
        String::from_utf8(self.to_bytes()).expect("claims and labels are ASCII")
    }

    /// The SHA-256 of the canonical text, in lower-case hexadecimal.
    pub fn digest(&self) -> String {
        match &self.0 {
            Stored::FiveCycles(certificate) => certificate.digest(),
            Stored::General(_) => hex(&Sha256::digest(self.to_bytes())),
        }
    }

    /// The labels of the vertices, in canonical order. Blocks name a vertex by its position here.
    pub fn labels(&self) -> Vec<String> {
        self.with_blocks(|checked| checked.labels().iter().map(ToString::to_string).collect())
    }

    /// Every block, as positions in [`labels`](Self::labels). Under a group these are all the images of the base
    /// blocks. With factors, the blocks of each class stand together.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        let positions = |block: Block<'_>| block.iter().map(|&vertex| vertex as usize).collect();
        self.with_blocks(|checked| checked.blocks().iter().map(positions).collect())
    }

    /// The graph of each of the [`blocks`](Self::blocks), as a claim spells it: `C4`, or `(1-2 1-3 1-4)`.
    pub fn block_graphs(&self) -> Vec<String> {
        self.with_blocks(|checked| {
            let claim = checked.claim();
            let names: Vec<String> = claim.shapes.all().iter().map(Shape::name).collect();
            checked.blocks().iter().filter_map(|block| Some(names[block.shape(claim)?].clone())).collect()
        })
    }

    /// Which of the [`blocks`](Self::blocks) each class has. It is empty if the claim has no factors.
    pub fn classes(&self) -> Vec<Range<usize>> {
        self.with_blocks(|checked| checked.blocks().classes().collect())
    }

    /// What it satisfies.
    pub fn claim(&self) -> Claim {
        match &self.0 {
            Stored::FiveCycles(certificate) => Claim::tripartite(certificate.triple(), 5),
            Stored::General(design) => design.claim().clone(),
        }
    }

    pub(crate) fn five_cycles(&self) -> Option<&Certificate> {
        if let Stored::FiveCycles(certificate) = &self.0 { Some(certificate) } else { None }
    }

    pub(crate) fn write_to(&self, output: &mut dyn Write) -> io::Result<()> {
        match &self.0 {
            Stored::FiveCycles(certificate) => certificate.write_to(output),
            Stored::General(design) => canonical::write(design, false, output),
        }
    }

    /// The canonical text with each block's number before it.
    pub(crate) fn write_numbered(&self, output: &mut dyn Write) -> io::Result<()> {
        match &self.0 {
            Stored::FiveCycles(certificate) => writeln!(output, "{}", certificate.numbered_lines().join("\n")),
            Stored::General(design) => canonical::write(design, true, output),
        }
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut text = Vec::new();
        self.write_to(&mut text).expect("memory can be written");
        text
    }

    /// Does something with its blocks, in the form that serves every kind.
    pub(crate) fn with_blocks<T>(&self, work: impl FnOnce(&Checked) -> T) -> T {
        match &self.0 {
            Stored::FiveCycles(certificate) => {
                work(&Checked::of_five_cycles(certificate.triple(), certificate.cycles()))
            }
            Stored::General(design) => work(design),
        }
    }

    /// What its file is called, unless the author names it.
    pub(crate) fn file_name(&self) -> String {
        self.claim().file_name()
    }
}

impl std::fmt::Debug for Decomposition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Decomposition").field(&self.to_text()).finish()
    }
}
