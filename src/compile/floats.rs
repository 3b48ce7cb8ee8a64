//! Gives each of the model's floats its view, and imposes the hull of its domain.
//!
//! `int2float` and `y = a·x + b` make views. Their constants are intervals, which would not cancel
//! if those constraints were posted too, so they are left out.

use std::ops::RangeInclusive;

use fzn_lib::{Constraint, Domain, Goal, Model, Reification, Term, VarId};
use hashbrown::{HashMap, HashSet};

use super::arguments::constant;
use super::derivations::{Derivations, Role};
use crate::engine::{Conflict, Learning, Shared, Store};
use crate::views::float::{
    AnyFloat, Constant, EnclosureOps, FloatVar, FloatView, Interval, written,
};
use crate::views::{AnyView, Unknown};

/// A view with a greater offset or factor, or a smaller factor, would cost its values digits.
const MODERATE: f64 = 1024.0;

#[derive(Default)]
pub struct Floats {
    /// In the order of declaration.
    pub views: Vec<AnyFloat>,
    /// The positions of the constraints that became views.
    pub absorbed: HashSet<usize>,
}

/// `factor · of + offset`, by the constraint at `position`.
#[derive(Clone, Copy)]
struct Definition {
    position: usize,
    of: Term,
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

pub fn create<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    unknowns: &[Unknown],
    recover: bool,
    store: &mut Store<L>,
) -> Result<Floats, Conflict> {
    let mut definitions = HashMap::new();
    for (position, constraint) in model.constraints().enumerate().filter(|_| recover) {
        if let Some((id, definition)) =
            definition(position, constraint, derivations.role(constraint))
            && !matches!(model.goal(), Goal::Minimize(term) | Goal::Maximize(term) if term == Term::Var(id))
        {
            definitions.entry(id).or_insert(definition);
        }
    }
    let mut floats = Floats::default();
    for variable in model.variables() {
        let Domain::Float(ranges) = variable.domain() else { continue };
        let hull = ranges.iter().map(interval).reduce(Interval::convex_hull).ok_or(Conflict)?;
        let recovered = definitions.get(&variable.id()).and_then(|definition: &Definition| {
            let of = match definition.of {
                Term::Var(id) if let Some(view) = unknowns[id.index()].float(&floats.views) => view,
                Term::Var(id) => unknowns[id.index()].int()?.into(),
                term => AnyView::constant(constant(term)?).into(),
            };
            let view = of.mapped(definition.factor, definition.offset);
            let is_moderate = view.view.factor.mig() >= MODERATE.recip()
                && view.view.factor.mag().max(view.offset.mag()) <= MODERATE;
            (is_moderate || view == of).then_some((definition.position, view))
        });
        floats.absorbed.extend(recovered.map(|(position, _)| position));
        let view = recovered.map_or_else(|| FloatVar::new(store, hull).into(), |(_, view)| view);
        view.confinement(hull)
            .into_iter()
            .try_for_each(|atom| store.enforce(atom, Shared::FACT))?;
        floats.views.push(view);
    }
    Ok(floats)
}

/// Of two floats, the later is defined by the earlier.
fn definition(position: usize, constraint: Constraint, role: Role) -> Option<(VarId, Definition)> {
    let number =
        |term| if let Term::Float(value) = term { Some(Constant::written(value)) } else { None };
    let one = Constant::from(1.0);
    let (weights, terms, right) = match (role, constraint.array(0)) {
        _ if constraint.reification() != Reification::Plain => return None,
        (Role::IntAsFloat, _) if let Term::Var(id) = constraint.scalar(1)? => {
            return Some((
                id,
                Definition {
                    position,
                    of: constraint.scalar(0)?,
                    factor: one,
                    offset: Constant::ZERO,
                },
            ));
        }
        (Role::FloatEquation, None) => {
            ([one, -one], [constraint.scalar(0)?, constraint.scalar(1)?], Constant::ZERO)
        }
        (Role::FloatEquation, Some(&[a, b])) => (
            [number(a)?, number(b)?],
            constraint.array(1)?.try_into().ok()?,
            number(constraint.scalar(2)?)?,
        ),
        _ => return None,
    };
    let ([a, b], defined, of) = match terms {
        [Term::Var(x), Term::Var(y)] if x > y => (weights, x, y),
        [Term::Var(x), Term::Var(y)] if x < y => ([weights[1], weights[0]], y, x),
        _ => return None,
    };
    let definition = Definition { position, of: Term::Var(of), factor: -b / a, offset: right / a };
    (a.mig() > 0.0).then_some((defined, definition))
}
