use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;

use super::*;
use crate::{LearningMode, Options};

/// A run checks its own solutions, so if it finds as many as the oracle, they are the same. Where
/// the oracle cannot try all values, the run must find a solution if the oracle does.
#[test]
fn each_variant_has_an_input_that_it_solves_as_the_checker_does() {
    let examples = Catalogue::new().0.into_values().flat_map(BTreeMap::into_values);
    let mut enumerated = 0;
    for example in examples {
        let text = example.text();
        let model = Model::parse(text.as_bytes()).unwrap();
        let mut expected = 0;
        let all_solutions = oracle::is_exhaustive(&model)
            && oracle::search(&model, &mut |_| {
                expected += 1;
                ControlFlow::Continue(())
            })
            .is_continue();
        let options = Options { learning: LearningMode::Off, all_solutions, ..example.options() };
        let mut found = 0;
        crate::solve(&model, &options, |_| {
            found += 1;
            ControlFlow::Continue(())
        })
        .unwrap();
        if all_solutions {
            enumerated += 1;
            assert_eq!(found, expected, "{text}");
        } else if found == 0 {
            assert_eq!(oracle::first_solution(&model), None, "{text}");
        }
    }
    assert!(enumerated > 100, "only {enumerated} inputs were enumerated");
}

#[test]
fn the_derivations_of_the_paper_are_posted_as_views() {
    let examples = examples::all();
    for (predicate, propagator, views) in [
        ("int_max", "Maximum", "IntVar"),
        ("int_min", "Maximum", "IntVar; minus on all"),
        ("int_abs", "Maximum", "IntVar; minus on some"),
        ("set_intersect", "Intersection", "Set"),
        ("set_union", "Intersection", "Set; complement on all"),
        ("set_diff", "Intersection", "Set; complement on some"),
        ("set_in", "Subset", "Singleton<Offset<IntVar>>, Set"),
    ] {
        let plain = examples.iter().find(|example| example.predicate == predicate).unwrap();
        let posted = posted(plain);
        let variants = posted.iter().filter(|(implemented, _)| implemented.name == propagator);
        let variants: Vec<_> = variants.map(|(_, variant)| variant.to_string()).collect();
        assert_eq!(variants, [views], "{predicate}");
    }
}

#[test]
fn each_row_has_an_example_that_loads() {
    let loads = |example: &Example| loaded(example).is_some();
    let reached: BTreeSet<_> =
        examples::all().into_iter().filter(loads).map(|example| example.predicate).collect();
    for call in table::CALLS {
        assert!(reached.contains(call.predicate), "{}", call.predicate);
    }
}

/// A propagator that no example reached would raise the ratio by its absence.
#[test]
fn every_implemented_propagator_is_listed() {
    fn implementations(path: &Path) -> usize {
        match std::fs::read_dir(path) {
            Ok(entries) => entries.map(|entry| implementations(&entry.unwrap().path())).sum(),
            Err(_) => std::fs::read_to_string(path).unwrap().matches(" Propagator for ").count(),
        }
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/propagators");
    let (implemented, _) = Catalogue::new().counts(None);
    assert_eq!(implemented, implementations(&folder));
}
