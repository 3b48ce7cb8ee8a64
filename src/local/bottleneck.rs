//! An objective that is the worst of many terms, such as a makespan. Few moves change it, so it gives
//! the search no slope. Instead the domains of all its terms are cut below the best cost.

use super::groups::Change;
use super::node::Values;
use crate::problem::{Affine, Domain, Global, HUGE, Problem, Var};
use crate::table::Table;

pub struct Bottleneck {
    cost: Affine,
    /// The view of the objective's variable that no term exceeds.
    worst: Affine,
    terms: Vec<Affine>,
    /// The whole domains of the objective's variable, and of each term's.
    costs: Domain,
    whole: Vec<Domain>,
}

impl Bottleneck {
    /// The objective is one if it is a maximum, or if nothing defines it and constraints only bound it.
    pub fn new(
        problem: &Problem,
        domains: &Table<Var, Domain>,
        is_decision: impl Fn(Var) -> bool,
    ) -> Option<Self> {
        let cost = problem.objective().filter(|cost| cost.as_constant().is_none())?;
        let mut enforced =
            problem.constraints.iter().filter(|constraint| constraint.is_unconditional());
        let of_maximum = enforced.find_map(|constraint| match constraint.global()? {
            Global::Maximum { operands, result }
                if result.var == cost.var && (result.scale > 0) == (cost.scale > 0) =>
            {
                Some((*result, operands.clone()))
            }
            _ => None,
        });
        let (worst, terms) =
            of_maximum.or_else(|| is_decision(cost.var).then(|| (cost, vec![cost])))?;
        let whole = terms.iter().map(|term| domains[term.var].clone()).collect();
        Some(Self { cost, worst, terms, costs: domains[cost.var].clone(), whole })
    }

    /// Leaves the terms just the values that allow this cost, and returns the changes that bring them
    /// there. If some term has no such value, nothing is changed.
    pub fn cap(
        &self,
        cost: i64,
        domains: &mut Table<Var, Domain>,
        values: &Values,
    ) -> Option<Vec<Change>> {
        let within = |view: Affine, bound: i64, whole: &Domain| {
            let allowed =
                Domain::at_most(bound.clamp(-HUGE, HUGE)).preimage(view.scale, view.offset);
            Some(whole.intersection(&allowed)).filter(|left| !left.is_empty())
        };
        let costs = within(self.cost, cost, &self.costs)?.hull();
        let bound = self.worst.at(costs.min).max(self.worst.at(costs.max));
        let cut =
            self.terms.iter().zip(&self.whole).map(|(&term, whole)| within(term, bound, whole));
        let cut = cut.collect::<Option<Vec<_>>>()?;
        let changes = self.terms.iter().zip(cut).filter_map(|(&Affine { var, .. }, domain)| {
            domains[var] = domain;
            Some(Change { var, value: domains[var].nearest(values[var])? })
        });
        Some(changes.collect())
    }
}
