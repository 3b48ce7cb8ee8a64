//! What free search is told of the model: its decision variables, its constraint graph, and the
//! terms of a linear objective.

use ethnum::I256;
use fzn_lib::{Model, Reification};
use hashbrown::HashMap;

use super::arguments::{Arguments, variables_of};
use super::derivations::Derivations;
use super::presolve::polarity::Body;
use super::sum::{Addend, Relation, Sum};
use crate::engine::{Key, Learning, Store, Table, Variable};
use crate::search::{Aim, LinearObjective, Plan, Structure};
use crate::views::{AnyVar, Scale, Unknown, View};

/// A sum within the objective is replaced by its terms, down to this depth.
const DEEPEST: usize = 3;

pub fn describe<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    unknowns: &[Unknown],
    plan: &mut Plan,
    store: &Store<L>,
) -> Structure {
    let Aim::Minimize(objective) = plan.aim else { return Structure::default() };
    let mut structure = Structure::default();
    let (mut scope, mut degrees) = (Vec::new(), Table::<Variable, u32>::default());
    let mut sums_on: HashMap<Variable, Vec<usize>> = HashMap::new();
    let mut constraints = Vec::new();
    for constraint in model.constraints() {
        scope.clear();
        scope.extend(
            variables_of(constraint).map(|id| store.subject(unknowns[id.index()].variable())),
        );
        scope.retain(|&variable| !store.is_fixed(variable));
        scope.sort_unstable_by_key(|variable| variable.index());
        scope.dedup();
        if scope.len() < 2 {
            continue;
        }
        structure.graph.add(&scope);
        scope.iter().for_each(|&variable| *degrees.entry(variable) += 1);
        if derivations.linear(constraint).is_some()
            && matches!(constraint.reification(), Reification::Plain)
        {
            for &variable in scope.iter().filter(|&&variable| degrees[variable] <= 4) {
                sums_on.entry(variable).or_default().push(constraints.len());
            }
            constraints.push(constraint);
        }
    }
    let sum = |index: usize| match derivations.statement(
        &Arguments { model, constraint: constraints[index], unknowns, floats: &[] },
        store,
    ) {
        Ok(Some((_, Body::Sum(sum)))) => Some(sum),
        _ => None,
    };
    // Each constraint is read once, for the first variable that asks.
    let mut is_read = vec![false; constraints.len()];
    let mut sums = |variable| {
        let unread = sums_on
            .get(&variable)
            .into_iter()
            .flatten()
            .filter(|&&index| !std::mem::replace(&mut is_read[index], true));
        unread.filter_map(|&index| sum(index)).collect()
    };
    structure.objective = linear_objective(objective.var(), &mut sums, &degrees, store);

    let named: Vec<Variable> = match &plan.reconstruction {
        Some(reconstruction) => reconstruction.variables.iter().map(|var| var.variable()).collect(),
        None => plan.annotated().iter().map(|unknown| unknown.variable()).collect(),
    };
    let shown = model.output_variables().map(|id| unknowns[id.index()].variable()).collect();
    let all = unknowns.iter().map(|unknown| store.subject(unknown.variable())).collect();
    for mut variables in [named, shown, all] {
        let mut is_taken = Table::default();
        *is_taken.entry(objective.var().variable()) = true;
        variables.retain(|&variable| {
            !store.is_fixed(variable) && !std::mem::replace(is_taken.entry(variable), true)
        });
        if variables.len() > 1 {
            structure.decisions = variables;
            break;
        }
    }
    structure
}

/// `sums` gives the unconditional linear constraints on a variable that it has not given before.
fn linear_objective<L: Learning>(
    total: AnyVar,
    sums: &mut dyn FnMut(Variable) -> Vec<Sum>,
    degrees: &Table<Variable, u32>,
    store: &Store<L>,
) -> Option<LinearObjective> {
    let (mut terms, mut constant) = (vec![Addend { factor: 1, var: total }], I256::ZERO);
    for depth in 0..DEEPEST {
        for term in std::mem::take(&mut terms) {
            let is_integer = matches!(term.var.variable(), Variable::Int(_));
            let is_alias = depth == 0 || (is_integer && degrees.value(term.var.variable()) == 2);
            let candidates = if is_alias { sums(term.var.variable()) } else { Vec::new() };
            let definitions =
                candidates.into_iter().filter_map(|sum| lower_bound(term.var, sum, depth == 0));
            let Some(sum) = definitions.max_by_key(|sum| sum.terms.len()) else {
                terms.push(term);
                continue;
            };

            constant = constant.checked_sub(sum.constant.checked_mul(term.factor.into())?)?;
            for inner in sum.terms {
                terms.push(Addend { factor: inner.factor.checked_mul(term.factor)?, ..inner });
            }
        }
    }
    let magnitude = |var: AnyVar| I256::from(var.max(store).max(-var.min(store))) + 1;
    let reach = terms.iter().map(|term| magnitude(term.var) * term.factor).sum::<I256>()
        + magnitude(total)
        + constant.abs();
    (terms.len() > 1 && reach < 1 << 60).then(|| LinearObjective {
        total,
        terms: terms
            .iter()
            .map(|term| Scale { view: term.var, factor: term.factor as i64 })
            .collect(),
        constant: constant.as_i64(),
    })
}

/// The other terms and the constant, if the constraint says `var ≥ Σ terms - constant`.
fn lower_bound(var: AnyVar, sum: Sum, takes_inequality: bool) -> Option<Sum> {
    let (negated, offset) = var.negated();
    let sides = match sum.relation {
        Relation::Equal => vec![sum.clone().mirrored(), sum],
        Relation::AtMost if takes_inequality => vec![sum],
        _ => return None,
    };
    sides.into_iter().find_map(|mut side| {
        side.terms
            .remove(side.terms.iter().position(|term| term.var == negated && term.factor == 1)?);
        side.constant += i128::from(offset);
        Some(side)
    })
}
