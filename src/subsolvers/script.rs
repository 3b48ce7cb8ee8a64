//! MiniZinc's `on_restart`: the model steers its own search, through variables that the solver fixes
//! at the start of each run (Dekker et al., 2018). They are assumptions, so nogoods stay sound.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;

use super::completion::{Assignment, Completion};
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Conflict, Domains, Learning, Level};
use crate::problem::{Affine, Command, RestartPolicy, Source};
use crate::search::{AfterSolution, End, Hook, Node, Restarts, Setup, Tree};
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

struct Note {
    to: Affine,
    from: AnyView,
    value: Option<i64>,
}

impl Note {
    fn observe(&mut self, domains: &Domains) {
        self.value = self.from.fixed(domains).or(self.value);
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
        let note = |to, from| Note { to, from: setup.encoding.view(from), value: None };
        for &command in &advice.script {
            match command {
                Command::Assign { to, from: Source::Solution(from) } => {
                    notes.solved.push(note(to, from))
                }
                Command::Assign { to, from: Source::LastValue(from) } => {
                    notes.last.push(note(to, from))
                }
                Command::Assign { .. } => {}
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
                Some(Assignment { to, value: status as i64 })
            }
            Command::Assign { to, from: Source::Uniform(range) } if !range.is_empty() => {
                Some(Assignment { to, value: self.random.i64(range.values()) })
            }
            _ => None,
        });
        let notes = self.notes.borrow();
        let noted = notes.solved.iter().chain(&notes.last);
        let noted = noted.filter_map(|note| Some(Assignment { to: note.to, value: note.value? }));
        let assignments: Vec<_> = drawn.chain(noted).collect();
        if let Some(completion) = &mut self.completion {
            self.is_complete |= completion.follows_from(&assignments);
        }
        tree.assume(
            assignments.iter().map(|assignment| assignment.atom(self.setup.encoding)).collect(),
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
            self.has_solution |= ending == Ending::Solution;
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
