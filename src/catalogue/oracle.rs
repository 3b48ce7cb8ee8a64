//! Finds the solutions of an example by trying values against the checker. It uses no part of the
//! solver.

use std::ops::{ControlFlow, RangeInclusive};

use fzn_lib::{Domain, Model, Value};

use crate::lower::variables_of;

/// The examples' domains lie within this, unless they are meant to be wide.
const SMALL: RangeInclusive<i64> = -9..=9;
/// A set takes its members from this many values of its universe.
const MOST_MEMBERS: usize = 4;
const MOST_CHECKS: u32 = 200_000;

/// Whether [`search`] has a candidate for every value of every variable.
pub fn is_exhaustive(model: &Model) -> bool {
    model.variables().all(|variable| match variable.domain() {
        Domain::Bool => true,
        Domain::Int(ranges) => {
            ranges.iter().all(|range| SMALL.contains(range.start()) && SMALL.contains(range.end()))
        }
        Domain::Set(ranges) => ranges.iter().cloned().flatten().nth(MOST_MEMBERS).is_none(),
        _ => false,
    })
}

pub fn first_solution(model: &Model) -> Option<Vec<Value>> {
    let mut first = None;
    _ = search(model, &mut |values| {
        first = Some(values.to_vec());
        ControlFlow::Break(())
    });
    first
}

/// Calls `visit` with each solution among the candidates. It breaks off after [`MOST_CHECKS`] checks.
pub fn search(model: &Model, visit: Visitor) -> ControlFlow<()> {
    let candidates: Vec<_> =
        model.variables().map(|variable| candidates(variable.domain())).collect();
    let Some(values) = candidates.iter().map(|values| values.first().cloned()).collect() else {
        return ControlFlow::Continue(());
    };
    let depths: Vec<usize> = model
        .constraints()
        .map(|constraint| variables_of(constraint).map(|id| id.index() + 1).max().unwrap_or(0))
        .collect();
    let parts = (0..=candidates.len()).map(|depth| model.part(|place| depths[place] == depth));
    Backtracking { parts: parts.collect(), candidates, values, checks: 0 }.extend(0, visit)
}

type Visitor<'a> = &'a mut dyn FnMut(&[Value]) -> ControlFlow<()>;

struct Backtracking {
    /// For each depth, the constraints whose last variable has just got its value.
    parts: Vec<Model>,
    candidates: Vec<Vec<Value>>,
    values: Vec<Value>,
    checks: u32,
}

impl Backtracking {
    fn extend(&mut self, depth: usize, visit: Visitor) -> ControlFlow<()> {
        self.checks += 1;
        if self.checks > MOST_CHECKS {
            return ControlFlow::Break(());
        }
        if self.parts[depth].check(&self.values).is_err() {
            return ControlFlow::Continue(());
        }
        if depth == self.values.len() {
            return visit(&self.values);
        }
        for index in 0..self.candidates[depth].len() {
            self.values[depth] = self.candidates[depth][index].clone();
            self.extend(depth + 1, visit)?;
        }
        ControlFlow::Continue(())
    }
}

/// The small values of a domain, and those at the ends of its ranges.
fn candidates(domain: Domain) -> Vec<Value> {
    match domain {
        Domain::Bool => vec![Value::Bool(false), Value::Bool(true)],
        Domain::Int(ranges) => {
            let ends = ranges
                .iter()
                .flat_map(|range| range.clone().take(2).chain(range.clone().rev().take(2)));
            let small = SMALL.filter(|value| ranges.iter().any(|range| range.contains(value)));
            let mut values: Vec<i64> = small.chain(ends).collect();
            values.sort_unstable_by_key(|&value| (value.unsigned_abs(), value));
            values.dedup();
            values.into_iter().map(Value::Int).collect()
        }
        Domain::Set(ranges) => {
            let members: Vec<i64> = ranges.iter().cloned().flatten().take(MOST_MEMBERS).collect();
            let subset = |mask: u32| {
                let chosen = (0..).zip(&members).filter(|(bit, _)| mask >> bit & 1 == 1);
                Value::Set(chosen.map(|(_, &member)| member..=member).collect())
            };
            (0..1 << members.len()).map(subset).collect()
        }
        // Halves, on which arithmetic is exact.
        Domain::Float(ranges) => {
            let halves = SMALL.map(|value| value as f64 / 2.0);
            let admitted = halves.filter(|value| ranges.iter().any(|range| range.contains(value)));
            admitted.map(Value::Float).collect()
        }
        _ => unreachable!("the examples have no other type"),
    }
}
