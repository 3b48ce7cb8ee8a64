//! What the compiler tells the search.

use super::{
    Bisection, Candidate, Command, Completion, ContinuumPlan, Graph, LinearObjective, PhasePlan,
    RestartPolicy, VariableChoice,
};
use crate::engine::{Atom, Variable};
use crate::views::{AnyVar, AnyView, Unknown};

/// What is sought.
#[derive(Default)]
pub enum Aim {
    #[default]
    OneSolution,
    /// Solutions that differ on these.
    AllSolutions(Vec<Unknown>),
    Minimize(AnyView),
}

#[derive(Default)]
pub struct Plan {
    pub aim: Aim,
    /// Followed from first to last. Activity-based search fixes what they leave.
    pub branches: Vec<Branch>,
    /// Without one, only the activity-based part of the search restarts.
    pub restarts: Option<RestartPolicy>,
    /// Decisions to try before all others, from a warm start.
    pub hints: Vec<Atom>,
    pub reconstruction: Option<Reconstruction>,
    /// What `on_restart` fixes at the start of each run.
    pub script: Vec<Command>,
    /// There is one if the script has a `complete()`.
    pub completion: Option<Completion>,
    /// There is one if the search is free, and the annotations are only advice.
    pub structure: Option<Structure>,
    /// Variables that no constraint is left on. They get their values after the search.
    pub idle: Vec<Variable>,
    /// There is one if the model has floats.
    pub continuum: Option<ContinuumPlan>,
    pub seed: u64,
}

/// One search annotation.
pub enum Branch {
    Phase(PhasePlan),
    Bisection(Bisection),
    /// `priority_search`: the choice among the proxies says which sequence runs next.
    Priority {
        proxies: Vec<Candidate>,
        choice: VariableChoice,
        sequences: Vec<Vec<Branch>>,
    },
}

impl Branch {
    /// Shows `visit` each list of candidates within it, and how they are chosen.
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut [Candidate], VariableChoice)) {
        match self {
            Self::Phase(phase) => visit(&mut phase.candidates, phase.variable),
            Self::Bisection(_) => {}
            Self::Priority { proxies, choice, sequences } => {
                visit(proxies, *choice);
                sequences.iter_mut().flatten().for_each(|branch| branch.visit(visit));
            }
        }
    }
}

impl Plan {
    /// The variables that annotations name, in their order.
    pub fn annotated(&mut self) -> Vec<Unknown> {
        let mut unknowns = Vec::new();
        for branch in &mut self.branches {
            branch.visit(&mut |candidates, _| {
                unknowns.extend(candidates.iter().map(|candidate| candidate.unknown))
            });
        }
        unknowns
    }
}

/// `relax_and_reconstruct`
pub struct Reconstruction {
    pub variables: Vec<AnyVar>,
    /// The chance that a variable keeps its value from the incumbent.
    pub percent: u8,
}

/// What free search knows of the model.
#[derive(Default)]
pub struct Structure {
    /// The variables that neighbourhoods are made of.
    pub decisions: Vec<Variable>,
    pub graph: Graph,
    pub objective: Option<LinearObjective>,
}
