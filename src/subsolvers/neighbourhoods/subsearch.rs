//! Solves one small model: presolve it, load it into an engine of its own, and search that for a
//! budget of work. Nothing leaves it but solutions.

use super::part::Part;
use crate::api::{Options, RelaxationMode};
use crate::engine::{Atom, Engine, Learning};
use crate::load::{Encoding, Loaded, load};
use crate::presolve::{Presolved, presolve_lightly};
use crate::problem::{Problem, Solution};
use crate::search::{End, Mode, Policy, Role, Setup, Tree};
use crate::subsolvers::activity::ActivitySearch;
use crate::subsolvers::annotation::AnnotationSearch;
use crate::subsolvers::linear::BranchAndCut;
use crate::subsolvers::pool::{Entry, SolutionPool};
use crate::subsolvers::scheduler::Scheduler;
use crate::subsolvers::turn::{Found, Host};

/// Copying and presolving take this much work for each entry of the whole problem, and loading this
/// much for each that is left, and for each variable that it makes.
pub const WORK_TO_PRESOLVE: u64 = 4;
const WORK_TO_LOAD: u64 = 4;
/// A search that has hardly left its first dive may go on for this many times its budget.
const PATIENCE_WITHOUT_CONFLICTS: u64 = 4;

pub struct Subsearch<'a> {
    pub whole: Setup<'a>,
    /// The solution that it aims for and has to improve on. Without one, it takes any.
    pub rival: Option<&'a Entry>,
    pub uses_relaxation: bool,
    pub budget: u64,
    pub seed: u64,
}

#[derive(Default)]
pub struct Findings {
    /// It is a solution of the whole problem.
    pub best: Option<Found>,
    pub is_exhausted: bool,
    /// The work after presolve.
    pub work: u64,
}

/// Stands in for the run, and keeps the latest solution.
struct Keeper<'a, L> {
    whole: &'a Problem,
    presolved: &'a Presolved,
    encoding: &'a Encoding,
    outer: &'a mut dyn Host<L>,
    /// It stays empty.
    pool: SolutionPool,
    best: Option<Found>,
}

impl Subsearch<'_> {
    /// If the run is stopped meanwhile, it ends early as if its budget were spent.
    pub fn solve<L: Learning>(&self, Part(part): Part, outer: &mut dyn Host<L>) -> Findings {
        let relaxation =
            if self.uses_relaxation { RelaxationMode::Auto } else { RelaxationMode::Off };
        let options = Options { free_search: true, relaxation, ..self.whole.options.clone() };
        let exhausted = Findings { is_exhausted: true, ..Findings::default() };
        let Ok(presolved) = presolve_lightly(part, &options) else { return exhausted };
        let (problem, mut engine) =
            (&presolved.problem, Engine::<L>::tuned(options.stop.clone(), options.tuning));
        engine.charge((WORK_TO_LOAD * problem.size()) as usize);
        let Ok(Loaded { encoding, floats }) = load(problem, &options, &mut engine) else {
            return Findings { work: engine.work(), ..exhausted };
        };
        engine.charge(WORK_TO_LOAD as usize * engine.variables().count());
        let setup = Setup {
            problem,
            encoding: &encoding,
            options: &options,
            seed: self.seed,
            role: Role::SmallModel,
        };
        let mut tree = Tree::new(engine, floats, setup);
        let mut keeper = Keeper {
            whole: self.whole.problem,
            presolved: &presolved,
            encoding: &encoding,
            outer,
            pool: SolutionPool::new(),
            best: None,
        };
        let end = self.search(setup, &mut tree, &mut keeper).err();
        Findings {
            best: keeper.best,
            is_exhausted: end == Some(End::Exhausted),
            work: tree.engine.work(),
        }
    }

    fn search<L: Learning>(
        &self,
        setup: Setup,
        tree: &mut Tree<L>,
        keeper: &mut Keeper<L>,
    ) -> Result<(), End> {
        tree.policy = Policy::FREE;
        tree.branching.engage_activity();
        if let Some(rival) = self.rival {
            let mut point = Solution::clone(&rival.solution);
            setup.problem.domains.keys().for_each(|var| point.integers.reach(var));
            tree.adopt(rival.cost, setup.encoding.atoms_of(&point, &tree.engine.store))?;
        }
        let mut scheduler = Scheduler::new();
        scheduler.add(1.0, ActivitySearch::new::<L>(&[Mode::Focused], setup));
        if tree.branching.has_plan() {
            scheduler.add_first(0.4, AnnotationSearch { least_share: 0.0 });
        }
        if self.uses_relaxation {
            scheduler.add(1.0, BranchAndCut::new(setup));
        }
        let start = tree.engine.work();
        let budget = |tree: &Tree<L>| match tree.statistics.failures
            < tree.engine.tuning.neighbourhood_conflicts
        {
            true => self.budget.saturating_mul(PATIENCE_WITHOUT_CONFLICTS),
            false => self.budget,
        };
        while tree.engine.work() - start < budget(tree) {
            scheduler.run_turn(tree, keeper)?;
        }
        Ok(())
    }
}

impl<L: Learning> Keeper<'_, L> {
    fn read(&self, tree: &Tree<L>) -> Solution {
        let mut solution = Solution::default();
        tree.read(&self.presolved.problem, self.encoding, &mut solution);
        solution
    }

    /// The same solution in the terms of the whole problem.
    fn lift(&self, mut solution: Solution) -> Solution {
        self.presolved.postsolve.apply(&mut solution);
        solution.integers.truncate(self.whole.domains.len());
        solution
    }
}

impl<L: Learning> Host<L> for Keeper<'_, L> {
    fn accepts(&mut self, tree: &Tree<L>) -> bool {
        self.is_solution(self.read(tree))
    }

    fn is_solution(&mut self, candidate: Solution) -> bool {
        self.outer.is_solution(self.lift(candidate))
    }

    fn publish(&mut self, tree: &Tree<L>, finder: &'static str) -> Result<(), End> {
        self.offer(Found { solution: self.read(tree), cost: tree.cost() }, tree, finder)
    }

    fn offer(
        &mut self,
        Found { solution, cost }: Found,
        _: &Tree<L>,
        _: &'static str,
    ) -> Result<(), End> {
        self.best = Some(Found { solution: self.lift(solution), cost });
        if cost.is_some() { Ok(()) } else { Err(End::Stopped) }
    }

    fn pool(&self) -> &SolutionPool {
        &self.pool
    }

    fn exchange(&mut self, _: &mut Tree<L>, _: &'static str) -> Result<(), End> {
        Ok(())
    }

    fn next_part(&mut self) -> Result<Vec<Atom>, End> {
        Err(End::Exhausted)
    }
}
