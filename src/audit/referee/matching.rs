//! Runs that list the blocks of a certificate file, in any order and notation.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use super::reading::Run;
use super::sheet::Sheet;
use crate::audit::evidence::{Evidence, File};
use crate::audit::paper::Gap;
use crate::audit::runs::Block;
use crate::audit::{Counted, Report};
use crate::check::{self, Checked};
use crate::claim::{Cycle, Graph, Label, Lettered};
use crate::decomposition::Decomposition;
use crate::read::tolerant::Arrangement;
use crate::support::wording::{counted, listed};

/// How many files are compared with a run that matches none.
const MOST_NEAR: usize = 200;

/// The blocks of a file.
struct ListedBlocks {
    /// Each as its labels in order, by its set of labels. Under a group these are all the images.
    all: BTreeMap<BTreeSet<Label>, Vec<Label>>,
    base: Vec<Vec<Label>>,
}

pub struct Matcher<'a> {
    sheet: &'a Sheet<'a>,
    evidence: &'a Evidence,
    /// Each file by the number of its base blocks, and by that of all its blocks.
    by_count: BTreeMap<usize, Vec<&'a File>>,
    blocks: HashMap<&'a str, Rc<ListedBlocks>>,
}

fn labels(block: &Block) -> Vec<Label> {
    match block.labels()[..] {
        [word] => word.chars().filter_map(|c| Label::parse(&c.to_string())).collect(),
        ref all => all.iter().filter_map(|label| Label::parse(label)).collect(),
    }
}

fn spell(block: &[Label]) -> String {
    format!("`{}`", block.iter().map(Label::to_string).collect::<Vec<_>>().join(" "))
}

impl<'a> Matcher<'a> {
    pub fn new(sheet: &'a Sheet<'a>, evidence: &'a Evidence) -> Self {
        let mut by_count: BTreeMap<usize, Vec<&File>> = BTreeMap::new();
        if sheet.first_count() > 0 {
            for file in evidence.files() {
                for count in BTreeSet::from([file.base_blocks, file.summary.blocks]) {
                    by_count.entry(count).or_default().push(file);
                }
            }
        }
        Self { sheet, evidence, by_count, blocks: HashMap::new() }
    }

    /// Takes the open blocks that are a file's. They may be a run, some rows of one, or several runs in turn.
    pub fn take_matches(&mut self, is_open: &mut [bool], report: &mut Report) {
        let blocks = &self.sheet.blocks[..self.sheet.first_count()];
        let is_border = |at: usize| {
            blocks
                .get(at)
                .is_none_or(|block| block.begins_run || block.lead.is_some() || block.gap.has(Gap::NAME | Gap::END))
        };
        // A row that a run repeats is a misprint, so a file serves a run once.
        let mut in_run: Vec<&str> = Vec::new();
        for start in (0..blocks.len()).filter(|&start| is_border(start)) {
            if blocks[start].begins_run {
                in_run.clear();
            }
            if !is_open[start] || self.by_count.is_empty() {
                continue;
            }
            let run = self.sheet.run_from(start);
            if let Some(file) = self.quoted_from(run.clone()) {
                report.work.push(self.sheet.problem(start, format!("a cycle of {}", file.path.display())));
                is_open[start] = false;
                continue;
            }
            let row = start..(start + 1..run.end).find(|&at| blocks[at].lead.is_some()).unwrap_or(run.end);
            let mut stretches = Vec::from_iter(blocks[start].begins_run.then_some(run));
            stretches.extend(Some(row).filter(|row| blocks[start].lead.is_some() && !stretches.contains(row)));
            let first = BTreeSet::from_iter(labels(&blocks[start]));
            let counts =
                self.by_count.range(..=blocks.len() - start).rev().filter(|(count, _)| is_border(start + **count));
            for (count, files) in counts.map(|(count, files)| (*count, files.clone())).collect::<Vec<_>>() {
                if !stretches.contains(&(start..start + count))
                    && files.iter().any(|file| self.blocks_of(file).all.contains_key(&first))
                {
                    stretches.push(start..start + count);
                }
            }
            stretches.retain(|stretch| is_open[stretch.clone()].iter().all(|&is_open| is_open));
            if let Some((stretch, file)) =
                stretches.into_iter().find_map(|stretch| Some((stretch.clone(), self.file_of(stretch, &in_run)?)))
                && self.sheet.other_graph(&stretch, &file.summary.claim).is_none()
            {
                in_run.push(&file.digest);
                self.evidence.consult(&file.summary.claim);
                let what = format!("{}, which are those of {}", counted(stretch.len(), "block"), file.path.display());
                report.check(Counted::Block, stretch.len(), self.sheet.problem(start, what));
                is_open[stretch].fill(false);
            }
        }
    }

    /// The file from which a run quotes one 5-cycle as an example. In the published format one is never all.
    fn quoted_from(&self, run: Range<usize>) -> Option<&'a File> {
        let [block @ Block { begins_run: true, .. }] = &self.sheet.blocks[run] else { return None };
        let walk =
            block.labels().into_iter().map(|label| Lettered::parse(label)?.vertex()).collect::<Option<Vec<_>>>()?;
        let cycle = Cycle::from_walk(&walk)?.canonical();
        let has_cycle =
            |own: &Decomposition| own.five_cycles().is_some_and(|own| own.cycles().binary_search(&cycle).is_ok());
        self.evidence
            .files()
            .filter(|file| file.summary.five_cycles.is_some())
            .find(|file| file.decomposition().is_some_and(|own| has_cycle(&own)))
    }

    /// The file that these blocks are. They are checked against its claim, and must then have its canonical form.
    fn file_of(&self, stretch: Range<usize>, but_for: &[&str]) -> Option<&'a File> {
        let run = Run { source: self.sheet.source, blocks: &self.sheet.blocks[stretch], also: "" };
        for (arrangement, count) in layouts(run.blocks) {
            let mut designs: HashMap<String, Option<Checked>> = HashMap::new();
            for &file in
                self.by_count.get(&count).into_iter().flatten().filter(|file| !but_for.contains(&&*file.digest))
            {
                let is_base = count == file.base_blocks;
                let mut claim = file.summary.claim.clone();
                if !is_base {
                    claim.group = None;
                }
                let design =
                    designs.entry(claim.to_string()).or_insert_with(|| Some(run.check(&claim, arrangement).ok()?.0));
                let Some(design) = design else { continue };
                let digest = Decomposition::from(design.clone()).digest();
                let is_developed = || {
                    let all = file.decomposition().and_then(|own| own.with_blocks(Checked::developed).ok());
                    all.is_some_and(|all| Decomposition::from(all).digest() == digest)
                };
                if if is_base { digest == file.digest } else { is_developed() } && self.evidence.vouches_for(file) {
                    return Some(file);
                }
            }
        }
        None
    }

    fn blocks_of(&mut self, file: &'a File) -> Rc<ListedBlocks> {
        let of_design = |design: &Checked| {
            let labels = |block: check::Block<'_>| {
                block.iter().map(|&vertex| design.labels()[vertex as usize].clone()).collect::<Vec<_>>()
            };
            let all =
                design.blocks().iter().map(labels).map(|block| (block.iter().cloned().collect(), block)).collect();
            ListedBlocks { all, base: design.base().iter().map(labels).collect() }
        };
        let none = || ListedBlocks { all: BTreeMap::new(), base: Vec::new() };
        let load = || Rc::new(file.decomposition().map_or_else(none, |own| own.with_blocks(of_design)));
        self.blocks.entry(&file.digest).or_insert_with(load).clone()
    }

    /// How a run differs from the file that it is nearest to, if it is near any.
    pub fn difference(&mut self, run: Range<usize>) -> Option<String> {
        if let Some(file) = self.file_of(run.clone(), &[])
            && let Some(named) = self.sheet.other_graph(&run, &file.summary.claim)
        {
            let [own, named] = [&file.summary.claim.graph, named].map(Graph::name);
            return Some(format!("they decompose {own} in {}, but their sentence names {named}", file.path.display()));
        }
        let slack = (run.len() / 3).max(2);
        let files = self.by_count.range(run.len().saturating_sub(slack)..=run.len() + slack);
        let mut files: Vec<(usize, &File)> =
            files.flat_map(|(count, files)| files.iter().map(|file| (*count, *file))).collect();
        files.sort_by_key(|(count, _)| count.abs_diff(run.len()));
        if files.is_empty() {
            return None;
        }
        let own: Vec<Vec<Label>> = self.sheet.blocks[run.clone()].iter().map(labels).collect();
        let mut nearest: Option<(usize, String)> = None;
        for (count, file) in files.into_iter().take(MOST_NEAR) {
            let Some((distance, difference)) = compare(&own, &self.blocks_of(file), count) else { continue };
            if nearest.as_ref().is_none_or(|(least, _)| distance < *least) {
                nearest = Some((
                    distance,
                    format!("they are nearly the blocks of {}, but {difference}", file.path.display()),
                ));
            }
        }
        nearest.map(|(_, difference)| difference)
    }
}

/// The ways in which a run may be meant, each with the number of blocks that it then has.
fn layouts(blocks: &[Block]) -> Vec<(Arrangement, usize)> {
    let plain = Arrangement::default();
    let groups = |begins: &dyn Fn(&Block, &Block) -> bool| blocks.chunk_by(|a, b| !begins(a, b)).count();
    let mut counts = BTreeSet::from([blocks.len(), groups(&|_, next| !next.gap.has(Gap::UNION))]);
    counts.extend([groups(&|a, b| a.parent != b.parent), groups(&|_, next| next.gap.has(Gap::ROW | Gap::SEMICOLON))]);
    // One block of tuples may be a class of pairs.
    let tuples = |block: &Block| block.text.chars().skip(1).filter(|c| "([".contains(*c)).count().max(1);
    counts.insert(blocks.iter().map(tuples).sum());
    // Blocks may stand side by side in a row.
    let labels: usize = blocks.iter().filter(|block| !block.is_bracketed()).map(|block| block.labels().len()).sum();
    let narrower = (2..blocks[0].labels().len()).filter(|&size| labels.is_multiple_of(size));
    counts.extend(narrower.map(|size| labels / size));
    let mut layouts: Vec<(Arrangement, usize)> = counts.into_iter().map(|count| (plain, count)).collect();
    let columns = Arrangement { columns: true, ..plain };
    let width = blocks[0].labels().len();
    if !blocks[0].is_bracketed() {
        layouts.push((Arrangement { words: true, ..plain }, blocks.iter().map(|block| block.labels().len()).sum()));
        layouts.push((columns, width * groups(&|_, next| next.gap.has(Gap::PARAGRAPH | Gap::FRAME))));
    }
    if blocks.iter().any(|block| block.gap.has(Gap::WALL)) {
        layouts.push((Arrangement { words: width == 1, ..columns }, blocks.len()));
    }
    layouts
}

/// How far some blocks are from a file's, and how they differ. `count` is the number that they should have.
fn compare(own: &[Vec<Label>], file: &ListedBlocks, count: usize) -> Option<(usize, String)> {
    let sets: Vec<BTreeSet<Label>> = own.iter().map(|block| block.iter().cloned().collect()).collect();
    let (known, foreign): (Vec<usize>, Vec<usize>) =
        (0..own.len()).partition(|&at| file.all.contains_key(&sets[at]) && sets[at].len() + 1 >= own[at].len());
    let has = BTreeSet::from_iter(known.iter().map(|&at| &sets[at]));
    let expected: Vec<&Vec<Label>> =
        if count == file.base.len() { file.base.iter().collect() } else { file.all.values().collect() };
    let mut missing: Vec<&Vec<Label>> =
        expected.into_iter().filter(|block| !has.contains(&block.iter().cloned().collect::<BTreeSet<_>>())).collect();
    let shared = |at: usize, block: &[Label]| block.iter().filter(|label| sets[at].contains(label)).count();
    let is_slip = |&at: &usize| missing.iter().any(|block| shared(at, block) + 1 >= block.len());
    if 2 * known.len() < own.len() && !(own.len() < 3 && own.len() == count && foreign.iter().all(is_slip)) {
        return None;
    }
    let mut differences = Vec::new();
    for &at in foreign.iter().take(20) {
        let nearest =
            (0..missing.len()).max_by_key(|&other| shared(at, missing[other])).map(|other| missing.remove(other));
        differences.push(match nearest {
            Some(block) => format!("the paper has {} where the file has {}", spell(&own[at]), spell(block)),
            None => format!("the file lacks {}", spell(&own[at])),
        });
    }
    if own.len() < count {
        differences.extend(missing.iter().map(|block| format!("the paper lacks {}", spell(block))));
    }
    if differences.is_empty() {
        let reordered = (0..own.len()).filter(|&at| file.all[&sets[at]] != own[at]).take(3);
        let reordered = listed(reordered.map(|at| format!("{} for {}", spell(&own[at]), spell(&file.all[&sets[at]]))));
        differences.push(match own.len() > count {
            true => format!("the paper has {}, and the file {count}", counted(own.len(), "block")),
            false if reordered.is_empty() => "their classes differ, or one stands twice".to_owned(),
            false => format!("their classes or the order of their vertices differ, as in {reordered}"),
        });
    }
    Some((2 * foreign.len() + own.len().abs_diff(count), listed(differences)))
}
