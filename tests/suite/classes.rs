//! `classes`, against known answers and against nauty.

use crate::geometry::{hall_plane, relabelled, steiner_45};
use crate::harness::*;

/// A folder `found/` with what these seeds give.
fn found(claim: &str, seeds: u64) -> Folder {
    let folder = Folder::new();
    (0..seeds).for_each(|seed| {
        folder.write(&format!("found/{seed}.txt"), folder.ok(&format!("solve {claim} --seed {seed}")).out)
    });
    folder
}

fn orders(folder: &Folder) -> Vec<u64> {
    let classes = folder.ok("classes --json found").json();
    let order = |class: &serde_json::Value| class["automorphisms"].as_str().unwrap().parse().unwrap();
    let mut orders: Vec<u64> = classes["classes"].as_array().unwrap().iter().map(order).collect();
    orders.sort_unstable();
    orders
}

#[test]
fn seeds_reach_the_known_classes() {
    for (claim, seeds, expected) in [
        ("--graph K7 --blocks C3", 5, &[168][..]),
        ("--graph K9 --blocks C3", 5, &[432]),
        ("--graph K13 --blocks C3", 60, &[6, 39]),
        ("--graph K7 --blocks C7", 60, &[6, 42]),
        ("--graph K7* --blocks C3", 150, &[24, 42, 42, 168]),
        ("--graph K9 --blocks C4", 600, &[1, 1, 1, 2, 2, 4, 6, 9]),
    ]
    .into_iter()
    .step_by(stride().min(2))
    {
        assert_eq!(orders(&found(claim, seeds)), expected, "{claim}");
    }
}

#[test]
fn repeated_blocks_and_factors_count_rightly() {
    let fano: String = (0..7).map(|v| format!("{v} {} {}\n", (v + 1) % 7, (v + 3) % 7)).collect();
    assert_eq!(
        orders(&Folder::new().with("found/twice.txt", format!("graph: 2K7\nblocks: C3\n\n{fano}{fano}"))),
        [168]
    );
    assert_eq!(orders(&Folder::new().with("found/kirkman.txt", &kinds()["kirkman-9.txt"])), [432]);
    // The points and lines of the projective space of dimension 3 over two elements.
    let lines =
        (1..16).flat_map(|a| (a + 1..16).filter(move |b| a ^ b > *b).map(move |b| format!("{a} {b} {}\n", a ^ b)));
    let space = format!("graph: K15\nblocks: C3\n\n{}", lines.collect::<String>());
    assert_eq!(orders(&Folder::new().with("found/space.txt", space)), [20160]);
}

/// A graph for dreadnaut with the same symmetries: a node for each vertex, each edge and each cycle.
fn for_nauty(order: usize, certificate: &str) -> String {
    let cycles = certificate.lines().filter(|line| !line.is_empty() && !line.contains(':'));
    let cycles: Vec<Vec<&str>> = cycles.map(|line| line.split(' ').collect()).collect();
    let (first_edge, mut edges) = (order + cycles.len(), Vec::new());
    for (number, cycle) in cycles.iter().enumerate() {
        for (u, v) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            edges.push(format!("{}: {u} {v} {}", first_edge + edges.len(), order + number));
        }
    }
    let cells = format!("0:{}|{order}:{}", order - 1, first_edge - 1);
    format!("n={} g {}. f=[{cells}] -a -m c x z\n", first_edge + edges.len(), edges.join("; "))
}

#[test]
#[ignore = "needs dreadnaut, from nauty"]
fn nauty_finds_the_same_classes_and_groups() {
    for (order, length) in [(15, 3), (9, 6), (9, 9), (11, 5)] {
        let folder = found(&format!("--graph K{order} --blocks C{length}"), 150);
        let mut seen = std::collections::BTreeSet::new();
        for class in folder.ok("classes --json found").json()["classes"].as_array().unwrap() {
            let members = class["members"].as_array().unwrap();
            let graphs = members.iter().map(|member| for_nauty(order, &folder.read(member["path"].as_str().unwrap())));
            folder.write("input", graphs.collect::<String>());
            let run = folder.shell("dreadnaut < input").exits(0);
            let size = format!("grpsize={};", class["automorphisms"].as_str().unwrap());
            assert_eq!(run.out.matches(&size).count(), members.len(), "{}", run.out);
            let mut hashes: Vec<String> =
                run.out.lines().filter(|line| line.starts_with("[N")).map(str::to_owned).collect();
            hashes.dedup();
            assert!(hashes.len() == 1 && seen.insert(hashes.remove(0)), "{}", run.out);
        }
    }
}

#[test]
fn designs_whose_vertices_look_alike_get_their_known_groups() {
    for (blocks, order) in [(hall_plane(3), 311_040), (hall_plane(4), 921_600), (steiner_45(), 360)] {
        let folder = Folder::new().with("found/a", relabelled(&blocks, 1)).with("found/b", relabelled(&blocks, 2));
        assert_eq!(orders(&folder), [order]);
    }
    let edges = (0..18).flat_map(|u| (0..u).map(move |v| vec![u, v])).collect();
    assert_eq!(orders(&Folder::new().with("found/edges", relabelled(&edges, 1))), [(1..=18).product::<u64>()]);
}
