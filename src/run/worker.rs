//! One engine from start to end: load the problem, and give its subsolvers their turns.

use std::time::Instant;

use super::audit::KnownSolution;
use super::handle::{Connection, Handle};
use super::job::Job;
use super::message::{Message, News, Sink};
use super::prepare::{log_failure, unsupported};
use crate::api::{Error, Statistics};
use crate::engine::{AUDITS, Engine, Halt, Learning, Variable};
use crate::load::{Abort, Encoding, Loaded, load_observed};
use crate::search::{End, Role, Setup, Tree};
use crate::subsolvers::{self, Scheduler};

/// Learning is useful if nogoods leave out this share of their branches' levels. Under free search
/// the bar is low, since activities need conflicts to be analysed.
const GENERAL_WHEN_FREE: f64 = 0.03;
const GENERAL_WHEN_FIXED: f64 = 0.3;

/// An engine with more variables takes long to free, even if its problem is small.
const MANY_VARIABLES: usize = 20_000;

/// When a worker returns although its search has not ended.
#[derive(Clone, Copy)]
pub enum Pause {
    Never,
    /// Once it can tell whether learning is useful.
    AtVerdict,
    /// After this much more work.
    After(u64),
}

pub struct Worker<'a, L> {
    job: Job<'a>,
    tree: Tree<L>,
    scheduler: Scheduler<'a, L>,
    handle: Handle<'a>,
    has_started: bool,
}

/// Loading may already end the search.
pub enum Start<'a, L> {
    Ready(Box<Worker<'a, L>>),
    Ended(End),
}

/// What a worker borrows for as long as it lives.
#[derive(Default)]
pub struct Storage(Option<Encoding>);

/// Searches to the end.
pub fn run<L: Learning>(job: Job, sink: Sink) -> Result<End, Error> {
    match start::<L>(job, &mut Storage::default(), sink)? {
        Start::Ready(worker) => worker.finish(sink),
        Start::Ended(end) => Ok(end),
    }
}

pub fn start<'a, L: Learning>(
    job: Job<'a>,
    storage: &'a mut Storage,
    sink: Sink,
) -> Result<Start<'a, L>, Error> {
    let (Job { prepared, problem, options, .. }, began) = (job, Instant::now());
    let mut engine = Engine::<L>::tuned(options.stop.clone(), options.tuning);
    if prepared.presolved.reached_limit {
        engine.forfeit_proof();
    }
    let loaded = load_observed(problem, options, &mut engine, &mut |encoding, engine| {
        prepared.proof.iter().for_each(|proof| proof.follow(engine, encoding));
    });
    let statistics = Statistics { init_time: began.elapsed(), ..size_of(&engine) };
    let Loaded { encoding, floats } = match loaded {
        Ok(loaded) => loaded,
        Err(Abort::Unsupported { origin, cause }) => {
            return Err(unsupported(prepared.model, prepared.origin_in_model(origin), cause));
        }
        Err(Abort::Halt(halt)) => {
            if halt == Halt::Conflict && job.number == 0 {
                log_failure(prepared.model, prepared.origin_in_model(engine.origin_of_failure()));
            }
            let (failures, propagations) =
                ((halt == Halt::Conflict).into(), engine.statistics.propagations);
            let news = News::early_end(engine.reached_limit());
            _ = sink(Message {
                news,
                strategy: "presolve",
                statistics: Statistics { failures, propagations, ..statistics },
            });
            discard(engine, job);
            return Ok(Start::Ended(halt.into()));
        }
    };
    let (encoding, seed) =
        (&*storage.0.insert(encoding), options.seed.wrapping_add(job.number as u64));
    let setup = Setup { problem, encoding, options, seed, role: job.role };
    let mut tree = Tree::new(engine, floats, setup);
    if AUDITS && let Some(KnownSolution { solution, audit, .. }) = job.known {
        tree.engine.audit_against(&encoding.atoms_of(solution, &tree.engine.store), audit.clone());
        for var in encoding.floats.keys() {
            if let Some(image) = encoding.floats[var].as_var() {
                tree.engine.store.set_known_real(image.0, solution.floats[var]);
            }
        }
    }
    let scheduler = subsolvers::choose(setup, job.is_free, &mut tree);
    let handle = Handle::new(job, encoding, statistics, &mut tree);
    Ok(Start::Ready(Box::new(Worker { job, tree, scheduler, handle, has_started: false })))
}

impl<L: Learning> Worker<'_, L> {
    /// `None` while it is too early to tell.
    pub fn is_learning_useful(&self) -> Option<bool> {
        let least = if self.job.is_free { GENERAL_WHEN_FREE } else { GENERAL_WHEN_FIXED };
        let Tree { statistics, engine, .. } = &self.tree;
        // With so many solutions before enough conflicts to judge by, there is little to learn.
        let is_easy =
            self.job.enumerates() && self.handle.solutions >= self.job.solutions_in_memory();
        statistics
            .usefulness
            .reaches(least, engine.work(), engine.tuning.learning_sample)
            .or(is_easy.then_some(false))
    }

    pub fn finish(mut self, sink: Sink) -> Result<End, Error> {
        Ok(self.work(Pause::Never, sink)?.unwrap_or(End::Stopped))
    }

    /// Returns how the search ended, unless it has only paused.
    pub fn work(&mut self, pause: Pause, sink: Sink) -> Result<Option<End>, Error> {
        let end = self.take_turns(pause, sink).err();
        if let Some(error) = self.handle.error.take() {
            return Err(error);
        }
        let news = News::Standing {
            reached_limit: self.tree.engine.reached_limit(),
            contributions: self.scheduler.take_contributions(),
        };
        _ = sink(self.handle.message(news, self.scheduler.name(), &self.tree));
        if end == Some(End::Stopped) {
            self.handle.abandon_part();
        }
        if end.is_some() {
            discard(
                std::mem::replace(&mut self.tree.engine, Engine::new(Default::default())),
                self.job,
            );
        }
        Ok(end)
    }

    fn take_turns(&mut self, pause: Pause, sink: Sink) -> Result<(), End> {
        if !self.has_started && self.job.role == Role::WorkStealing {
            self.tree.enter(self.handle.next_part()?);
        }
        self.has_started = true;
        let start = self.tree.engine.work();
        loop {
            self.scheduler.run_turn(
                &mut self.tree,
                &mut Connection { handle: &mut self.handle, sink: &mut *sink },
            )?;
            match pause {
                _ if self.tree.engine.work() >= self.job.budget => return Err(End::Stopped),
                Pause::AtVerdict if self.is_learning_useful().is_some() => return Ok(()),
                Pause::After(work) if self.tree.engine.work() - start >= work => return Ok(()),
                _ => {}
            }
        }
    }
}

fn discard<L: Learning>(engine: Engine<L>, job: Job) {
    if job.prepared.is_large() || engine.variables().nth(MANY_VARIABLES).is_some() {
        // If no thread can be started, the engine is dropped here after all.
        _ = std::thread::Builder::new().spawn(move || drop(engine));
    }
}

fn size_of<L: Learning>(engine: &Engine<L>) -> Statistics {
    let mut statistics =
        Statistics { propagators: engine.propagator_count() as u64, ..Default::default() };
    for variable in
        engine.variables().filter(|&variable| engine.store.subject(variable) == variable)
    {
        match variable {
            Variable::Bool(_) => statistics.bool_variables += 1,
            _ if engine.store.is_continuous(variable) => statistics.float_variables += 1,
            Variable::Int(_) => statistics.int_variables += 1,
            Variable::Set(_) => statistics.set_variables += 1,
        }
    }
    statistics
}
