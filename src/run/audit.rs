//! The known-solution audit, which only a debug build has.
//!
//! `VANTAGE_AUDIT_SAVE=FILE` keeps the values of all variables in the latest solution, and
//! `VANTAGE_AUDIT=FILE` has a later run check that nothing removes that solution too early.

use std::sync::Arc;

use fzn_lib::{Model, Value};
use serde::{Deserialize, Serialize};

use super::region::cost_of;
use crate::api::Options;
use crate::engine::{AUDITS, Audit, Subject};
use crate::problem::{Problem, Solution};
use crate::search::Resolution;

/// The solution that the options or the environment give. Panics if it is not a solution of `model`.
pub fn known_values(model: &Model, options: &Options) -> Option<Vec<Value>> {
    if !AUDITS {
        return None;
    }
    let values = options.known_solution.clone().or_else(read)?;
    assert_eq!(values.len(), model.variables().len(), "audit: the solution is another model's");
    model.check(&values).expect("audit: the known solution breaks the model");
    Some(values)
}

/// The audit of one search.
pub struct KnownSolution {
    pub solution: Solution,
    pub audit: Arc<Audit>,
    cost: Option<i64>,
    resolution: Resolution,
}

impl KnownSolution {
    pub fn new(solution: Solution, problem: &Problem, options: &Options) -> Self {
        let (cost, resolution) =
            (cost_of(&problem.goal, &solution), Resolution::of(&problem.goal, options));
        Self { solution, audit: Arc::default(), cost, resolution }
    }

    /// Ends the audit unless the known solution would still improve on one that was found.
    pub fn compare(&self, found: Option<i64>) {
        // A known float is itself only as exact as the precision.
        let known = self.cost.map(|cost| self.resolution.level_with(cost));
        if known.zip(found).is_none_or(|(known, found)| known > self.resolution.below(found)) {
            self.audit.end();
        }
    }

    /// Panics if the run claims a proof that the known solution refutes.
    pub fn conclude(&self, is_proof: bool) {
        let [inferences, reasons, nogoods, rows] =
            [Subject::Inference, Subject::Reason, Subject::Nogood, Subject::Row]
                .map(|of| self.audit.checks(of));
        log::info!(
            "audit: checked {inferences} inferences, {reasons} reasons, {nogoods} nogoods, {rows} rows"
        );
        assert!(!is_proof || self.audit.is_over(), "audit: the search missed the known solution");
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Stored {
    Bool(bool),
    Int(i64),
    Float(f64),
    Set(Vec<[i64; 2]>),
}

/// Writes a solution as a JSON array, if the environment asks for that.
pub fn save(values: &[Value]) {
    if AUDITS && let Some(path) = std::env::var_os("VANTAGE_AUDIT_SAVE") {
        let stored = values.iter().map(|value| match value {
            Value::Bool(value) => Stored::Bool(*value),
            Value::Int(value) => Stored::Int(*value),
            Value::Float(value) => Stored::Float(*value),
            Value::Set(runs) => {
                Stored::Set(runs.iter().map(|run| [*run.start(), *run.end()]).collect())
            }
            _ => unreachable!("audit: the solver gives no such value"),
        });
        let text = serde_json::to_vec(&Vec::from_iter(stored)).expect("audit: a value has no JSON");
        std::fs::write(path, text).expect("audit: VANTAGE_AUDIT_SAVE cannot be written");
    }
}

fn read() -> Option<Vec<Value>> {
    let text = std::fs::read(std::env::var_os("VANTAGE_AUDIT")?);
    let stored: Vec<Stored> =
        serde_json::from_slice(&text.expect("audit: VANTAGE_AUDIT cannot be read"))
            .expect("audit: VANTAGE_AUDIT holds no saved solution");
    let values = stored.into_iter().map(|stored| match stored {
        Stored::Bool(value) => Value::Bool(value),
        Stored::Int(value) => Value::Int(value),
        Stored::Float(value) => Value::Float(value),
        Stored::Set(runs) => Value::Set(runs.into_iter().map(|[min, max]| min..=max).collect()),
    });
    Some(values.collect())
}
