//! The five experiments of Schulte and Tack, and two on the representation of sets, on the models
//! in `bench-instances/paper`.
//!
//! `cargo bench` runs them all, and `cargo bench -- minus` those whose title has that word. They need
//! `minizinc`. The solver's modules are private, so they are compiled into this program, beside the
//! views and propagators that exist only for these comparisons.

#![allow(dead_code, unused_imports, reason = "much of the solver is not used here")]

#[path = "../../src/api.rs"]
mod api;
#[path = "../../src/engine/mod.rs"]
mod engine;
#[path = "../../src/load/mod.rs"]
mod load;
#[path = "../../src/local/mod.rs"]
mod local;
#[path = "../../src/lower/mod.rs"]
mod lower;
#[path = "../../src/origin.rs"]
mod origin;
#[path = "../../src/presolve/mod.rs"]
mod presolve;
#[path = "../../src/problem/mod.rs"]
mod problem;
#[path = "../../src/propagators/mod.rs"]
mod propagators;
#[path = "../../src/ranges/mod.rs"]
mod ranges;
#[path = "../../src/relax/mod.rs"]
mod relax;
#[path = "../../src/search/mod.rs"]
mod search;
#[path = "../../src/simplex/mod.rs"]
mod simplex;
#[path = "../../src/subsolvers/mod.rs"]
mod subsolvers;
#[path = "../../src/table.rs"]
mod table;
#[path = "../../src/tuning.rs"]
mod tuning;
#[path = "../../src/views/mod.rs"]
mod views;

mod by_hand;
mod decompose;
mod instances;
mod measure;
mod posting;
mod wrappers;

use api::{Error, LearningMode, Options, SetRepresentation};
use instances::Instance;
use measure::{Setup, compare};
use posting::Taken;
use wrappers::{Cached, Static, Virtual};

struct Experiment {
    title: &'static str,
    /// Prefixes of the names of the instances.
    instances: &'static str,
    /// The baseline, and what is compared with it.
    setups: fn(&Instance) -> [Setup; 2],
}

const SETS: &str = "golfers hamming steiner sudoku";

const EXPERIMENTS: [Experiment; 7] = [
    Experiment {
        title: "decomposition, relative to views",
        instances: "alpha bibd eq-20 partition perfect-square queens-dom golfers hamming steiner sudoku",
        setups: |instance| {
            let decomposed = Setup::shipped(&decompose::rewrite(&instance.text));
            [Setup::shipped(&instance.text), Setup { recover_views: false, ..decomposed }]
        },
    },
    Experiment {
        title: "minus views, relative to none",
        instances: "all-interval alpha golomb graph-coloring partition queens sorting",
        setups: |instance| {
            [posting::by_hand, posting::under_minus]
                .map(|post| Setup::new(&instance.text, Taken::Mirrorable, post))
        },
    },
    Experiment {
        title: "complement views, relative to dedicated propagators, on words",
        instances: SETS,
        setups: |instance| {
            [posting::by_hand, posting::under_complements]
                .map(|post| Setup::new(&instance.text, Taken::Sets, post))
        },
    },
    Experiment {
        title: "complement views, relative to dedicated propagators, on range iterators",
        instances: SETS,
        setups: |instance| {
            [posting::by_hand, posting::under_complements]
                .map(|post| Setup::new(&instance.text, Taken::Sets, post).without_words())
        },
    },
    Experiment {
        title: "virtual views, relative to static ones",
        instances: "all-interval alpha bibd eq-20 golomb graph-coloring magic partition perfect-square \
                    queens-val golfers hamming steiner sudoku",
        setups: |instance| {
            [posting::wrapped::<Static>, posting::wrapped::<Virtual>]
                .map(|post| Setup::new(&instance.text, Taken::All, post))
        },
    },
    Experiment {
        title: "cached temporaries, relative to iterators",
        instances: "all-interval golomb graph-coloring magic-gcc queens-dom golfers hamming steiner sudoku",
        setups: |instance| {
            [posting::wrapped::<Static>, posting::wrapped::<Cached>]
                .map(|post| Setup::new(&instance.text, Taken::All, post).without_words())
        },
    },
    Experiment {
        title: "range iterators, relative to words",
        instances: SETS,
        setups: |instance| {
            [Setup::shipped(&instance.text), Setup::shipped(&instance.text).without_words()]
        },
    },
];

fn main() -> Result<(), String> {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for Experiment { title, instances, setups } in EXPERIMENTS {
        if !words.iter().all(|word| title.contains(word)) {
            continue;
        }
        println!(
            "\n{title}\n{:<18}{:>12}{:>8}{:>10}{:>16}",
            "", "baseline ms", "time %", "memory %", "propagations %"
        );
        let mut logs = Vec::new();
        for instance in instances::flattened(instances)? {
            let [base, other] = compare(&setups(&instance), instance.all_solutions);
            if base.solutions != other.solutions {
                return Err(format!(
                    "{}: {:?} against {:?}",
                    instance.name, base.solutions, other.solutions
                ));
            }
            let time = other.seconds / base.seconds;
            println!(
                "{:<18}{:>12.2}{:>8.0}{:>10.0}{:>16.0}",
                instance.name,
                1000.0 * base.seconds,
                100.0 * time,
                100.0 * other.bytes as f64 / base.bytes as f64,
                100.0 * other.propagations as f64 / base.propagations as f64,
            );
            logs.push(time.ln());
        }
        let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
        println!("{:<30}{:>8.1}", "geometric mean", 100.0 * mean);
    }
    Ok(())
}
