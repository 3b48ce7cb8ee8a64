//! Takes the messages of all workers, and shows the caller each new solution and each better bound.

use std::ops::ControlFlow;

use fzn_lib::{Domain, Goal, Model, Term, Value};
use hashbrown::HashSet;

use super::audit;
use super::message::{Message, News};
use super::neighbours::Neighbours;
use crate::api::{Bound, Contribution, Event, Options, Outcome, Report, Solution, Statistics};
use crate::search::End;
use crate::views::float::decode;

pub struct Collector<'a> {
    model: &'a Model,
    on_event: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    wants_more: bool,
    /// Whether each solution may come again, and the printed form of those that may.
    pub remembers: bool,
    seen: HashSet<Vec<u8>>,
    /// When enumerating floats, every solution is remembered.
    neighbours: Option<Neighbours>,
    has_solution: bool,
    /// Whether the caller has had all that it wants.
    is_closed: bool,
    best: Option<i64>,
    bound: Option<i64>,
    reached_limit: bool,
    /// Those of the engines that have given up, and the latest of each worker.
    earlier: Statistics,
    workers: Vec<Statistics>,
    contributions: Vec<Contribution>,
}

impl<'a> Collector<'a> {
    pub fn new(
        model: &'a Model,
        options: &Options,
        on_event: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        Self {
            model,
            on_event,
            wants_more: options.all_solutions || !matches!(model.goal(), Goal::Satisfy),
            remembers: false,
            seen: HashSet::new(),
            neighbours: options
                .all_solutions
                .then(|| Neighbours::of(model, options.precision()))
                .flatten(),
            has_solution: false,
            is_closed: false,
            best: None,
            bound: None,
            reached_limit: false,
            earlier: Statistics::default(),
            workers: Vec::new(),
            contributions: Vec::new(),
        }
    }

    pub fn best(&self) -> Option<i64> {
        self.best
    }

    /// No solution will come again.
    pub fn forget(&mut self) {
        (self.remembers, self.seen) = (false, HashSet::new());
    }

    /// New engines take over, and will find the solutions so far once more.
    pub fn start_over(&mut self) {
        (self.earlier, self.remembers) = (self.statistics(), false);
        self.workers.clear();
    }

    pub fn take(
        &mut self,
        worker: usize,
        Message { news, strategy, statistics }: Message,
    ) -> ControlFlow<()> {
        self.workers.resize(self.workers.len().max(worker + 1), Statistics::default());
        self.workers[worker] = statistics;
        let flow = match news {
            News::Standing { reached_limit, contributions } => {
                self.reached_limit |= reached_limit;
                contributions.into_iter().for_each(|contribution| self.credit(contribution));
                ControlFlow::Continue(())
            }
            _ if self.is_closed => ControlFlow::Break(()),
            News::Solution { values, cost, may_repeat }
                if self.is_new(&values, cost, may_repeat) =>
            {
                (self.has_solution, self.best) = (true, cost);
                audit::save(&values);
                let (objective, statistics) = (self.objective(&values), self.statistics());
                let flow = (self.on_event)(Event::Solution(&Solution {
                    values: &values,
                    objective,
                    strategy,
                    statistics,
                }));
                if self.wants_more { flow } else { ControlFlow::Break(()) }
            }
            News::Bound(cost)
                if Some(cost) > self.bound
                    && let Some(value) = self.value_of(cost) =>
            {
                self.bound = Some(cost);
                let bound = Bound { value, strategy, statistics: self.statistics() };
                (self.on_event)(Event::Bound(&bound))
            }
            News::Progress => {
                let statistics = self.statistics();
                (self.on_event)(Event::Progress(&statistics))
            }
            News::Solution { .. } | News::Bound(_) => ControlFlow::Continue(()),
        };
        self.is_closed |= flow.is_break();
        flow
    }

    fn credit(&mut self, new: Contribution) {
        match self.contributions.iter_mut().find(|total| total.strategy == new.strategy) {
            Some(total) => {
                total.time += new.time;
                total.turns += new.turns;
                total.solutions += new.solutions;
                total.bounds += new.bounds;
            }
            None => self.contributions.push(new),
        }
    }

    /// The objective's value for a cost, unless it is a constant or has no bound.
    fn value_of(&self, cost: i64) -> Option<Value> {
        let (id, value) = match self.model.goal() {
            Goal::Minimize(Term::Var(id)) => (id, cost),
            Goal::Maximize(Term::Var(id)) => (id, -cost),
            _ => return None,
        };
        match self.model.variable(id).domain() {
            Domain::Float(_) => {
                (decode(value).abs() < f64::MAX).then(|| Value::Float(decode(value)))
            }
            _ => Some(Value::Int(value)),
        }
    }

    fn is_new(&mut self, values: &[Value], cost: Option<i64>, may_repeat: bool) -> bool {
        let remembers = self.remembers || may_repeat;
        if let Some(cost) = cost {
            return self.best.is_none_or(|best| cost < best);
        } else if let Some(neighbours) = &mut self.neighbours {
            return neighbours.insert(self.model, values);
        } else if !remembers && self.seen.is_empty() {
            return true;
        }
        let mut text = Vec::new();
        self.model.write_solution(values, &mut text);
        if remembers { self.seen.insert(text) } else { !self.seen.remove(&text) }
    }

    fn objective(&self, values: &[Value]) -> Option<Value> {
        let (Goal::Minimize(term) | Goal::Maximize(term)) = self.model.goal() else { return None };
        match term {
            Term::Var(id) => Some(values[id.index()].clone()),
            Term::Bool(value) => Some(Value::Bool(value)),
            Term::Int(value) => Some(Value::Int(value)),
            Term::Float(value) => Some(Value::Float(value)),
            _ => None,
        }
    }

    /// Counts of work add up. The times are those of the slowest worker.
    fn statistics(&self) -> Statistics {
        let mut total = self.earlier;
        for worker in &self.workers {
            total = Statistics {
                nodes: total.nodes + worker.nodes,
                failures: total.failures + worker.failures,
                restarts: total.restarts + worker.restarts,
                nogoods: total.nogoods + worker.nogoods,
                backjumps: total.backjumps + worker.backjumps,
                propagations: total.propagations + worker.propagations,
                peak_depth: total.peak_depth.max(worker.peak_depth),
                propagators: total.propagators.max(worker.propagators),
                int_variables: total.int_variables.max(worker.int_variables),
                bool_variables: total.bool_variables.max(worker.bool_variables),
                set_variables: total.set_variables.max(worker.set_variables),
                float_variables: total.float_variables.max(worker.float_variables),
                init_time: total.init_time.max(self.earlier.init_time + worker.init_time),
                solve_time: total.solve_time.max(self.earlier.solve_time + worker.solve_time),
            };
        }
        total
    }

    pub fn report(&self, end: End) -> Report {
        let outcome = match end {
            _ if self.is_closed => Outcome::Incomplete,
            End::Stopped | End::Refuted => Outcome::Incomplete,
            End::Unbounded => Outcome::Unbounded,
            End::Exhausted if self.reached_limit => Outcome::RangeExceeded,
            End::Exhausted if self.has_solution => Outcome::Complete,
            End::Exhausted => Outcome::Unsatisfiable,
        };
        Report { outcome, statistics: self.statistics(), contributions: self.contributions.clone() }
    }
}
