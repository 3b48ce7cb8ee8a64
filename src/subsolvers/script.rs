//! MiniZinc's `on_restart`: the model steers its own search, through variables that the solver fixes
//! at the start of each run (Dekker et al., 2018). They are assumptions, so nogoods stay sound.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;

use super::completion::{Assignment, Completion};
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Conflict, Domains, Learning, Level};
use crate::problem::{Affine, Command, FloatArgument, FloatSource, RestartPolicy, Source};
use crate::search::{AfterSolution, End, Hook, Node, Restarts, Setup, Tree};
use crate::views::float::{AnyFloat, EnclosureOps, FloatView, IntervalOps};
use crate::views::{AnyView, View};

/// How the previous run ended, numbered as in MiniZinc.
#[derive(Clone, Copy)]
enum Status {
    Start = 1,
    Unknown = 2,
    Unsatisfiable = 3,
    Satisfied = 4,
}

/// The values that the commands read, which a hook notes as the tree is searched.
#[derive(Default)]
struct Notes {
    /// Those of [`Source::Solution`], and those of [`Source::LastValue`].
    solved: Vec<Note>,
    last: Vec<Note>,
    markers: Vec<AnyView>,
    /// Whether a solution has made a marker true.
    is_complete: bool,
}

/// What a variable is to be given, once its source has had a value.
struct Note {
    transfer: Transfer,
    value: Option<Assignment>,
}

#[derive(Clone, Copy)]
enum Transfer {
    Int { to: Affine, from: AnyView },
    Float { to: FloatArgument, from: AnyFloat },
}

impl Note {
    fn observe(&mut self, domains: &Domains) {
        let now = match self.transfer {
            Transfer::Int { to, from } => {
                from.fixed(domains).map(|value| Assignment::Int { to, value })
            }
            Transfer::Float { to, from } => {
                let bounds = from.bounds(domains);
                bounds.is_singleton().then(|| Assignment::Float { to, value: bounds.inf() })
            }
        };
        self.value = now.or(self.value);
    }

    /// A solution gives a float a value, and need not narrow its domain to that.
    fn observe_point<L: Learning>(&mut self, tree: &Tree<L>) {
        if let Transfer::Float { to, from } = self.transfer {
            self.value = Some(Assignment::Float { to, value: tree.float_value(from) });
        }
    }
}

impl<L: Learning> Hook<L> for Rc<RefCell<Notes>> {
    fn at_fixpoint(&mut self, node: &mut Node<L>) -> Result<bool, Conflict> {
        if !node.awaits_assumption {
            self.borrow_mut().last.iter_mut().for_each(|note| note.observe(&node.engine.store));
        }
        Ok(false)
    }

    fn at_solution(&mut self, domains: &Domains) {
        let Notes { solved, last, markers, is_complete } = &mut *self.borrow_mut();
        solved.iter_mut().chain(last).for_each(|note| note.observe(domains));
        *is_complete |= markers.iter().any(|marker| marker.min(domains) == 1);
    }
}

pub struct Script<'a> {
    setup: Setup<'a>,
    notes: Rc<RefCell<Notes>>,
    completion: Option<Completion>,
    /// Whether the assumptions of a run have made a marker true.
    is_complete: bool,
    has_solution: bool,
    restarts: Restarts,
    random: Rng,
}

impl<'a> Script<'a> {
    pub fn new<L: Learning>(setup: Setup<'a>, tree: &mut Tree<L>) -> Self {
        let (advice, mut notes) = (&setup.problem.advice, Notes::default());
        let note = |transfer| Note { transfer, value: None };
        let int = |to, from| note(Transfer::Int { to, from: setup.encoding.view(from) });
        let float = |to, from| note(Transfer::Float { to, from: setup.encoding.float(from) });
        for &command in &advice.script {
            match command {
                Command::Assign { to, from } => match from {
                    Source::Solution(from) => notes.solved.push(int(to, from)),
                    Source::LastValue(from) => notes.last.push(int(to, from)),
                    Source::Status | Source::Uniform(_) => {}
                },
                Command::AssignFloat { to, from } => match from {
                    FloatSource::Solution(from) => notes.solved.push(float(to, from)),
                    FloatSource::LastValue(from) => notes.last.push(float(to, from)),
                    FloatSource::Uniform(..) => {}
                },
                Command::Complete(marker) => notes.markers.push(setup.encoding.view(marker)),
            }
        }
        let mut script = Self {
            setup,
            notes: Rc::new(notes.into()),
            completion: Completion::new(setup.problem, setup.options),
            is_complete: false,
            has_solution: false,
            restarts: Restarts::new(advice.restarts.unwrap_or(RestartPolicy::Never)),
            random: Rng::with_seed(setup.seed),
        };
        tree.hooks.push(Box::new(script.notes.clone()));
        tree.branching.follows_plan = true;
        (tree.policy.may_restart, tree.policy.after_solution) = (true, AfterSolution::Restart);
        script.assign(Status::Start, tree);
        script
    }

    /// A variable whose source has no value yet stays free.
    fn assign<L: Learning>(&mut self, status: Status, tree: &mut Tree<L>) {
        let drawn = self.setup.problem.advice.script.iter().filter_map(|&command| match command {
            Command::Assign { to, from: Source::Status } => {
                Some(Assignment::Int { to, value: status as i64 })
            }
            Command::Assign { to, from: Source::Uniform(range) } if !range.is_empty() => {
                Some(Assignment::Int { to, value: self.random.i64(range.values()) })
            }
            Command::AssignFloat { to, from: FloatSource::Uniform(low, high) } if low <= high => {
                let share = self.random.f64();
                let value = ((1.0 - share) * low + share * high).clamp(low, high);
                value.is_finite().then_some(Assignment::Float { to, value })
            }
            _ => None,
        });
        let notes = self.notes.borrow();
        let noted = notes.solved.iter().chain(&notes.last).filter_map(|note| note.value);
        let assignments: Vec<_> = drawn.chain(noted).collect();
        if let Some(completion) = &mut self.completion {
            self.is_complete |= completion.follows_from(&assignments);
        }
        tree.assume(
            assignments
                .iter()
                .flat_map(|assignment| assignment.atoms(self.setup.encoding))
                .collect(),
        );
    }
}

impl<L: Learning> Subsolver<L> for Script<'_> {
    fn name(&self) -> &'static str {
        "annotation"
    }

    /// The first run always takes place. A later one does not if its assumptions make a marker true.
    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        while !turn.is_over() {
            let ending = turn.explore(&|tree| self.restarts.is_due(tree.statistics.failures))?;
            let status = match ending {
                Ending::Interrupted => break,
                Ending::Solution => Status::Satisfied,
                Ending::Limit => Status::Unknown,
                Ending::Refuted => Status::Unsatisfiable,
            };
            if ending == Ending::Solution {
                self.has_solution = true;
                let Notes { solved, last, .. } = &mut *self.notes.borrow_mut();
                solved.iter_mut().chain(last).for_each(|note| note.observe_point(turn.tree));
            }
            if self.notes.borrow().is_complete {
                return Err(End::Exhausted);
            }
            self.restarts.start_next_run(turn.tree.statistics.failures);
            turn.tree.restart(Level::ROOT)?;
            self.assign(status, turn.tree);
            if self.is_complete {
                // To give up on a run is no reason to call the model unsatisfiable.
                let has_given_up = ending == Ending::Limit && !self.has_solution;
                return Err(if has_given_up { End::Stopped } else { End::Exhausted });
            }
        }
        Ok(())
    }
}
