use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;

use super::*;
use crate::compile::table;
use crate::{LearningMode, Options};

#[test]
fn each_variant_has_an_input_that_posts_it_and_is_solved() {
    for (implemented, variants) in Catalogue::new().0 {
        for (variant, example) in variants {
            let text = example.text();
            assert!(posted(&example).contains(&(implemented.clone(), variant)), "{text}");
            let options = Options { learning: LearningMode::Off, ..example.options() };
            let model = Model::parse(text.as_bytes()).unwrap();
            let report = crate::solve(&model, &options, |_| ControlFlow::Break(())).unwrap();
            assert!(report.statistics.propagations > 0, "{text}");
        }
    }
}

#[test]
fn each_row_has_an_example_that_compiles() {
    let compiles = |example: &Example| {
        let Ok(model) = Model::parse(example.text().as_bytes()) else { return false };
        compile(&model, &example.options(), &mut Engine::<WithoutLearning>::new(Default::default()))
            .is_ok()
    };
    let reached: BTreeSet<_> =
        examples::all().into_iter().filter(compiles).map(|example| example.predicate).collect();
    for row in table::rows::<WithoutLearning>() {
        assert!(row.names.split(' ').any(|name| reached.contains(name)), "{}", row.names);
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
    let (implemented, derived) = Catalogue::new().counts(None);
    assert_eq!(implemented, implementations(&folder));
    assert!(derived >= 6 * implemented, "{derived} variants of {implemented}");
}
