//! Runs two setups in turn, without learning, and keeps the least time of each.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use fzn_lib::Model;
use peak_alloc::PeakAlloc;

use crate::Options;
use crate::engine::{Atom, Engine, SetKind, WithoutLearning};
use crate::load::load;
use crate::lower::lower;
use crate::posting::{Post, Posting, Taken};
use crate::presolve::presolve;
use crate::problem::Solution;
use crate::search::{self, End, Role, Tree};
use crate::subsolvers::{self, Found, Host, SolutionPool};

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// Each comparison takes at least this many rounds, and at least this long.
const LEAST_ROUNDS: usize = 5;
const LEAST_TIME: Duration = Duration::from_secs(2);

/// A model of which some constraints are taken from the loader, and posted by `post`.
pub struct Setup {
    pub whole: Model,
    /// The model without the taken constraints.
    pub rest: Model,
    pub taken: Taken,
    pub post: Post,
    pub recover_views: bool,
    /// Whether small sets may be stored as machine words. Otherwise all sets are lists of ranges.
    pub has_words: bool,
}

#[derive(Clone, Copy)]
pub struct Measurement {
    /// For posting and search.
    pub seconds: f64,
    pub bytes: usize,
    pub propagations: u64,
    pub solutions: u64,
}

impl Setup {
    pub fn shipped(text: &str) -> Self {
        Self::new(text, Taken::None, |_| {})
    }

    pub fn new(text: &str, taken: Taken, post: Post) -> Self {
        let parse = |text: &str| Model::parse(text.as_bytes()).expect("MiniZinc wrote this");
        let whole = parse(text);
        let constraints = whole.constraints().filter(|&constraint| taken.includes(constraint));
        let dropped: HashSet<_> =
            constraints.map(|constraint| constraint.location().line).collect();
        let kept = (1..).zip(text.lines()).filter(|(number, _)| !dropped.contains(number));
        let rest = parse(&kept.map(|(_, line)| line).collect::<Vec<_>>().join("\n"));
        Self { whole, rest, taken, post, recover_views: true, has_words: true }
    }

    pub fn without_words(self) -> Self {
        Self { has_words: false, ..self }
    }

    fn run(&self, all_solutions: bool) -> Measurement {
        ALLOCATOR.reset_peak_usage();
        let (start, bytes) = (Instant::now(), ALLOCATOR.current_usage());
        let options = Options {
            all_solutions,
            recover_views: self.recover_views,
            presolve: false,
            ..Options::default()
        };
        let mut engine = Engine::new(Default::default());
        if !self.has_words {
            // The first set fixes the range of values that a word stands for. With that range far
            // from the model's values, no later set fits in a word.
            engine.store.place_frame(-1000);
            engine.store.new_set(&[], SetKind::Word);
        }
        let (mut problem, names) =
            lower(&self.rest, &options).ok().flatten().expect("it is supported");
        // Presolve tracks what becomes of the shown variables, so all variables count as shown
        // until they are loaded.
        let shown = problem.shown.len();
        problem.shown.extend(self.rest.variables().map(|variable| names.of(variable.id())));
        let mut problem = presolve(problem, &options, None).expect("it has a solution").problem;
        let encoding = load(&problem, &options, &mut engine).expect("it has a solution").encoding;
        let views =
            Vec::from_iter(problem.shown.drain(shown..).map(|named| encoding.discrete(named)));
        for constraint in
            self.whole.constraints().filter(|&constraint| self.taken.includes(constraint))
        {
            (self.post)(&mut Posting {
                engine: &mut engine,
                model: &self.whole,
                views: &views,
                constraint,
            });
        }
        let setup = search::Setup {
            problem: &problem,
            encoding: &encoding,
            options: &options,
            seed: 0,
            role: Role::Alone,
        };
        let mut tree = Tree::new(engine, None, setup);
        let mut scheduler = subsolvers::choose(setup, !problem.binds_search(false), &mut tree);
        let wants_more = all_solutions || problem.is_optimisation();
        let mut counter = Counter { solutions: 0, wants_more, pool: SolutionPool::new() };
        while scheduler.run_turn(&mut tree, &mut counter).is_ok() {}
        Measurement {
            seconds: start.elapsed().as_secs_f64(),
            bytes: ALLOCATOR.peak_usage() - bytes,
            propagations: tree.engine.statistics.propagations,
            solutions: counter.solutions,
        }
    }
}

/// Counts the solutions of the tree, and shares nothing.
struct Counter {
    solutions: u64,
    wants_more: bool,
    pool: SolutionPool,
}

impl Host<WithoutLearning> for Counter {
    fn accepts(&mut self, _: &Tree<WithoutLearning>) -> bool {
        false
    }

    fn publish(&mut self, _: &Tree<WithoutLearning>, _: &'static str) -> Result<(), End> {
        self.solutions += 1;
        if self.wants_more { Ok(()) } else { Err(End::Stopped) }
    }

    fn is_solution(&mut self, _: Solution) -> bool {
        false
    }

    fn offer(&mut self, _: Found, _: &Tree<WithoutLearning>, _: &'static str) -> Result<(), End> {
        Ok(())
    }

    fn pool(&self) -> &SolutionPool {
        &self.pool
    }

    fn exchange(&mut self, _: &mut Tree<WithoutLearning>, _: &'static str) -> Result<(), End> {
        Ok(())
    }

    fn next_part(&mut self) -> Result<Vec<Atom>, End> {
        Err(End::Exhausted)
    }
}

pub fn compare(setups: &[Setup; 2], all_solutions: bool) -> [Measurement; 2] {
    let start = Instant::now();
    let mut best = setups.each_ref().map(|setup| setup.run(all_solutions));
    let mut rounds = 1;
    while rounds < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        rounds += 1;
        for (best, setup) in best.iter_mut().zip(setups) {
            best.seconds = best.seconds.min(setup.run(all_solutions).seconds);
        }
    }
    best
}
