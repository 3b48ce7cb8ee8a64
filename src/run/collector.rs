//! Takes the messages of all workers, and shows the caller what is new.

use std::ops::ControlFlow;
use std::time::Duration;

use fzn_lib::{Domain, Model, Term, Value};

use super::audit;
use super::front::{Front, Point};
use super::message::{Message, News};
use super::region::cost_of;
use super::repeats::Repeats;
use super::tally::Tally;
use crate::api::{Bound, Event, Options, Outcome, Report, Solution};
use crate::lower::{Goals, Order};
use crate::problem::{Goal, Problem};
use crate::search::End;
use crate::subsolvers::Entry;
use crate::views::float::decode;

/// What the workers are looking for.
pub enum Aim {
    Solutions,
    /// The least cost of the goal with this index. A bound is not global, and is not shown, if it
    /// holds only within the limits of one stage.
    Optimum {
        goal: usize,
        is_bound_global: bool,
    },
    /// All other solutions that are as good as this one.
    OtherOptima(Vec<Value>),
}

impl Aim {
    pub fn goal(&self) -> Option<usize> {
        if let Self::Optimum { goal, .. } = *self { Some(goal) } else { None }
    }
}

pub struct Collector<'a> {
    model: &'a Model,
    goals: &'a Goals,
    options: &'a Options,
    on_event: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    aim: Aim,
    pub repeats: Repeats,
    /// The points of a Pareto front that have not been proved.
    pub front: Front,
    /// The goals in the presolved problem's terms, which give the costs of those points.
    presolved_goals: Vec<Goal>,
    tally: Tally,
    /// The strategy of the latest message.
    strategy: &'static str,
    has_solution: bool,
    /// Whether the caller has had all that it wants.
    is_closed: bool,
    best: Option<Entry>,
    /// The best bound on the cost of each goal.
    bounds: Vec<Option<i64>>,
    reached_limit: bool,
}

impl<'a> Collector<'a> {
    pub fn new(
        model: &'a Model,
        goals: &'a Goals,
        options: &'a Options,
        on_event: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        let (aim, repeats) = match (goals.list.is_empty(), options.all_solutions) {
            (true, true) => (Aim::Solutions, Repeats::new(model, options.precision(), None)),
            (true, false) => (Aim::Solutions, Repeats::default()),
            (false, _) => (Aim::Optimum { goal: 0, is_bound_global: true }, Repeats::default()),
        };
        Self {
            model,
            goals,
            options,
            on_event,
            aim,
            repeats,
            front: Front::default(),
            presolved_goals: Vec::new(),
            tally: Tally::default(),
            strategy: "presolve",
            has_solution: false,
            is_closed: false,
            best: None,
            bounds: vec![None; goals.list.len()],
            reached_limit: false,
        }
    }

    pub fn note_presolve(&mut self, problem: &Problem, time: Duration) {
        self.presolved_goals = problem.goals().cloned().collect();
        self.tally.earlier.init_time = time;
    }

    /// The first solution of the least cost.
    pub fn incumbent(&self) -> Option<&Entry> {
        self.best.as_ref()
    }

    pub fn best(&self) -> Option<i64> {
        self.incumbent().map(|best| best.cost)
    }

    /// The best bound on the cost of the first goal.
    pub fn bound(&self) -> Option<i64> {
        *self.bounds.first()?
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether a search that is exhausted has proved anything.
    pub fn may_prove(&self) -> bool {
        !self.reached_limit
    }

    /// New engines take over, and will find the solutions so far once more.
    pub fn start_over(&mut self) {
        self.tally.start_over();
        self.repeats.remembers = false;
    }

    /// A new search begins, which has to improve on `best`.
    pub fn aim_at(&mut self, aim: Aim, best: Option<Entry>) {
        self.tally.start_over();
        if let Aim::OtherOptima(first) = &aim {
            self.repeats = Repeats::new(self.model, self.options.precision(), Some(first));
        }
        (self.aim, self.best) = (aim, best);
    }

    pub fn take(
        &mut self,
        worker: usize,
        Message { news, strategy, statistics }: Message,
    ) -> ControlFlow<()> {
        self.tally.note(worker, statistics);
        self.strategy = strategy;
        match news {
            News::Standing { reached_limit, contributions } => {
                self.reached_limit |= reached_limit;
                contributions.into_iter().for_each(|contribution| self.tally.credit(contribution));
                return ControlFlow::Continue(());
            }
            News::Solution { values, entry: Some(entry), .. } => self.improve(&values, entry),
            News::Solution { values, entry: None, may_repeat } => {
                if self.repeats.is_new(self.model, &values, may_repeat) {
                    self.show(&values, Standing::Final, &[]);
                    self.is_closed |= self.goals.list.is_empty() && !self.options.all_solutions;
                }
            }
            News::Bound(cost) => {
                if let Aim::Optimum { goal, is_bound_global: true } = self.aim {
                    self.show_bound(goal, cost);
                }
            }
            News::Progress => self.tell(Event::Progress(&self.tally.statistics())),
        }
        if self.is_closed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn improve(&mut self, values: &[Value], Entry { cost, solution }: Entry) {
        let is_better = self.best().is_none_or(|best| cost < best);
        if is_better {
            self.best = Some(Entry { cost, solution: solution.clone() });
        }
        if self.goals.order == Order::Pareto {
            let costs = self.presolved_goals.iter().filter_map(|goal| cost_of(goal, &solution));
            let point =
                Point { costs: costs.collect(), values: self.goals.values(values), solution };
            if let Some(dominated) = self.front.insert(point) {
                self.show(values, Standing::Candidate, &dominated);
            }
        } else if is_better {
            self.show(values, Standing::Incumbent, &[]);
        }
    }

    pub fn show_optimum(&mut self, values: &[Value], supersedes: &[Vec<Value>]) {
        self.show(values, Standing::Final, supersedes);
    }

    fn show(&mut self, values: &[Value], standing: Standing, supersedes: &[Vec<Value>]) {
        if self.is_closed {
            return;
        }
        self.has_solution = true;
        audit::save(values);
        let goals = self.goals.values(values);
        let has_objective = !matches!(self.model.goal(), fzn_lib::Goal::Satisfy);
        let solution = Solution {
            values,
            objective: if has_objective { goals.first().cloned() } else { None },
            goals: &goals,
            is_final: standing == Standing::Final,
            supersedes,
            strategy: self.strategy,
            statistics: self.tally.statistics(),
        };
        self.tell(match standing {
            Standing::Candidate => Event::Candidate(&solution),
            Standing::Incumbent | Standing::Final => Event::Solution(&solution),
        });
    }

    pub fn show_bound(&mut self, goal: usize, cost: i64) {
        if Some(cost) > self.bounds[goal]
            && self.may_prove()
            && let Some(value) = self.value_of(goal, cost)
        {
            self.bounds[goal] = Some(cost);
            let (strategy, statistics) = (self.strategy, self.tally.statistics());
            self.tell(Event::Bound(&Bound { goal, value, strategy, statistics }));
        }
    }

    fn tell(&mut self, event: Event) {
        self.is_closed = self.is_closed || (self.on_event)(event).is_break();
    }

    /// A goal's value for a cost, unless it is a constant or has no bound.
    fn value_of(&self, goal: usize, cost: i64) -> Option<Value> {
        let goal = self.goals.list[goal];
        let Term::Var(id) = goal.term else { return None };
        let value = if goal.is_maximised { -cost } else { cost };
        match self.model.variable(id).domain() {
            Domain::Float(_) => {
                (decode(value).abs() < f64::MAX).then(|| Value::Float(decode(value)))
            }
            Domain::Bool => Some(Value::Bool(value > 0)),
            _ => Some(Value::Int(value)),
        }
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
        let contributions = self.tally.contributions.clone();
        Report { outcome, statistics: self.tally.statistics(), contributions }
    }
}

/// What is known about a solution that is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// It may lie on a Pareto front.
    Candidate,
    /// It is the best so far.
    Incumbent,
    Final,
}
