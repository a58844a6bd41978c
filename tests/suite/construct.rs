use c5cert::{Method, Triple};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::harness::*;

/// The first admissible triple that `sizes` gives from 0 on must be constructed, with no help from the climb.
fn is_constructed(sizes: impl Fn(u64, u64, u64) -> [u64; 3]) {
    let config = Config { cases: 40, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() };
    let solved = std::cell::Cell::new(0);
    let result = TestRunner::new(config).run(&(11..130u64, 0..60u64), |(size, gap)| {
        let candidates =
            (0..25).map(|step| sizes(size + step / 5, gap, step % 5)).map(|[r, s, t]| Triple::new(r, s, t).unwrap());
        if let Some(triple) = candidates.into_iter().find(|triple| triple.is_admissible()) {
            // The climb would make use of the seed.
            prop_assert_eq!(
                c5cert::solve(triple, Method::Construct, 1).unwrap(),
                c5cert::solve(triple, Method::Construct, 2).unwrap()
            );
            solved.set(solved.get() + 1);
        }
        Ok(())
    });
    result.unwrap();
    assert!(solved.get() > 10);
}

#[test]
fn odd_and_even_sizes() {
    for parity in [0, 1] {
        is_constructed(|size, gap, step| [size, size + gap / 2, size + gap + step].map(|half| 2 * half + parity));
    }
}

#[test]
fn equal_sizes() {
    is_constructed(|size, gap, step| [size, size + 2 * (gap + step), size + 2 * (gap + step)]);
    is_constructed(|size, gap, step| [size, size, size + 2 * (gap + step)]);
}

#[test]
fn the_boundary_and_next_to_it() {
    is_constructed(|size, gap, _| {
        [[1, 3, 3], [2, 2, 4], [15, 21, 35], [10, 15, 24]][gap as usize % 4].map(|part| part * (4 + size / 12))
    });
    is_constructed(|r, gap, step| [r, r + 2 * gap, 4 * r * (r + 2 * gap) / (2 * r + 2 * gap) - step]);
}

#[test]
fn the_edges_of_the_theorems_condition() {
    is_constructed(|size, gap, step| {
        [51 + size % 2, 51 + size % 2 + 2 * (gap % 6), 51 + size % 2 + 2 * (gap % 6 + step)]
    });
    is_constructed(|size, gap, step| [size % 40 + 11, size % 40 + 11 + 2 * (gap % 8 + step), size % 40 + 33]);
}

#[test]
fn hands_over_aloud_and_fixes_its_bytes() {
    let folder = Folder::new();
    folder.ok("solve 5 5 5 --method construct").says("so the climb made it");
    let run = folder.ok("solve 101 143 203 --method construct --jobs 1").never_says("note");
    assert_eq!(sha256(run.out), "82a6d57be9ed2891c6f97e31979ac895bed7706f69035c62d71531e607fc177c");
}

#[test]
fn its_census_names_each_rows_method_and_can_be_replayed() {
    let folder = Folder::new();
    let census = "census --below 9000 --method construct --ledger";
    folder.ok(&format!("{census} all")).says("by the climb");
    let ledger = folder.read("all");
    assert!(ledger.contains("\n5\t5\t5\t75\tclimb\t") && ledger.matches("\tclimb\t").count() <= 12);
    for shard in ["1", "2"] {
        folder.ok(&format!("{census} {shard} --shard {shard}/2 --jobs {shard}"));
    }
    assert_eq!(folder.ok("census --merge 1 2").says("on trust").out, ledger);
    folder.run("census --below 9000 --ledger all").exits(1).says("--method construct");

    folder.ok(&format!("{census} all --replay")).says("checked again");
    folder.edit("all", ledger.lines().nth(9).unwrap().rsplit('\t').next().unwrap(), &"0".repeat(64));
    folder.ok(&format!("{census} all")).says("on trust");
    folder.run(&format!("{census} all --replay")).exits(1).says("all:10: solving K(");
}
