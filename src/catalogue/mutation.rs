//! The quick, seeded form of `fuzz/run post`. With `VANTAGE_SEEDS` set to a folder, it leaves its
//! models there as that fuzzer's first corpus.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
use std::sync::mpsc::channel;
use std::time::Duration;

use fastrand::Rng;
use fzn_lib::Model;

use super::{examples, oracle};
use crate::api::Outcome;
use crate::tuning::Tuning;
use crate::{Error, LearningMode, Options};

const EXTREMES: [i64; 10] = [0, 1, 2, 64, 4097, 1 << 32, 1 << 53, 1 << 62, i64::MAX - 1, i64::MAX];

/// Replaces some of the integers, in domains and arguments alike.
fn mutated(text: &str, random: &mut Rng) -> String {
    let mut mutant = String::new();
    for piece in text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let is_in_word = mutant.ends_with(|last: char| last.is_alphabetic());
        if piece[0].is_ascii_digit() && !is_in_word && random.u8(..5) == 0 {
            let sign = if mutant.ends_with('-') || random.u8(..4) > 0 { 1 } else { -1 };
            mutant += &(sign * EXTREMES[random.usize(..EXTREMES.len())]).to_string();
        } else {
            mutant += str::from_utf8(piece).unwrap();
        }
    }
    mutant
}

/// A run checks its own solutions. A claim that there is none is checked by the oracle.
#[test]
fn extreme_numbers_are_refused_or_solved() {
    let mut examples = examples::all();
    examples.retain(|example| Model::parse(example.text().as_bytes()).is_ok());
    let (mut posted, mut refuted) = (0, 0);
    for seed in 0..crate::fuzz::rounds(4000) {
        let mut random = Rng::with_seed(seed);
        let example = &examples[random.usize(..examples.len())];
        let text = mutated(&example.text(), &mut random);
        let Ok(model) = Model::parse(text.as_bytes()) else { continue };
        if let Some(folder) = std::env::var_os("VANTAGE_SEEDS") {
            std::fs::write(std::path::Path::new(&folder).join(seed.to_string()), &text).unwrap();
        }
        let learning = if random.bool() { LearningMode::Auto } else { LearningMode::Off };
        let (free_search, presolve, tuning) =
            (random.bool(), random.bool(), Tuning::random(&mut random));
        let options = Options { learning, free_search, presolve, tuning, ..example.options() };
        let ((running, ended), stop) = (channel::<()>(), options.stop.clone());
        std::thread::spawn(move || {
            _ = ended.recv_timeout(Duration::from_millis(20));
            stop.store(true, Ordering::Relaxed);
        });
        let result = std::panic::catch_unwind(|| {
            crate::solve(&model, &options, |_| ControlFlow::Continue(()))
        });
        drop(running);
        assert!(
            matches!(result, Ok(Ok(_) | Err(Error::Unsupported { .. }))),
            "{text}{options:?} {result:?}"
        );
        let Ok(Ok(report)) = result else { continue };
        posted += 1;
        if report.outcome == Outcome::Unsatisfiable {
            refuted += 1;
            assert_eq!(oracle::first_solution(&model), None, "{text}{options:?}");
        }
    }
    assert!(posted > 1000 && refuted > 100, "only {posted} were posted, and {refuted} refuted");
}
