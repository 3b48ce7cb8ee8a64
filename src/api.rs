//! What goes into [`solve`](crate::solve) and what comes out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use fzn_lib::{Location, Value, Violation};

use crate::tuning::Tuning;

/// How to solve. Start from the default, and set what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// For a satisfaction problem, go on after the first solution. Each assignment of the output
    /// variables comes once.
    pub all_solutions: bool,
    /// When optimising, go on to show every optimal solution. Each assignment of the output variables
    /// comes once as [final](Solution::is_final), or on a Pareto front once for each point.
    pub all_optimal: bool,
    /// Take the model's search annotations as advice only.
    pub free_search: bool,
    /// Whether to learn from conflicts.
    pub learning: LearningMode,
    /// Whether to bound the search by a linear relaxation.
    pub relaxation: RelaxationMode,
    /// When optimising, only the last solution matters. The model's own search may then skip
    /// solutions that improve by little.
    pub only_best: bool,
    /// How the domains of set variables are kept.
    pub set_representation: SetRepresentation,
    /// Turn the variables that are images of others into views.
    pub recover_views: bool,
    /// Simplify the model before the search.
    pub presolve: bool,
    /// Check each solution against the definitions of the model's constraints.
    pub check: bool,
    /// How finely floats are told apart, from 10⁻¹² to 1: absolute up to a size of 1, and relative
    /// beyond. An objective has to improve by this much.
    pub float_precision: f64,
    /// If there is no solution, go on to find constraints that conflict: see [`Event::Explanation`].
    pub explain_unsat: bool,
    /// For a path `NAME`, write the model to `NAME.opb`, and a VeriPB proof of the outcome to `NAME.pbp`.
    pub proof: Option<PathBuf>,
    /// How many threads search. With more than one, the search is free.
    pub threads: usize,
    /// With one thread, the same seed gives the same run.
    pub seed: u64,
    /// Setting this from another thread or a signal handler ends the run.
    pub stop: Arc<AtomicBool>,
    /// How many processes search, each with `threads` threads.
    pub(crate) ranks: usize,
    pub(crate) tuning: &'static Tuning,
    /// For tests: the only rules that presolve applies besides recovering views.
    pub(crate) only_rules: Option<Vec<&'static str>>,
    /// For tests: the subsolver that gets nearly all the work of a free search.
    pub(crate) favoured_subsolver: Option<&'static str>,
    /// A debug build checks that nothing removes this solution too early.
    pub(crate) known_solution: Option<Vec<Value>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            all_solutions: false,
            all_optimal: false,
            free_search: false,
            learning: LearningMode::Auto,
            relaxation: RelaxationMode::Auto,
            only_best: false,
            set_representation: SetRepresentation::Intervals,
            recover_views: true,
            presolve: true,
            check: true,
            float_precision: 1e-6,
            explain_unsat: false,
            proof: None,
            threads: 1,
            seed: 0,
            stop: Arc::default(),
            ranks: 1,
            tuning: &Tuning::SHIPPED,
            only_rules: None,
            favoured_subsolver: None,
            known_solution: None,
        }
    }
}

impl Options {
    pub(crate) fn asks_for_free_search(&self) -> bool {
        self.free_search || self.workers() > 1
    }

    pub(crate) fn workers(&self) -> usize {
        self.threads.max(1).saturating_mul(self.ranks)
    }

    /// Whether solutions have to be told apart.
    pub(crate) fn enumerates(&self, is_optimisation: bool) -> bool {
        if is_optimisation { self.all_optimal } else { self.all_solutions }
    }

    pub(crate) fn precision(&self) -> f64 {
        if self.float_precision >= 1e-12 { self.float_precision.min(1.0) } else { 1e-12 }
    }
}

/// Whether to learn from conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LearningMode {
    /// Start with learning, and drop it if the nogoods prune too little.
    Auto,
    /// Learn a nogood from each conflict.
    On,
    /// Search depth first, with no bookkeeping for reasons.
    Off,
}

/// Whether to bound the search by a linear relaxation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelaxationMode {
    /// Give the relaxation more or less of the work, according to what it achieves.
    Auto,
    /// Solve it at each node.
    On,
    /// Leave discrete variables to propagation alone.
    Off,
}

/// How the domains of set variables are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetRepresentation {
    /// The values that must be in the set, those that may be, and bounds on its cardinality.
    Intervals,
    /// Exactly the sets that are still possible, as a binary decision diagram. It rules out learning.
    Bdd,
}

/// One solution. When optimising, each is better than the one before, unless it is final.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<'a> {
    /// The value of each of the model's variables, as [`Model::write_solution`](crate::Model) takes them.
    pub values: &'a [Value],
    /// The objective's value, if there is one.
    pub objective: Option<Value>,
    /// The value of each goal of `goal_hierarchy` or `pareto`, or else of the objective.
    pub goals: &'a [Value],
    /// Whether it is known to be part of the answer: any solution if there is no goal, a proved point of a
    /// Pareto front, or one of [all optima](Options::all_optimal). It may have come before as an
    /// improvement or a candidate.
    pub is_final: bool,
    /// The [candidates](Event::Candidate) that it takes the place of, each by the values of its goals.
    pub supersedes: &'a [Vec<Value>],
    /// The name of the search strategy that found it, for people to read.
    pub strategy: &'static str,
    /// The work done so far.
    pub statistics: Statistics,
}

/// A value that no solution's objective is better than. Each is tighter than the one before.
///
/// For a goal of a hierarchy, it holds for the solutions that are best in the goals before it. For
/// a Pareto front, it holds for the points that have yet to be proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The index of its goal in [`Solution::goals`].
    pub goal: usize,
    /// The value.
    pub value: Value,
    /// The name of the search strategy that was at work, for people to read.
    pub strategy: &'static str,
    /// The work done so far.
    pub statistics: Statistics,
}

/// What [`solve_observed`](crate::solve_observed) shows.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A solution.
    Solution(&'a Solution<'a>),
    /// A solution that may lie on a Pareto front, until a later one [supersedes](Solution::supersedes) it.
    Candidate(&'a Solution<'a>),
    /// A bound on the objective, or on a goal.
    Bound(&'a Bound),
    /// The work done so far. It comes about once a second from each thread.
    Progress(&'a Statistics),
    /// There is no solution, because of these constraints. Each explanation is a subset of the previous one.
    Explanation(&'a Explanation),
    /// There is no solution in which these arguments of MiniZinc's `assume` hold, given by their
    /// names. Each core is a subset of the previous one.
    Core(&'a [&'a str]),
}

/// Constraints that cannot hold together.
///
/// They are taken with the declared domains, and with the reified constraints that only define a
/// Boolean that is not printed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The constraints, in the order of the FlatZinc.
    pub culprits: Vec<Culprit>,
    /// Whether it has been shown that, without any one of them, the others can hold.
    pub is_minimal: bool,
}

/// One constraint as its author wrote it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Culprit {
    /// The positions of the FlatZinc constraints that it became. There is at least one.
    pub constraints: Vec<usize>,
    /// Its name in the MiniZinc model.
    pub name: Option<String>,
    /// Where it stands in the MiniZinc model.
    pub source: Option<Source>,
}

/// An expression of a MiniZinc model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Source {
    /// The path of the file.
    pub file: String,
    /// Its first character.
    pub start: Location,
    /// Its last character.
    pub end: Location,
    /// The values of the loop variables around it, such as `i=2`.
    pub bindings: Vec<String>,
}

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What it proved.
    pub outcome: Outcome,
    /// The work that it did.
    pub statistics: Statistics,
    /// What each search strategy cost and gave, summed over the threads.
    pub contributions: Vec<Contribution>,
}

/// What one search strategy cost and gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contribution {
    /// Its name, for people to read.
    pub strategy: &'static str,
    /// The time that it ran for.
    pub time: Duration,
    /// How many turns it had.
    pub turns: u64,
    /// How many solutions it found. When optimising, each improved on the best that it knew.
    pub solutions: u64,
    /// In how many of its turns the bound on the objective improved.
    pub bounds: u64,
}

impl Contribution {
    pub(crate) fn none(strategy: &'static str) -> Self {
        Self { strategy, time: Duration::ZERO, turns: 0, solutions: 0, bounds: 0 }
    }
}

/// What a run proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The last solution is optimal in every goal, or the final solutions are all that there are.
    Complete,
    /// There is no solution.
    Unsatisfiable,
    /// Nothing is proved: the run was stopped, or no more solutions were asked for.
    Incomplete,
    /// The search is exhausted, but an unbounded variable reached the end of its range,
    /// ±(2⁶³ − 2). Solutions may lie beyond it. Or floats were too coarse to decide some part
    /// of the search.
    RangeExceeded,
    /// There are solutions, and a float objective can be made as good as one likes.
    Unbounded,
}

/// Counts and times, named after MiniZinc's standard statistics.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Branches taken.
    pub nodes: u64,
    /// Conflicts.
    pub failures: u64,
    /// Restarts.
    pub restarts: u64,
    /// Nogoods learnt.
    pub nogoods: u64,
    /// Conflicts that undid more than one level.
    pub backjumps: u64,
    /// The most decisions on one branch.
    pub peak_depth: u64,
    /// Runs of propagators. Clauses do not count.
    pub propagations: u64,
    /// Propagators posted.
    pub propagators: u64,
    /// Integer variables made. Views do not count.
    pub int_variables: u64,
    /// Boolean variables made. Views and the literals of integer atoms do not count.
    pub bool_variables: u64,
    /// Set variables made.
    pub set_variables: u64,
    /// Float variables made. Views do not count.
    pub float_variables: u64,
    /// The time spent on presolving and posting the model.
    pub init_time: Duration,
    /// The time spent on searching.
    pub solve_time: Duration,
}

/// Why a model could not be solved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model holds something that the solver cannot handle.
    #[error("{cause}")]
    #[non_exhaustive]
    Unsupported {
        /// Where it stands.
        location: Location,
        /// What it is.
        cause: String,
    },
    /// The check refused a solution, which is a fault in the solver.
    #[error("a solution failed its check, which is a bug in Vantage: {0}")]
    WrongSolution(#[from] Violation),
    /// A thread of a parallel search could not be started, or did not finish.
    #[error("a search thread failed: {cause}")]
    #[non_exhaustive]
    Thread {
        /// Why.
        cause: String,
    },
    /// The [proof](Options::proof) could not be written to its end, so it shows nothing.
    #[error("there is no proof: cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Proof {
        /// The file.
        path: PathBuf,
        /// Why.
        cause: String,
    },
    /// A rank of an MPI job has died, or disagrees with the others.
    #[cfg(feature = "mpi")]
    #[doc(hidden)]
    #[error("the MPI job has failed: {0}")]
    Ranks(String),
}

impl Error {
    pub(crate) fn thread(cause: impl ToString) -> Self {
        Self::Thread { cause: cause.to_string() }
    }

    pub(crate) fn proof(path: &Path, cause: impl ToString) -> Self {
        Self::Proof { path: path.to_owned(), cause: cause.to_string() }
    }

    #[cfg(feature = "mpi")]
    pub(crate) fn ranks(cause: impl ToString) -> Self {
        Self::Ranks(cause.to_string())
    }

    pub(crate) fn unsupported(location: Location, cause: String) -> Self {
        Self::Unsupported { location, cause }
    }
}
