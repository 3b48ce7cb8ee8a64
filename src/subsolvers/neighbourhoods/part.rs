//! A copy of the problem, while it is narrowed to a neighbourhood.

use crate::origin::Origin;
use crate::problem::{
    Affine, Atom, Branch, Constraint, Domain, Global, Kind, Problem, SetArgument, Solution, Task,
    ValueChoice, ValueSelector, Var, VariableChoice, VariableRef,
};

pub struct Part(pub Problem);

impl Part {
    pub fn of(problem: &Problem) -> Self {
        let mut copy = problem.clone();
        copy.shown.clear();
        copy.advice.hints.clear();
        copy.needs_justification = false;
        Self(copy)
    }

    /// A variable is left free rather than given a huge bound, which no sum may have.
    fn narrow(&mut self, var: Var, allowed: &Domain) {
        if allowed.is_modest() {
            self.0.domains[var].retain(allowed);
        }
    }

    fn add(&mut self, kind: impl Into<Kind>) {
        self.0.constraints.push(Constraint::new(kind, Origin::Search));
    }

    /// Fixes a view to its value in a solution.
    pub fn keep(&mut self, view: impl Into<Affine>, base: &Solution) {
        let var = view.into().var;
        self.narrow(var, &Domain::single(base.integers[var]));
    }

    pub fn keep_variable(&mut self, variable: VariableRef, base: &Solution) {
        match variable {
            VariableRef::Int(view) => self.keep(view, base),
            VariableRef::Set(set) => {
                let members = SetArgument::Constant(base.sets[set].clone());
                self.add(Global::SetEqual { x: SetArgument::Variable(set), y: members });
            }
            VariableRef::Float(_) => {}
        }
    }

    /// Atoms of sets are passed over.
    pub fn enforce(&mut self, atom: Atom) {
        atom.as_domain().into_iter().for_each(|(var, allowed)| self.narrow(var, &allowed));
    }

    /// One task ends before the other starts. Their domains are modest.
    pub fn order(&mut self, first: &Task, second: &Task) {
        let terms = [(1, first.start), (1, first.duration), (-1, second.start)];
        self.add(Kind::sum(terms.into_iter(), Domain::at_most(0)));
    }

    pub fn replace(&mut self, place: usize, global: Global) {
        self.0.constraints[place].kind = global.into();
    }

    /// Has its search start with these times, each as early as it can be.
    pub fn schedule_early(&mut self, times: Vec<Var>) {
        let variables = times.into_iter().map(|time| VariableRef::Int(time.into())).collect();
        let (variable, value) = (VariableChoice::Smallest, ValueChoice::Take(ValueSelector::Min));
        self.0.advice.branches.insert(0, Branch::Phase { variables, variable, value });
    }

    /// Asks for a solution that costs no more than `cost`, if presolve can use that.
    pub fn limit_cost(&mut self, cost: i64) {
        let allowed = Domain::at_most(cost);
        if let Some(view) = self.0.objective().filter(|&view| self.0.bounds(view).is_some())
            && allowed.is_modest()
        {
            self.narrow(view.var, &allowed.preimage(view.scale, view.offset));
        }
    }
}
