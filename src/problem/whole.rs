//! Variables, constraints, a goal and advice, put together.

use std::ops::RangeInclusive;

use super::advice::{Advice, Branch};
use super::argument::arguments;
use super::constraint::{Constraint, Kind};
use super::domain::Domain;
use super::global::Global;
use super::linear::Term;
use super::variable::{Affine, FloatVar, SetVar, Var, VariableRef};
use crate::ranges::Range;
use crate::table::Table;

#[derive(Clone, Debug)]
pub struct Problem {
    pub domains: Table<Var, Domain>,
    /// Variables that presolve has taken out. They keep their numbers, but nothing refers to them.
    pub is_eliminated: Table<Var, bool>,
    /// The values that each set may have, or nothing if presolve has taken it out.
    pub universes: Table<SetVar, Option<Domain>>,
    pub float_domains: Table<FloatVar, Vec<RangeInclusive<f64>>>,
    pub constraints: Vec<Constraint>,
    /// The goal that the search works on. Presolve takes the later goals into account too.
    pub goal: Goal,
    pub later_goals: Vec<Goal>,
    /// What the output shows. Enumeration tells solutions apart by these.
    pub shown: Vec<VariableRef>,
    pub advice: Advice,
    /// Whether a proof is logged, so that only inferences that it can justify are allowed.
    pub needs_justification: bool,
}

#[derive(Clone, Debug)]
pub enum Goal {
    Satisfy,
    Minimize(Objective),
    MinimizeFloat { var: FloatVar, is_negated: bool },
}

arguments!(Goal {
    Self::Satisfy => [],
    Self::Minimize(Objective { value, .. }) => [value],
    Self::MinimizeFloat { var, .. } => [var],
});

impl Goal {
    pub fn objective(&self) -> Option<Affine> {
        if let Self::Minimize(objective) = self { Some(objective.value) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Objective {
    /// The model's objective, negated if that is maximised.
    pub value: Affine,
    /// Empty unless presolve has expanded the objective. Then `sign(value.scale) · value.var` is at
    /// least `Σ terms + constant`, and all these magnitudes add up to less than [`HUGE`](super::HUGE).
    pub terms: Vec<Term>,
    pub constant: i64,
}

impl Default for Problem {
    fn default() -> Self {
        let mut problem = Self {
            domains: Table::default(),
            is_eliminated: Table::default(),
            universes: Table::default(),
            float_domains: Table::default(),
            constraints: Vec::new(),
            goal: Goal::Satisfy,
            later_goals: Vec::new(),
            shown: Vec::new(),
            advice: Advice::default(),
            needs_justification: false,
        };
        problem.add_variable(Domain::single(0));
        problem
    }
}

impl Problem {
    pub fn add_variable(&mut self, domain: Domain) -> Var {
        self.is_eliminated.push(false);
        self.domains.push(domain)
    }

    /// The integers and Booleans that are neither eliminated nor fixed.
    pub fn open_vars(&self) -> impl Iterator<Item = Var> {
        self.domains.keys().filter(|&var| self.is_open(var))
    }

    #[inline]
    pub fn is_open(&self, var: Var) -> bool {
        !self.is_eliminated[var] && self.domains[var].fixed().is_none()
    }

    /// The least and the greatest value of a view, unless they are huge or missing.
    pub fn bounds(&self, view: Affine) -> Option<Range> {
        let Range { min, max } =
            Some(&self.domains[view.var]).filter(|domain| domain.is_bounded())?.hull();
        let ends = [min, max].map(|end| view.at(end));
        Some(Range::new(ends[0].min(ends[1]), ends[0].max(ends[1])))
            .filter(|&bounds| Domain::from(bounds).is_bounded())
    }

    /// How often each variable occurs in the constraints.
    pub fn degrees(&self) -> Table<Var, u32> {
        let mut degrees: Table<Var, u32> = self.domains.keys().map(|_| 0).collect();
        self.constraints
            .iter()
            .for_each(|constraint| constraint.visit_vars(|var| degrees[var] += 1));
        degrees
    }

    /// The number of variables, of constraints and of their arguments: the work of one pass over it.
    pub fn size(&self) -> u64 {
        let arguments = |constraint: &Constraint| match &constraint.kind {
            Kind::Clause(literals) | Kind::AtMostOne(literals) | Kind::ExactlyOne(literals) => {
                literals.len()
            }
            Kind::Linear(linear) => linear.terms.len(),
            kind => {
                let mut count = 0;
                kind.visit_variables(|_| count += 1);
                count
            }
        };
        (self.domains.len()
            + self.constraints.len()
            + self.constraints.iter().map(arguments).sum::<usize>()) as u64
    }

    /// The view that is minimised, if it is an integer.
    pub fn objective(&self) -> Option<Affine> {
        self.goal.objective()
    }

    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.is_optimisation().then_some(&self.goal).into_iter().chain(&self.later_goals)
    }

    pub fn goals_mut(&mut self) -> impl Iterator<Item = &mut Goal> {
        self.is_optimisation().then_some(&mut self.goal).into_iter().chain(&mut self.later_goals)
    }

    /// The views of all goals that are integers.
    pub fn objectives(&self) -> impl Iterator<Item = Affine> {
        self.goals().filter_map(Goal::objective)
    }

    pub fn is_optimisation(&self) -> bool {
        !matches!(self.goal, Goal::Satisfy)
    }

    pub fn has_floats(&self) -> bool {
        let is_over_floats =
            |constraint: &Constraint| constraint.global().is_some_and(Global::is_over_floats);
        self.float_domains.len() > 0 || self.constraints.iter().any(is_over_floats)
    }

    /// Whether the search has to be the model's own, given whether the user has asked for free search.
    pub fn binds_search(&self, asks_for_free: bool) -> bool {
        // When optimising, a `float_search` is only advice to the search for floats.
        let binds = |branch: &Branch| {
            !(self.is_optimisation() && matches!(branch, Branch::Bisection { .. }))
        };
        let Advice { branches, restarts, reconstruction, .. } = &self.advice;
        let describes_search =
            branches.iter().any(binds) || restarts.is_some() || reconstruction.is_some();
        self.is_scripted() || (describes_search && !asks_for_free)
    }

    /// Whether the model steers its search with `on_restart`.
    pub fn is_scripted(&self) -> bool {
        !self.advice.script.is_empty()
    }
}
