use std::collections::BTreeSet;

use super::action::Action;
use super::cover::{Cover, CoverOutcome};
use super::layout;
use super::model::Model;
use super::plan::Planner;
use super::quotient::{self, BlockQuotient};
use crate::claim::Claim;
use crate::decomposition::Listing;
use crate::solve::labels;
use crate::support::random::Random;

const CLAIMS: [&str; 7] = [
    "graph: K15\nblocks: K3",
    "graph: K16\nblocks: K4-e",
    "graph: K12*\nblocks: C4",
    "graph: 2K10\nblocks: K4",
    "graph: K(4^4)\nblocks: K3\nfactors: frame",
    "graph: K18-I\nfactors: 3,4,5,6",
    "graph: K13-K4\nblocks: P4",
];

fn actions(claim: &Claim) -> Vec<Action> {
    let layouts = [true, false].into_iter().flat_map(|are_cyclic| layout::all(&claim.graph, are_cyclic));
    let action = |layout: layout::GridAction| {
        let action = Action::new(&claim.graph, &layout.generators(), claim.factors.is_some());
        let action = action.ok().unwrap_or_else(|| panic!("{} is no symmetry of {}", layout.name(), claim.name()));
        assert_eq!(action.order, layout.order(), "{}", layout.name());
        action
    };
    layouts.map(action).collect()
}

#[test]
fn each_group_keeps_the_graph_and_has_as_many_orbits_as_burnside_counts() {
    for claim in CLAIMS.map(|text| Claim::parse(text).unwrap()) {
        let actions = actions(&claim);
        assert!(actions.len() > 2, "{}", claim.name());
        for action in actions {
            let fixed = |element| (0..action.n).filter(|&v| action.element(element)[v] as usize == v).count();
            assert_eq!((0..action.order).map(fixed).sum::<usize>(), action.orbits.len() * action.order);
            let demanded: i32 = action.edge_orbits.iter().map(|orbit| orbit.demanded).sum();
            assert_eq!(demanded as u64, claim.graph.edges());
        }
    }
}

#[test]
fn a_quotient_stands_for_each_position_and_each_edge_once() {
    let mut random = Random::new(1);
    for (blocks, symmetries) in [("C6", 8), ("K4", 4), ("P5", 1), ("K4-e", 3), ("cube", 10)] {
        let claim = Claim::parse(&format!("graph: K25\nblocks: {blocks}")).unwrap();
        let shape = &claim.shapes.all()[0];
        let size = shape.size.unwrap();
        let edges = |block: &[u32]| {
            let mut edges = BTreeSet::new();
            shape.form.for_each_edge(block, false, |u, v| edges.extend([(u.min(v), u.max(v))]));
            edges
        };
        let own = edges(&Vec::from_iter(0..size as u32));
        let mut seen = BTreeSet::new();
        for order in [2, 3, 4, 6].repeat(40) {
            let Some(images) = quotient::symmetry(&shape.form, size, false, order, &[1, order], &mut random) else {
                continue;
            };
            assert_eq!(edges(&Vec::from_iter(images.iter().map(|&image| image as u32))), own, "{blocks}");
            let quotient = BlockQuotient::new(&shape.form, &images, false);
            assert_eq!(quotient.periods.iter().sum::<usize>(), size);
            assert_eq!(quotient.links.iter().map(|link| link.edges).sum::<usize>(), own.len());
            seen.insert(images);
        }
        assert!(seen.len() * 2 >= symmetries, "{blocks}: {seen:?}");
    }
}

#[test]
fn the_links_of_a_plan_add_up_to_the_edges() {
    let mut random = Random::new(2);
    for claim in CLAIMS.map(|text| Claim::parse(text).unwrap()) {
        let mut models = 0;
        for action in actions(&claim) {
            let mut planner = Planner::new(&claim, &action);
            for plan in (0..10).filter_map(|_| planner.draw(&mut random)) {
                let Some(model) = Model::new(&action, &plan) else { continue };
                assert_eq!(model.links.iter().map(|link| link.coverage as u64).sum::<u64>(), claim.graph.edges());
                models += 1;
            }
        }
        assert!(models > 0, "{}", claim.name());
    }
}

#[test]
fn the_exact_cover_finds_a_difference_family_or_shows_that_there_is_none() {
    for (order, exists) in [(13, true), (25, false), (37, true)] {
        let claim = Claim::parse(&format!("graph: K{order}\nblocks: K4\ngroup: mod {order}")).unwrap();
        let (_, action) = super::given(&claim).unwrap();
        let mut random = Random::new(3);
        let mut planner = Planner::new(&claim, &action);
        let plan = (0..100).find_map(|_| planner.draw(&mut random)).unwrap();
        let model = Model::new(&action, &plan).unwrap();
        let mut values = vec![0; model.unknowns.len()];
        let all_open = vec![true; plan.base_blocks.len()];
        let outcome = Cover::new(&model, false).run(&mut values, &all_open, 1 << 30, &mut random);
        if exists {
            assert!(matches!(outcome, CoverOutcome::Found));
            let labels = labels::of_places(&claim).unwrap();
            Listing { labels, blocks: model.blocks(&values, false), ..Listing::default() }.check(&claim).unwrap();
        } else {
            assert!(matches!(outcome, CoverOutcome::Exhausted));
        }
    }
}
