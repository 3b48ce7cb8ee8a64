//! What each of the problem's variables is in one engine.

use super::control::Control;
use super::schedule::Schedule;
use super::set::operand::Set;
use crate::engine::{Atom, Domains, IntVar, Lit, State};
use crate::problem::{
    self, Affine, Domain, FloatArgument, FloatVar, Literal, Problem, SetArgument, SetVar, Solution,
    Var, VariableRef,
};
use crate::propagators::Task;
use crate::ranges::Ranges;
use crate::table::Table;
use crate::views::float::{AnyFloat, Constant};
use crate::views::set::SetVariable;
use crate::views::{AnyVar, AnyView, VariableView, View};

#[derive(Default)]
pub struct Encoding {
    pub integers: Table<Var, Image>,
    /// `None` for a set that presolve has taken out.
    pub(super) sets: Table<SetVar, Option<SetVariable>>,
    pub floats: Table<FloatVar, AnyFloat>,
    pub schedule: Schedule,
}

#[derive(Clone, Copy)]
pub enum Image {
    Int(IntVar),
    Bool(Lit),
    /// The variable is fixed, or else eliminated.
    Constant(i64),
}

impl Encoding {
    #[inline]
    pub fn view(&self, view: Affine) -> AnyView {
        let var: AnyVar = match self.integers[view.var] {
            Image::Int(var) => var.into(),
            Image::Bool(lit) => lit.into(),
            Image::Constant(value) => return AnyView::constant(view.at(value)),
        };
        match view.scale > 0 {
            true => AnyView::new(view.scale, var, view.offset),
            false => -AnyView::new(-view.scale, var, -view.offset),
        }
    }

    #[inline]
    pub fn lit(&self, literal: Literal) -> Lit {
        let lit = match self.integers[literal.var()] {
            Image::Bool(lit) => lit,
            Image::Constant(value) => (value == 1).into(),
            Image::Int(_) => unreachable!("a literal's variable lies within 0..1"),
        };
        lit.negated_if(literal.is_negated())
    }

    #[inline]
    pub(super) fn control(&self, control: problem::Control) -> Control {
        Control { holds_if: self.lit(control.holds_if), fails_if: self.lit(control.fails_if) }
    }

    pub(super) fn task(&self, task: &problem::Task) -> Task<AnyView> {
        Task {
            is_present: self.lit(task.is_present),
            start: self.view(task.start),
            duration: self.view(task.duration),
            usage: self.view(task.usage),
        }
    }

    pub fn set_variable(&self, set: SetVar) -> SetVariable {
        self.sets[set].expect("nothing refers to a set that presolve has taken out")
    }

    pub(super) fn set(&self, set: &SetArgument) -> Set {
        match set {
            SetArgument::Variable(set) => Set::Variable(self.set_variable(*set)),
            SetArgument::Constant(members) => Set::Constant(members.as_slice().to_vec()),
        }
    }

    pub fn float(&self, float: FloatArgument) -> AnyFloat {
        match float {
            FloatArgument::Variable(var) => self.floats[var],
            FloatArgument::Constant(value) => AnyFloat::constant(Constant::written(value)),
        }
    }

    /// A float gives a constant, so that the discrete search never branches on it.
    pub fn discrete(&self, variable: VariableRef) -> VariableView {
        match variable {
            VariableRef::Int(view) => VariableView::Int(self.view(view)),
            VariableRef::Set(set) => VariableView::Set(self.set_variable(set)),
            VariableRef::Float(_) => VariableView::Int(AnyView::constant(0)),
        }
    }

    /// Reads the integers and Booleans from a state in which they are fixed.
    pub fn read_integers(&self, state: &impl State, solution: &mut Solution) {
        solution.integers.refill(self.integers.values().map(|&image| match image {
            Image::Int(var) => state.lower(var),
            Image::Bool(lit) => state.is_true(lit).into(),
            Image::Constant(value) => value,
        }));
    }

    /// Reads all variables. The discrete ones are fixed, and `float` gives the others.
    pub fn read(
        &self,
        problem: &Problem,
        domains: &Domains,
        float: impl Fn(AnyFloat) -> f64,
        solution: &mut Solution,
    ) {
        self.read_integers(domains, solution);
        let members = |set: SetVariable| domains.sets.members(set.var).collect();
        solution
            .sets
            .refill(self.sets.values().map(|set| set.map_or_else(Domain::default, members)));
        // The search takes the bounds of a float to be a little wider than they are written.
        let nearest = |var: FloatVar| {
            let (ranges, value) = (&problem.float_domains[var], float(self.floats[var]));
            let members = ranges.iter().map(|range| value.clamp(*range.start(), *range.end()));
            members.min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs())).unwrap_or(value)
        };
        solution.floats.refill(self.floats.keys().map(nearest));
    }

    /// The atoms that give the discrete variables their values in `solution`.
    pub fn atoms_of(&self, solution: &Solution, domains: &Domains) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for var in self.integers.keys() {
            match (self.integers[var], solution.integers[var]) {
                (Image::Int(var), value) => atoms.extend([var.at_least(value), var.at_most(value)]),
                (Image::Bool(lit), value) => atoms.push(lit.negated_if(value == 0).into()),
                (Image::Constant(_), _) => {}
            }
        }
        for set in self.sets.keys() {
            let Some(SetVariable { var, .. }) = self.sets[set] else { continue };
            for value in domains.sets.universe(var.id()).iter().copied().values() {
                atoms.push(Atom::In(var, value).negated_if(!solution.sets[set].contains(value)));
            }
        }
        atoms
    }
}
