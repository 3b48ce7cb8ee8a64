//! An objective that is the maximum of many terms, such as a makespan. Few moves change its value, so
//! that value cannot guide the search. Instead the domains of all terms are cut below the best cost.

use hashbrown::HashMap;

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
    /// For each term, the place of the latest earlier term that is a view of the same variable.
    previous: Vec<Option<usize>>,
}

impl Bottleneck {
    /// Nothing unless the objective is the result of a maximum, or has no definition. In the second
    /// case it is its own only term.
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
        let (mut latest, mut previous) = (HashMap::new(), Vec::new());
        for (place, term) in terms.iter().enumerate() {
            previous.push(latest.insert(term.var, place));
        }
        Some(Self { cost, worst, terms, costs: domains[cost.var].clone(), whole, previous })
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
        // Each term narrows what the earlier terms of its variable have left, and the last one counts.
        let mut cut: Vec<Domain> = Vec::with_capacity(self.terms.len());
        for (place, &term) in self.terms.iter().enumerate() {
            let left = self.previous[place].map_or(&self.whole[place], |earlier| &cut[earlier]);
            cut.push(within(term, bound, left)?);
        }
        let changes = self.terms.iter().zip(cut).filter_map(|(&Affine { var, .. }, domain)| {
            domains[var] = domain;
            Some(Change { var, value: domains[var].nearest(values[var])? })
        });
        Some(changes.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::origin::Origin;
    use crate::problem::{Constraint, Goal, Objective};
    use crate::ranges::Range;

    #[test]
    fn a_variable_in_several_terms_is_cut_by_all_of_them() {
        let mut problem = Problem::default();
        let [x, cost] = [(); 2].map(|()| problem.add_variable(Range::new(0, 9).into()));
        let above_three = Affine { var: x, scale: 1, offset: -3 };
        let maximum =
            Global::Maximum { operands: vec![above_three, -above_three], result: cost.into() };
        problem.constraints.push(Constraint::new(maximum, Origin::Source(0)));
        problem.goal =
            Goal::Minimize(Objective { value: cost.into(), terms: Vec::new(), constant: 0 });
        let bottleneck = Bottleneck::new(&problem, &problem.domains, |var| var == x).unwrap();

        let values = Values::from_iter([0, 7, 4]);
        let changes = bottleneck.cap(2, &mut problem.domains, &values).unwrap();
        assert_eq!(problem.domains[x], Domain::from(Range::new(1, 5)));
        assert_eq!(changes.last(), Some(&Change { var: x, value: 5 }));
    }
}
