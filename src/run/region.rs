//! The part of a problem with several goals that is still of interest, and the problems with one
//! goal that are cut from it.

use crate::api::Options;
use crate::origin::Origin;
use crate::problem::{
    Atom, Comparison, Constraint, Control, Domain, FloatArgument, Global, Goal, Kind, Literal,
    Problem, Solution, Var,
};
use crate::search::Resolution;
use crate::views::float::{decode, encode};

/// The goal with index `goal` costs at most `cost`.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Limit {
    pub goal: usize,
    pub cost: i64,
}

impl Limit {
    pub fn admits(self, costs: &[i64]) -> bool {
        costs[self.goal] <= self.cost
    }
}

/// All that another process needs to cut the same problem from its own region.
#[derive(Clone)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Cut {
    demands: Vec<Vec<Limit>>,
    goal: Option<usize>,
    limits: Vec<Limit>,
}

pub struct Region<'a> {
    /// It has no goal. Its variables keep their numbers in all problems that are cut from it.
    problem: Problem,
    goals: Vec<Goal>,
    options: &'a Options,
    /// Disjunctions of limits. A solution in the region meets at least one limit of each.
    demands: Vec<Vec<Limit>>,
    /// The Booleans that were added for those limits.
    indicators: Vec<(Var, Limit)>,
}

impl<'a> Region<'a> {
    pub fn whole(problem: &Problem, options: &'a Options) -> Self {
        let goals = problem.goals().cloned().collect();
        let problem = Problem { goal: Goal::Satisfy, later_goals: Vec::new(), ..problem.clone() };
        Self { problem, goals, options, demands: Vec::new(), indicators: Vec::new() }
    }

    pub fn goals(&self) -> std::ops::Range<usize> {
        0..self.goals.len()
    }

    pub fn costs(&self, solution: &Solution) -> Vec<i64> {
        self.goals.iter().filter_map(|goal| cost_of(goal, solution)).collect()
    }

    /// The lower bound on a goal's cost that its variable's domain gives.
    pub fn least_cost(&self, goal: usize) -> Option<i64> {
        match self.goals[goal] {
            Goal::Minimize(ref objective) => Some(self.problem.bounds(objective.value)?.min),
            Goal::MinimizeFloat { var, is_negated } => {
                let ranges = self.problem.float_domains[var].iter();
                ranges.map(|at| encode(if is_negated { -at.end() } else { *at.start() })).min()
            }
            Goal::Satisfy => None,
        }
    }

    pub fn better_than(&self, goal: usize, cost: i64) -> Limit {
        Limit { goal, cost: Resolution::of(&self.goals[goal], self.options).below(cost) }
    }

    pub fn as_good_as(&self, goal: usize, cost: i64) -> Limit {
        Limit { goal, cost: Resolution::of(&self.goals[goal], self.options).level_with(cost) }
    }

    pub fn contains(&self, costs: &[i64]) -> bool {
        self.demands.iter().all(|limits| limits.iter().any(|limit| limit.admits(costs)))
    }

    /// Keeps the solutions that meet at least one of the limits.
    pub fn demand_any(&mut self, limits: Vec<Limit>) {
        if let [limit] = limits[..] {
            restrict(&mut self.problem, &self.goals[limit.goal], limit.cost);
        } else {
            let literals = limits.iter().map(|&limit| self.indicator(limit)).collect();
            self.problem.constraints.push(Constraint::new(Kind::Clause(literals), Origin::Search));
        }
        self.demands.push(limits);
    }

    fn indicator(&mut self, limit: Limit) -> Literal {
        let var = self.problem.add_variable(Domain::boolean());
        self.indicators.push((var, limit));
        let constraint = at_most(&self.goals[limit.goal], limit.cost);
        let control = Control::only_if(var.literal());
        self.problem.constraints.push(Constraint { control, ..constraint });
        var.literal()
    }

    /// Extends a solution of an earlier stage with values for the Booleans that have been added.
    pub fn complete(&self, mut solution: Solution) -> Solution {
        let costs = self.costs(&solution);
        for &(var, limit) in &self.indicators {
            *solution.integers.entry(var) = limit.admits(&costs).into();
        }
        solution
    }

    /// Describes a stage: the region within `limits`, with one of the goals or none.
    pub fn cut(&self, goal: Option<usize>, limits: &[Limit]) -> Cut {
        Cut { demands: self.demands.clone(), goal, limits: limits.to_vec() }
    }

    /// Takes on the cut's demands that are new here, and makes its problem.
    pub fn follow(&mut self, Cut { demands, goal, limits }: &Cut) -> Problem {
        demands[self.demands.len()..].iter().for_each(|limits| self.demand_any(limits.clone()));
        let mut problem = self.problem.clone();
        problem.goal = goal.map_or(Goal::Satisfy, |goal| self.goals[goal].clone());
        limits.iter().for_each(|limit| restrict(&mut problem, &self.goals[limit.goal], limit.cost));
        problem
    }

    /// The atom that states a limit. A limit on a float has none.
    pub fn atom(&self, Limit { goal, cost }: Limit) -> Option<Atom> {
        let view = self.goals[goal].objective()?;
        if let Some(value) = view.as_constant() {
            return Some(Atom::Literal(Literal::TRUE.negated_if(value > cost)));
        }
        let values = Domain::at_most(cost).preimage(view.scale, view.offset);
        (!values.is_empty()).then(|| match view.scale > 0 {
            true => Atom::AtMost(view.var, values.hull().max),
            false => Atom::AtLeast(view.var, values.hull().min),
        })
    }
}

/// The cost of a float is its code.
pub fn cost_of(goal: &Goal, solution: &Solution) -> Option<i64> {
    match *goal {
        Goal::Minimize(ref objective) => Some(solution.value(objective.value)),
        Goal::MinimizeFloat { var, is_negated } => {
            Some(encode(if is_negated { -solution.floats[var] } else { solution.floats[var] }))
        }
        Goal::Satisfy => None,
    }
}

/// Limits a goal's cost. A narrower domain serves the subsolvers best, but where that domain would be
/// unbounded or empty, a constraint is added instead.
fn restrict(problem: &mut Problem, goal: &Goal, cost: i64) {
    if let Some(view) = goal.objective().filter(|view| view.as_constant().is_none()) {
        let allowed = Domain::at_most(cost).preimage(view.scale, view.offset);
        let domain = problem.domains[view.var].intersection(&allowed);
        if domain.is_bounded() && !domain.is_empty() && problem.bounds(view).is_some() {
            problem.domains[view.var] = domain;
            return;
        }
    }
    problem.constraints.push(at_most(goal, cost));
}

fn at_most(goal: &Goal, cost: i64) -> Constraint {
    let kind = match *goal {
        Goal::MinimizeFloat { var, is_negated } => Kind::from(Global::FloatSum {
            weights: vec![if is_negated { -1.0 } else { 1.0 }],
            items: vec![FloatArgument::Variable(var)],
            comparison: Comparison::LessEqual,
            right: FloatArgument::Constant(decode(cost)),
        }),
        _ => Kind::wide_sum(
            goal.objective().map(|view| (1, view)).into_iter(),
            Domain::at_most(cost),
        ),
    };
    Constraint::new(kind, Origin::Search)
}
