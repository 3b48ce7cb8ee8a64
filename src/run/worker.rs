//! One engine from start to end: compile, search, check, and tell of what is found.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Instant;

use fzn_lib::{Domain, Goal, Model, Value};

use super::audit::KnownSolution;
use super::board::{Board, Seat};
use crate::compile::{Abort, Compiled, compile};
use crate::engine::{AUDITS, Atom, Domains, Engine, Halt, LIMIT, Learning, Variable};
use crate::ranges::{Range, Ranges};
use crate::search::{End, Part, Progress, Search};
use crate::views::{Unknown, View};
use crate::{Error, Options, Statistics};

/// A model with more constraints than this takes long enough to free that the caller should not wait.
const LARGE_MODEL: usize = 10_000;
/// The solutions that wait in memory hold no more values than this.
const MOST_HELD_VALUES: usize = 1 << 21;
/// The work between two reports of progress: about a second.
const PROGRESS_INTERVAL: u64 = 30_000_000;

/// Learning is useful if nogoods leave out this share of their branches' levels. Under free search
/// the bar is low, since activities need conflicts to be analysed.
const GENERAL_WHEN_FREE: f64 = 0.03;
const GENERAL_WHEN_FIXED: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub number: usize,
    pub part: Part,
    pub board: Option<&'a Board>,
    pub known: Option<&'a KnownSolution>,
}

pub struct Message<'a> {
    pub news: News<'a>,
    pub strategy: &'static str,
    pub statistics: Statistics,
}

/// A cost is the objective's value, negated if that is maximised.
pub enum News<'a> {
    Solution {
        values: Cow<'a, [Value]>,
        cost: Option<i64>,
        /// Whether another worker may find one that looks the same.
        may_repeat: bool,
    },
    /// No solution costs less.
    Bound(i64),
    /// The worker has gone on for a while.
    Progress,
    /// The worker has ended or paused.
    Standing { reached_limit: bool },
}

impl Message<'_> {
    pub fn into_owned(self) -> Message<'static> {
        let news = match self.news {
            News::Solution { values, cost, may_repeat } => {
                News::Solution { values: values.into_owned().into(), cost, may_repeat }
            }
            News::Bound(bound) => News::Bound(bound),
            News::Progress => News::Progress,
            News::Standing { reached_limit } => News::Standing { reached_limit },
        };
        Message { news, strategy: self.strategy, statistics: self.statistics }
    }
}

pub type Sink<'a> = &'a mut dyn FnMut(Message) -> ControlFlow<()>;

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
    search: Search<L>,
    compiled: Compiled,
    seat: Option<Seat<'a>>,
    values: Vec<Value>,
    solutions: usize,
    bound: Option<i64>,
    /// The work at the last report of progress.
    reported_work: u64,
    posted: Statistics,
    start: Instant,
}

impl<'a> Job<'a> {
    pub fn enumerates(self) -> bool {
        self.options.all_solutions && matches!(self.model.goal(), Goal::Satisfy)
    }

    pub fn solutions_in_memory(self) -> usize {
        (MOST_HELD_VALUES / (1 + self.model.variables().len()))
            .clamp(2, self.options.tuning.most_held_solutions)
    }

    pub fn run<L: Learning>(self, sink: Sink) -> Result<End, Error> {
        match self.start::<L>(sink)? {
            Ok(mut worker) => Ok(worker.work(Pause::Never, sink)?.unwrap_or(End::Stopped)),
            Err(end) => Ok(end),
        }
    }

    fn discard<L: Learning>(self, engine: Engine<L>) {
        if self.model.constraints().len() > LARGE_MODEL {
            // If no thread can be had, the engine is dropped here after all.
            _ = std::thread::Builder::new().spawn(move || drop(engine));
        }
    }

    /// Compiles the model. That may already end the search.
    pub fn start<L: Learning>(self, sink: Sink) -> Result<Result<Worker<'a, L>, End>, Error> {
        let start = Instant::now();
        let mut engine = Engine::<L>::tuned(self.options.stop.clone(), self.options.tuning);
        let compiled = compile(self.model, self.options, &mut engine);
        let posted = Statistics { init_time: start.elapsed(), ..size_of(&engine) };
        let mut compiled = match compiled {
            Ok(compiled) => compiled,
            Err(Abort::Error(error)) => return Err(error),
            Err(Abort::Halt(halt)) => {
                let end = if halt == Halt::Conflict { End::Exhausted } else { End::Stopped };
                let statistics = Statistics {
                    failures: (end == End::Exhausted).into(),
                    propagations: engine.statistics.propagations,
                    ..posted
                };
                let news = News::Standing { reached_limit: engine.reached_limit() };
                _ = sink(Message { news, strategy: "presolve", statistics });
                self.discard(engine);
                return Ok(Err(end));
            }
        };
        let mut plan = std::mem::take(&mut compiled.plan);
        plan.seed = plan.seed.wrapping_add(self.number as u64);
        let mut search = Search::new(engine, plan, self.part);
        if AUDITS && let Some(known) = self.known {
            let engine = &mut search.tree.engine;
            let atoms = known_atoms(&known.values, &compiled.unknowns, &engine.store);
            engine.audit_against(&atoms, known.audit.clone());
        }
        Ok(Ok(Worker {
            job: self,
            search,
            compiled,
            seat: self.board.map(|board| Seat::new(board, self.number)),
            values: Vec::new(),
            solutions: 0,
            bound: None,
            reported_work: 0,
            posted,
            start: Instant::now(),
        }))
    }
}

impl<L: Learning> Worker<'_, L> {
    /// Takes note of the cost of a solution that was found elsewhere.
    pub fn adopt(&mut self, cost: i64) {
        self.search.tree.adopt(cost, None);
    }

    pub fn is_free(&self) -> bool {
        self.search.is_free()
    }

    /// `None` while it is too early to tell.
    pub fn is_learning_useful(&self) -> Option<bool> {
        let least = if self.is_free() { GENERAL_WHEN_FREE } else { GENERAL_WHEN_FIXED };
        let tree = &self.search.tree;
        // With so many solutions before enough conflicts to judge by, there is little to learn.
        let is_easy = self.job.enumerates() && self.solutions >= self.job.solutions_in_memory();
        tree.usefulness
            .reaches(least, tree.engine.work(), tree.engine.tuning.learning_sample)
            .or(is_easy.then_some(false))
    }

    /// Returns how the search ended, unless it has only paused.
    pub fn work(&mut self, pause: Pause, sink: Sink) -> Result<Option<End>, Error> {
        let start = self.search.tree.engine.work();
        // A partner starts as though it had finished a part.
        let mut progress =
            if self.job.part == Part::Partner { Err(End::Refuted) } else { Ok(Progress::Pause) };
        let end = loop {
            let flow = match (progress, &mut self.seat) {
                (Ok(Progress::Solution), _) => self.report_solution(sink)?,
                (Ok(Progress::Candidate), _) => {
                    self.read_values();
                    self.search.tree.judge(self.job.model.check(&self.values).is_ok());
                    ControlFlow::Continue(())
                }
                (Ok(Progress::Pause), _) => self.look_around(sink),
                (Err(End::Refuted), Some(seat)) => match seat.next_part(&self.job.options.stop) {
                    Ok(path) => {
                        self.search.tree.enter(path);
                        ControlFlow::Continue(())
                    }
                    Err(end) => break Some(end),
                },
                (Err(end), _) => break Some(end),
            };
            match pause {
                _ if flow.is_break() => break Some(End::Stopped),
                Pause::AtVerdict if self.is_learning_useful().is_some() => break None,
                Pause::After(work) if self.search.tree.engine.work() - start >= work => break None,
                _ => progress = self.search.advance(),
            }
        };
        _ = self
            .tell(News::Standing { reached_limit: self.search.tree.engine.reached_limit() }, sink);
        if end.is_some() {
            self.job.discard(std::mem::replace(
                &mut self.search.tree.engine,
                Engine::new(Default::default()),
            ));
        }
        Ok(end)
    }

    fn read_values(&mut self) {
        let (tree, Compiled { unknowns, floats, repairs, .. }) =
            (&self.search.tree, &self.compiled);
        let (store, state) = (&tree.engine.store, repairs.apply(&tree.engine.store));
        let value =
            |(variable, &unknown): (fzn_lib::Variable, _)| match (unknown, variable.domain()) {
                (Unknown::Int(view), Domain::Bool) => Value::Bool(view.min(&state) == 1),
                (Unknown::Int(view), _) => Value::Int(view.min(&state)),
                (Unknown::Set(set), _) => {
                    Value::Set(store.sets.members(set.var).map(Range::values).collect())
                }
                (Unknown::Float(place), domain) => {
                    Value::Float(nearest(domain, tree.float_value(floats[place as usize])))
                }
            };
        self.values.clear();
        self.values.extend(self.job.model.variables().zip(unknowns).map(value));
    }

    fn report_solution(&mut self, sink: Sink) -> Result<ControlFlow<()>, Error> {
        self.read_values();
        let (Job { model, options, .. }, tree) = (self.job, &self.search.tree);
        if options.check {
            model.check(&self.values)?;
        }
        self.job.known.iter().for_each(|known| known.compare(model, &self.values));
        self.solutions += 1;
        let cost = tree.cost();
        let may_repeat = tree.is_partner() && tree.may_repeat();
        let flow =
            self.tell(News::Solution { values: (&self.values).into(), cost, may_repeat }, sink);
        // Only now may others rely on it.
        self.seat.iter().for_each(|seat| seat.publish_incumbent(tree));
        Ok(flow)
    }

    /// Trades with the other workers, and tells of a better bound.
    fn look_around(&mut self, sink: Sink) -> ControlFlow<()> {
        let tree = &mut self.search.tree;
        self.seat.iter_mut().for_each(|seat| seat.exchange(tree));
        let is_valid = !tree.engine.reached_limit();
        match tree.bound().filter(|&bound| Some(bound) > self.bound && bound > -LIMIT && is_valid) {
            Some(bound) => {
                self.bound = Some(bound);
                self.tell(News::Bound(bound), sink)
            }
            None if tree.engine.work() - self.reported_work >= PROGRESS_INTERVAL => {
                self.reported_work = tree.engine.work();
                self.tell(News::Progress, sink)
            }
            None => ControlFlow::Continue(()),
        }
    }

    fn tell(&self, news: News, sink: Sink) -> ControlFlow<()> {
        let tree = &self.search.tree;
        let (searched, propagated) = (tree.statistics, tree.engine.statistics);
        let statistics = Statistics {
            nodes: searched.nodes,
            failures: searched.failures,
            restarts: searched.restarts,
            backjumps: searched.backjumps,
            peak_depth: searched.peak_depth,
            nogoods: propagated.nogoods,
            propagations: propagated.propagations,
            solve_time: self.start.elapsed(),
            ..self.posted
        };
        sink(Message { news, strategy: self.search.strategy(), statistics })
    }
}

/// The atoms that give the model's discrete variables their `values`.
fn known_atoms(values: &[Value], unknowns: &[Unknown], domains: &Domains) -> Vec<Atom> {
    let mut atoms = Vec::new();
    for (value, &unknown) in values.iter().zip(unknowns) {
        match (value, unknown) {
            (&Value::Bool(value), Unknown::Int(view)) => atoms.push(view.equal_to(value.into())),
            (&Value::Int(value), Unknown::Int(view)) => {
                atoms.extend([view.at_least(value), view.at_most(value)]);
            }
            (Value::Set(runs), Unknown::Set(set)) => {
                for value in domains.sets.universe(set.var.id()).iter().copied().values() {
                    let is_member = runs.iter().any(|run| run.contains(&value));
                    atoms.push(Atom::In(set.var, value).negated_if(!is_member));
                }
            }
            _ => {}
        }
    }
    atoms
}

/// The search takes the bounds of a float to be a little wider than they are written.
fn nearest(domain: Domain, value: f64) -> f64 {
    let Domain::Float(ranges) = domain else { return value };
    let members = ranges.iter().map(|range| value.clamp(*range.start(), *range.end()));
    members.min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs())).unwrap_or(value)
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
