//! Refutes cycles that gain only by rounding, as `x = 2y, x = 2z + 1` does, or through a maximum.
//!
//! The inequalities are replayed on a copy of the lower bounds. Suppose that some rounds raise the
//! bounds by a vector `d`, and that each step in them gives the same result, moved by `d`, when its
//! inputs are moved by `d`. Then those rounds can be repeated from any multiple of `d` below, for
//! ever, and no integers satisfy the inequalities. Brent's method (1980) finds the period.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};

use ethnum::I256;

use super::inequalities::{Inequalities, Inequality, Minimum};
use crate::engine::{Atom, Domains, IntVar, LIMIT, State};
use crate::views::AffineForm;

pub struct Inference {
    pub premises: Vec<Atom>,
    /// False, unless the creeping would end at an operand of a maximum whose bound does not move.
    /// Then it states that the result reaches that bound.
    pub conclusion: Atom,
}

/// One way in which a bound is raised.
#[derive(Clone, Copy)]
enum Push<'a> {
    /// The term at this place of an inequality is pushed down.
    Linear(&'a Inequality, usize, AffineForm),
    Minimum(&'a Minimum),
}

/// The lower bounds that differ from those of the domains.
#[derive(Clone)]
struct Bounds<'a> {
    domains: &'a Domains,
    raised: HashMap<IntVar, I256>,
}

/// Gives up after `budget` steps, or once `stop` is set.
pub fn inference(
    inequalities: &Inequalities,
    domains: &Domains,
    budget: u64,
    stop: &AtomicBool,
) -> Option<Inference> {
    let linear = inequalities.linear.iter().flat_map(|inequality| {
        inequality.pushed.iter().map(move |&(place, form)| Push::Linear(inequality, place, form))
    });
    let steps = Vec::from_iter(linear.chain(inequalities.minima.iter().map(Push::Minimum)));
    let mut bounds = Bounds { domains, raised: HashMap::new() };
    let (mut start, mut is_used) = (bounds.clone(), vec![false; steps.len()]);
    for round in 1..=budget / steps.len().max(1) as u64 {
        let mut has_moved = false;
        for (step, is_used) in steps.iter().zip(&mut is_used) {
            let (var, bound) = step.result(&bounds);
            if bound > I256::from(LIMIT) {
                return None;
            } else if bound > bounds.of(var) {
                bounds.raised.insert(var, bound);
                (has_moved, *is_used) = (true, true);
            }
        }
        if !has_moved || stop.load(Ordering::Relaxed) {
            return None;
        }
        let used =
            steps.iter().zip(&is_used).filter(|(_, is_used)| **is_used).map(|(step, _)| *step);
        if used.clone().all(|step| step.repeats(&start, &bounds)) {
            return conclude(used, &start, &bounds);
        } else if round.is_power_of_two() {
            start = bounds.clone();
            is_used.fill(false);
        }
    }
    None
}

/// The steps were replayed without the caps of each [`Minimum`], which is right as long as its result
/// lies below them. So if the domain lets a result reach its caps, the conclusion is that it does.
fn conclude<'a>(
    steps: impl Iterator<Item = Push<'a>>,
    start: &Bounds,
    end: &Bounds,
) -> Option<Inference> {
    let mut inference = Inference { premises: Vec::new(), conclusion: Atom::FALSE };
    for step in steps {
        match step {
            Push::Linear(inequality, pushed, _) => {
                let is_moved = |place| {
                    let mut pushing = inequality.pushing.iter();
                    pushing.any(|&(other, form)| other == place && end.gain(form, start) > 0)
                };
                inference
                    .premises
                    .extend(inequality.grounds(|place| place == pushed || is_moved(place)));
            }
            Push::Minimum(Minimum { result, caps, .. }) => {
                let Some(cap) = caps.iter().map(|cap| cap.min).min() else { continue };
                inference.premises.extend(caps.iter().map(|cap| cap.at_least_min));
                let bound = i64::try_from(ceiling(cap - result.offset, result.scale)).ok()?;
                let reaches_cap = Atom::AtLeast(result.var, bound);
                if end.domains.holds(!reaches_cap) {
                    inference.premises.push(!reaches_cap);
                } else if inference.conclusion == Atom::FALSE {
                    inference.conclusion = reaches_cap;
                } else {
                    return None;
                }
            }
        }
    }
    Some(inference)
}

impl Push<'_> {
    /// The variable that it raises, and how far.
    fn result(self, bounds: &Bounds) -> (IntVar, I256) {
        match self {
            Self::Linear(inequality, pushed, form) => {
                let Inequality { summands, slack, pushing, .. } = inequality;
                let others = pushing.iter().filter(|&&(place, _)| place != pushed);
                let spent: I256 =
                    others.map(|&(place, form)| bounds.min(form) - summands[place].min).sum();
                let max = summands[pushed].min + slack - spent;
                (-form.var, ceiling(form.offset - max, form.scale))
            }
            Self::Minimum(Minimum { result, operands, .. }) => {
                let least = operands.iter().map(|&form| bounds.min(form)).min().unwrap_or_default();
                (result.var, ceiling(least - result.offset, result.scale))
            }
        }
    }

    /// Whether moving its inputs by `end - start` moves its result by just that.
    fn repeats(self, start: &Bounds, end: &Bounds) -> bool {
        match self {
            Self::Linear(inequality, pushed, form) => {
                let mut gained = I256::ZERO;
                for &(_, form) in inequality.pushing.iter().filter(|&&(place, _)| place != pushed) {
                    // A term that does not move is explained by its bound in the domains, so the
                    // replay must not have raised that bound.
                    if end.gain(form, start) == 0 && end.raised.contains_key(&form.var) {
                        return false;
                    }
                    gained += end.gain(form, start);
                }
                gained == end.gain(AffineForm { var: -form.var, ..form }, start)
            }
            Self::Minimum(Minimum { result, operands, .. }) => {
                operands.iter().all(|&form| end.gain(form, start) == end.gain(*result, start))
            }
        }
    }
}

impl Bounds<'_> {
    fn of(&self, var: IntVar) -> I256 {
        self.raised.get(&var).copied().unwrap_or_else(|| self.domains.lower(var).into())
    }

    fn min(&self, form: AffineForm) -> I256 {
        form.scale * self.of(form.var) + form.offset
    }

    /// How far the least value of a term has risen since `start`.
    fn gain(&self, form: AffineForm, start: &Self) -> I256 {
        form.scale * (self.of(form.var) - start.of(form.var))
    }
}

/// For a positive divisor.
fn ceiling(dividend: I256, divisor: I256) -> I256 {
    -(-dividend).div_euclid(divisor)
}
