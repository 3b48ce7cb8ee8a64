//! Random models with floats.

mod planted;
mod ties;

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
use std::sync::mpsc::channel;
use std::time::Duration;

use fzn_lib::{Model, Value};

use crate::{Event, Options, Outcome};

/// A search for the greatest `f0`.
struct Run {
    best: Option<f64>,
    /// The floats of each solution, in the order of their declarations.
    points: Vec<Vec<f64>>,
    outcome: Outcome,
}

fn run(text: &str, options: &Options) -> Run {
    let (mut best, mut points, mut ceiling) = (None, Vec::new(), f64::INFINITY);
    let ((_running, ended), stop) = (channel::<()>(), options.stop.clone());
    std::thread::spawn(move || {
        _ = ended.recv_timeout(Duration::from_millis(300));
        stop.store(true, Ordering::Relaxed);
    });
    let float = |value: &Value| if let Value::Float(value) = *value { Some(value) } else { None };
    let report = crate::solve_observed(&Model::parse(text.as_bytes()).unwrap(), options, |event| {
        match event {
            Event::Solution(solution) => {
                best = solution.objective.as_ref().and_then(float);
                points.push(solution.values.iter().filter_map(float).collect());
            }
            Event::Bound(bound) if let Value::Float(value) = bound.value => ceiling = value,
            _ => {}
        }
        ControlFlow::Continue(())
    });
    let outcome = report.unwrap_or_else(|error| panic!("{error}\n{text}")).outcome;
    assert!(
        best.is_none_or(|best| best <= ceiling + 1e-4 * best.abs().max(1.0)),
        "{best:?} is beyond {ceiling}\n{text}"
    );
    Run { best, points, outcome }
}
