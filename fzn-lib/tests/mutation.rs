//! Whatever is done to a model, reading, checking and printing it do not panic.

mod common;

use fastrand::Rng;
use fzn_lib::{Domain, Model, Value};

const ROUNDS: u64 = 30_000;

const SNIPPETS: &str = r#"( ) [ ] { } , ; : :: .. = " \ % /* - 0 1.5 1e999 0x é [] {} null true
    infinity -infinity 9223372036854775807 -9223372036854775808 union var x all[1] "x" "rhs": \ud800"#;

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let mut stretch = || {
        let start = rng.usize(..bytes.len());
        start..bytes.len().min(start + rng.usize(..12))
    };
    let (target, other) = (stretch(), stretch());
    let snippets: Vec<_> = SNIPPETS.split_whitespace().collect();
    let replacement = match rng.u8(..4) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => bytes[other].to_vec(),
        _ => rng.choice(snippets).unwrap().into(),
    };
    let end = if rng.bool() { target.end } else { target.start };
    bytes.splice(target.start..end, replacement);
}

/// In the domain unless that is empty, so that the checker gets as far as the constraints.
fn value_in(domain: Domain<'_>, rng: &mut Rng) -> Value {
    match domain {
        Domain::Int(ranges) => Value::Int(rng.choice(ranges).map_or(0, |range| *range.end())),
        Domain::Float(ranges) => Value::Float(ranges.first().map_or(0.0, |range| *range.start())),
        Domain::Set(ranges) => Value::Set(ranges.to_vec()),
        _ => Value::Bool(rng.bool()),
    }
}

/// Returns whether the bytes are a model.
fn exercise(bytes: &[u8], rng: &mut Rng) -> bool {
    match Model::parse(bytes) {
        Ok(model) => {
            let values: Vec<_> = model.variables().map(|x| value_in(x.domain(), rng)).collect();
            let _ = model.check(&values);
            common::printed(&model, &values);
            common::constraints(&model);
            true
        }
        Err(error) => {
            assert_eq!(error.to_string().lines().count(), 1, "{error}");
            false
        }
    }
}

#[test]
fn nothing_panics() {
    for source in [common::TEXT, common::JSON] {
        let survives = |&seed: &u64| {
            let mut rng = Rng::with_seed(seed);
            let mut bytes = source.as_bytes().to_vec();
            for _ in 0..rng.u8(1..4) {
                mutate(&mut bytes, &mut rng);
            }
            exercise(&bytes, &mut rng)
        };
        let models = (0..ROUNDS).filter(survives).count();
        assert!(models > 500, "only {models} mutants got past the reader");
    }
}
