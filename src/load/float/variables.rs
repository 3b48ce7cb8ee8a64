//! Gives each of the problem's floats its view, and imposes the hull of its domain.
//!
//! `int2float` and `y = a·x + b` make views. Their constants are intervals, which would not cancel
//! if those constraints were posted too, so they are left out.

use std::ops::RangeInclusive;

use hashbrown::{HashMap, HashSet};

use crate::api::Options;
use crate::engine::{Conflict, Learning, Store, StoredReason};
use crate::load::encoding::Encoding;
use crate::problem::{self, Comparison, FloatArgument, Global, Goal, Problem, VariableRef};
use crate::views::float::{
    AnyFloat, Constant, EnclosureOps, FloatVar, FloatView, Interval, written,
};

/// A view's offset and factor are at most this in magnitude, and its factor at least the reciprocal.
/// Any other view would lose precision.
const MODERATE: f64 = 1024.0;

/// `defined = factor · of + offset`
#[derive(Clone, Copy)]
struct Definition {
    defined: problem::FloatVar,
    of: VariableRef,
    factor: Constant,
    offset: Constant,
}

/// The reals that a range of the model may stand for.
pub fn interval(range: &RangeInclusive<f64>) -> Interval {
    match range.start() <= range.end() {
        true => written(*range.start()).convex_hull(written(*range.end())),
        false => Interval::EMPTY,
    }
}

/// Adds the floats to `encoding`, and returns the positions of the constraints that became views.
pub fn create<L: Learning>(
    problem: &Problem,
    options: &Options,
    encoding: &mut Encoding,
    store: &mut Store<L>,
) -> Result<HashSet<usize>, Conflict> {
    let mut definitions = HashMap::new();
    if options.recover_views && problem.float_domains.len() > 0 {
        for (position, constraint) in problem.constraints.iter().enumerate() {
            if constraint.is_unconditional()
                && let Some(definition) = constraint.global().and_then(definition)
                && !matches!(problem.goal, Goal::MinimizeFloat { var, .. } if var == definition.defined)
            {
                definitions.entry(definition.defined).or_insert((position, definition));
            }
        }
    }
    let mut absorbed = HashSet::new();
    for var in problem.float_domains.keys() {
        let ranges = problem.float_domains[var].iter();
        let hull = ranges.map(interval).reduce(Interval::convex_hull).ok_or(Conflict)?;
        let recovered = definitions.get(&var).and_then(|&(position, definition)| {
            Some((position, moderate_view(definition, encoding)?))
        });
        absorbed.extend(recovered.map(|(position, _)| position));
        let view = recovered.map_or_else(|| FloatVar::new(store, hull).into(), |(_, view)| view);
        view.confinement(hull)
            .into_iter()
            .try_for_each(|atom| store.enforce(atom, StoredReason::FACT))?;
        encoding.floats.push(view);
    }
    Ok(absorbed)
}

fn moderate_view(definition: Definition, encoding: &Encoding) -> Option<AnyFloat> {
    let of = match definition.of {
        VariableRef::Float(var) => encoding.floats[var],
        VariableRef::Int(view) => encoding.view(view).into(),
        VariableRef::Set(_) => return None,
    };
    let view = of.mapped(definition.factor, definition.offset);
    let is_moderate = view.view.factor.mig() >= MODERATE.recip()
        && view.view.factor.mag().max(view.offset.mag()) <= MODERATE;
    (is_moderate || view == of).then_some(view)
}

/// The view that a constraint defines, if any. In an equation of two floats, the later variable is
/// defined by the earlier.
fn definition(global: &Global) -> Option<Definition> {
    use FloatArgument::Variable;
    let one = Constant::from(1.0);
    let (weights, variables, right) = match *global {
        Global::IntAsFloat { x, result: Variable(defined) } => {
            let of = VariableRef::Int(x);
            return Some(Definition { defined, of, factor: one, offset: Constant::ZERO });
        }
        Global::FloatSum { ref weights, ref items, comparison: Comparison::Equal, right } => {
            match (&weights[..], &items[..], right) {
                (&[a], &[Variable(x)], Variable(y)) => ([a, -1.0], [x, y], 0.0),
                (&[a, b], &[Variable(x), Variable(y)], FloatArgument::Constant(right)) => {
                    ([a, b], [x, y], right)
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    let [a, b] = weights.map(Constant::written);
    let (a, defined, b, of) = match variables {
        [x, y] if x > y => (a, x, b, y),
        [x, y] if x < y => (b, y, a, x),
        _ => return None,
    };
    let (of, right) = (VariableRef::Float(of), Constant::written(right));
    (a.mig() > 0.0).then(|| Definition { defined, of, factor: -b / a, offset: right / a })
}
