//! The checkers themselves against the plain definition, with no reader or proposal of places before them.

#[allow(dead_code)]
#[path = "../../tests/suite/tiny.rs"]
mod tiny;

use super::{BATCH, Blocks, definition, five};
use crate::claim::{Claim, Cycle, Mark, Part, Triple, Vertex};
use tiny::{Classes, Dice};

fn blocks_of(classes: &Classes, has_classes: bool) -> Blocks {
    let mut blocks = Blocks::default();
    for class in classes {
        for block in class {
            blocks.push(Mark::NONE, &block.iter().map(|&vertex| vertex as u32).collect::<Vec<_>>());
        }
        if has_classes {
            blocks.end_class();
        }
    }
    blocks
}

fn holds(header: &str, places: impl IntoIterator<Item = usize>, blocks: &Blocks) -> bool {
    let places: Vec<u32> = places.into_iter().map(|place| place as u32).collect();
    definition::holds(&Claim::parse(header).unwrap(), &places, blocks)
}

#[test]
fn the_checker_agrees_with_brute_force_wherever_the_vertices_are_placed() {
    let mut dice = Dice(1);
    let mut verdicts = [0; 2];
    for (tiny, classes) in tiny::trials(1, 4000) {
        let classes = tiny.developed(&classes);
        let order = tiny.order;
        let blocks = blocks_of(&classes, tiny.factors.is_some());
        let mut twice: Vec<usize> = (0..order).collect();
        twice[dice.below(order)] = dice.below(order);
        for places in [(0..order).collect(), dice.shuffled(order), twice, (0..order - 1).collect()] {
            let expected = tiny.holds_at(&classes, &places);
            assert_eq!(
                holds(&tiny.header(), places.clone(), &blocks),
                expected,
                "{}{classes:?} at {places:?}",
                tiny.header()
            );
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts[0] > 5000 && verdicts[1] > 1500, "{verdicts:?}");
}

#[test]
fn what_no_reader_would_propose_is_refused_too() {
    let hexagon = vec![vec![vec![0, 1, 2, 0, 3, 4]]];
    assert!(!holds("graph: edges 0-1 1-2 2-0 0-3 3-4 4-0\nblocks: C6", 0..5, &blocks_of(&hexagon, false)));
    let triangle = vec![vec![0, 1, 2]];
    let claim = "graph: K3\nblocks: C3";
    assert!(holds(claim, 0..3, &blocks_of(&vec![triangle.clone()], false)));
    assert!(!holds(claim, 0..3, &blocks_of(&vec![triangle.clone(), vec![vec![0, 1]]], false)));
    assert!(!holds(claim, 0..3, &blocks_of(&vec![vec![vec![0, 1, 3]]], false)));
    assert!(!holds("graph: K3\nblocks: C3\nfactors: any", 0..3, &blocks_of(&vec![triangle], false)));
}

#[test]
fn sparse_graphs_high_multiplicities_and_threads_count_alike() {
    let ring = |order: usize| (0..order).map(move |vertex| vec![vertex, (vertex + 1) % order]);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for (order, copies) in [(500, 1), (5, 254), (5, 255), (5, 256), (150, 255), (3, 2 * BATCH), (5 * BATCH, 1)] {
        let header = format!("graph: {copies}Circ({order};1)\nblocks: K2");
        let sound: Vec<Vec<usize>> = (0..copies).flat_map(|_| ring(order)).collect();
        let verdict = |list: Vec<Vec<usize>>| pool.install(|| holds(&header, 0..order, &blocks_of(&vec![list], false)));
        assert!(verdict(sound.clone()), "{header}");
        assert!(!verdict(sound.iter().filter(|edge| edge[0] > 0).cloned().collect()), "{header}");
        for at in [0, sound.len() - 1] {
            let mut wrong = sound.clone();
            wrong[at] = vec![1, 2];
            assert!(!verdict(wrong), "{header}");
            let mut longer = sound.clone();
            longer.insert(at, vec![0, 1, 2]);
            assert!(!verdict(longer), "{header}");
        }
    }
}

#[test]
fn the_checker_of_five_cycles_agrees_with_the_general_one() {
    let sound = [[0, 1, 4, 2, 5], [0, 2, 6, 3, 4], [0, 3, 5, 1, 6]];
    let mut dice = Dice(2);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut list = sound.to_vec();
        for _ in 0..dice.below(4) {
            let one = dice.below(list.len());
            let other = dice.below(list.len());
            let here = dice.below(5);
            let there = dice.below(5);
            match dice.below(5) {
                0 => list[one][here] = dice.below(9),
                1 => (list[one][here], list[other][there]) = (list[other][there], list[one][here]),
                2 => list.push(list[other]),
                3 => list[one] = list[other],
                _ => list[one].reverse(),
            }
        }
        // The last two are past the ends of A and B.
        let vertex = |number: usize| {
            let (part, index) = [(0, 0), (1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (0, 1), (1, 3)][number];
            Vertex::new(Part::ALL[part], index)
        };
        let cycles: Vec<Cycle> = list.iter().map(|cycle| Cycle(cycle.map(vertex))).collect();
        let blocks = blocks_of(&vec![list.iter().map(|cycle| cycle.to_vec()).collect()], false);
        let expected = holds("graph: K(1,3,3)\nblocks: C5", 0..7, &blocks);
        let triple = Triple::new(1, 3, 3).unwrap();
        // As threads do it, with no count beforehand.
        let tally = |cycles: &[Cycle]| five::EdgeBits::new(triple).and_then(|mut bits| bits.add(cycles).map(|()| bits));
        let in_shares = cycles.chunks(2).map(tally).collect::<Option<Vec<_>>>().and_then(|all| five::conclude(&all));
        assert_eq!(in_shares, expected.then_some([3, 0, 0]), "{list:?}");
        assert_eq!(five::check(triple, cycles).is_ok(), expected, "{list:?}");
        accepted += usize::from(expected);
    }
    assert!((5000..15_000).contains(&accepted));
}
