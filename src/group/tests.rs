use super::catalogue::{ALL, Recipe, named};
use super::*;

fn table(recipe: &Recipe) -> (FiniteGroup, Vec<Permutation>) {
    FiniteGroup::generated(&recipe.generators, recipe.points).unwrap()
}

#[test]
fn each_recipe_has_its_order() {
    for recipe in ALL.iter().filter(|recipe| recipe.order <= 60 || recipe.name.contains(['^', 'S', 'A', 'Q'])) {
        assert_eq!(
            elements(&recipe.generators, recipe.points, usize::MAX).unwrap().len(),
            recipe.order,
            "{}",
            recipe.name
        );
    }
}

#[test]
fn known_groups_have_their_numbers_of_subgroups() {
    for (name, subgroups, classes) in [
        ("Q8", 6, 6),
        ("D8", 10, 8),
        ("S4", 30, 11),
        ("SL(2,3)", 15, 7),
        ("A5", 59, 9),
        ("PSL(2,7)", 179, 15),
        ("C7 : C3", 10, 4),
    ] {
        let lattice = Lattice::of(table(&named(name)[0]).0).unwrap();
        assert_eq!((lattice.subgroups.len(), lattice.classes.len()), (subgroups, classes), "{name}");
    }
}

#[test]
fn a_regular_cyclic_group_is_normalized_by_its_multipliers() {
    let (group, elements) = table(&named("Z21")[0]);
    assert_eq!(normalizer(&group, &elements, 100).unwrap().len(), 12);
    assert_eq!(invariant_partitions(&elements[1..2], &[7, 7, 7], 5).len(), 1);
    assert!(invariant_partitions(&elements[1..2], &[10, 11], 5).is_empty());
}

#[test]
#[ignore = "needs GAP"]
fn gap_agrees_on_orders_subgroups_and_normalizers() {
    let mut script = String::new();
    let mut expected = String::new();
    for recipe in ALL.iter().filter(|recipe| recipe.order <= 200).step_by(7) {
        let Some(lattice) = Lattice::of(table(recipe).0) else { continue };
        let spelled = |images: &Permutation| format!("PermList({images:?}+1)");
        let generators = recipe.generators.iter().map(spelled).collect::<Vec<_>>().join(",");
        script += &format!(
            "g := Group({generators});; Print(SortedList(List(ConjugacyClassesSubgroups(g), \
             c -> [Size(Representative(c)), Size(Normalizer(g, Representative(c)))])), \"\\n\");\n"
        );
        let mut classes: Vec<_> = lattice.classes.iter().map(|class| [class.order, class.normalizer.len()]).collect();
        classes.sort_unstable();
        expected += &format!("{classes:?}");
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script + "QUIT;").unwrap();
    let output = std::process::Command::new("gap").args(["-q", "-b"]).arg(file.path()).output().unwrap();
    let squeezed = |text: &str| text.replace(char::is_whitespace, "");
    assert!(expected.len() > 5000);
    assert_eq!(squeezed(&String::from_utf8_lossy(&output.stdout)), squeezed(&expected));
}
