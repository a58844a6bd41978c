//! A large file that is wholly in the published format, read on all cores, each with a stretch of its own.
//!
//! Whatever is unusual or wrong gives `None`. The general reader then reads the file, and says what it is.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use super::proposal::ReadCycles;
use super::{name, published};
use crate::check::five::{self, EdgeBits};
use crate::check::threads::{CYCLES_A_THREAD, share};
use crate::claim::{Cycle, Triple};
use crate::support::files;
use crate::support::parallel;

const CHUNK_BYTES: u64 = 32 << 10;
/// A line has five labels of at least two characters, each with a separator.
const LEAST_BYTES_AN_EDGE: u128 = 3;

pub struct ParallelFile<'a> {
    path: &'a Path,
    pub triple: Triple,
    /// Each begins a line, and together they are the file.
    ranges: Vec<Range<u64>>,
}

impl<'a> ParallelFile<'a> {
    pub fn of(path: &'a Path) -> Option<Self> {
        let file_name = Some(files::file_name(path)).filter(|file_name| name::is_published(file_name))?;
        let triple = Triple::of(name::sizes_in_name(&file_name)?).ok()?;
        let length = path.metadata().ok().filter(|metadata| metadata.is_file())?.len();
        // This also keeps memory in proportion to the file, whatever its name claims.
        if triple.edges() < 5 * CYCLES_A_THREAD as u128 || u128::from(length) < LEAST_BYTES_AN_EDGE * triple.edges() {
            return None;
        }
        let cycles = usize::try_from(triple.edges() / 5).ok()?;
        let count = cycles.div_ceil(share(cycles)) as u64;
        let mut file = BufReader::with_capacity(256, File::open(path).ok()?);
        let mut line_after = |place: u64| {
            file.seek(SeekFrom::Start(place)).ok()?;
            Some(place + file.by_ref().take(256).skip_until(b'\n').ok()? as u64)
        };
        let cuts: Vec<u64> = (1..count).map(|cut| line_after(cut * (length / count))).collect::<Option<_>>()?;
        let cuts = [&[0], &cuts[..], &[length]].concat();
        Some(Self { path, triple, ranges: cuts.windows(2).map(|pair| pair[0]..pair[1]).collect() })
    }

    /// The singleton counts of a decomposition, with no cycle kept.
    pub fn verify(&self) -> Option<[u64; 3]> {
        let tally = |range: &Range<u64>| {
            let mut tally = EdgeBits::new(self.triple)?;
            self.read(range, &mut Vec::new(), |cycles| {
                tally.add(cycles)?;
                cycles.clear();
                Some(())
            })?;
            Some(tally)
        };
        five::conclude(&parallel::map(&self.ranges, tally).into_iter().collect::<Option<Vec<_>>>()?)
    }

    pub fn cycles(&self) -> Option<ReadCycles> {
        let expected =
            Some(self.triple.edges()).filter(|&edges| edges <= u128::from(crate::claim::MAX_EDGES))? as usize / 5;
        let cycles = |range: &Range<u64>| {
            let mut cycles = Vec::with_capacity(expected);
            self.read(range, &mut cycles, |cycles| (cycles.len() <= expected).then_some(())).map(|()| cycles)
        };
        let mut stretches = parallel::map(&self.ranges, cycles).into_iter().collect::<Option<Vec<_>>>()?.into_iter();
        let mut all = stretches.next()?;
        for more in stretches {
            all.extend(more);
        }
        five::check(self.triple, all).ok().map(ReadCycles::published)
    }

    /// Adds to `cycles`, and shows them to `take` after each chunk.
    fn read(
        &self,
        range: &Range<u64>,
        cycles: &mut Vec<Cycle>,
        mut take: impl FnMut(&mut Vec<Cycle>) -> Option<()>,
    ) -> Option<()> {
        let mut file = File::open(self.path).ok()?;
        file.seek(SeekFrom::Start(range.start)).ok()?;
        let mut left = range.end - range.start;
        let mut buffer = Vec::new();
        while left > 0 {
            let kept = buffer.len();
            let wanted = left.min(CHUNK_BYTES);
            buffer.resize(kept + wanted as usize, 0);
            file.read_exact(&mut buffer[kept..]).ok()?;
            left -= wanted;
            let length = buffer.len();
            // The last lines are taken only with a whole window in view.
            buffer.resize(length + if left == 0 { published::WINDOW } else { 0 }, 0);
            let taken = published::take_lines(&buffer, cycles);
            if length - taken >= if left == 0 { 1 } else { published::WINDOW } {
                return None;
            }
            buffer.drain(..taken);
            take(cycles)?;
        }
        Some(())
    }
}
