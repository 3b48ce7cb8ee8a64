//! MiniZinc's `on_restart`: the model steers its own search, through variables that the solver fixes
//! at the start of each run (Dekker et al., 2018). They are assumptions, so nogoods stay sound.

use fastrand::Rng;

use super::director::Ending;
use super::restarts::Restarts;
use super::{End, Plan, RestartPolicy, Tree};
use crate::engine::{Domains, Learning, Level};
use crate::ranges::Range;
use crate::views::{AnyView, View};

#[derive(Clone, Copy, Debug)]
pub enum Command {
    Assign {
        to: AnyView,
        from: Source,
    },
    /// The search is complete once this is 1.
    Complete(AnyView),
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Status,
    /// The value in the latest solution.
    Solution(AnyView),
    /// The value that it last had.
    LastValue(AnyView),
    Uniform(Range),
}

/// How the previous run ended, numbered as in MiniZinc.
#[derive(Clone, Copy)]
enum Status {
    Start = 1,
    Unknown = 2,
    Unsatisfiable = 3,
    Satisfied = 4,
}

/// The values that the commands read, which the tree notes as it goes.
#[derive(Default)]
pub struct Notes {
    /// The views of [`Source::Solution`], and those of [`Source::LastValue`], each with its target.
    solved: Vec<Note>,
    last: Vec<Note>,
    markers: Vec<AnyView>,
    pub is_complete: bool,
}

struct Note {
    from: AnyView,
    to: AnyView,
    value: Option<i64>,
}

impl Notes {
    #[inline]
    pub fn observe(&mut self, domains: &Domains, is_solution: bool) {
        let solved = if is_solution { &mut self.solved[..] } else { &mut [] };
        for note in solved.iter_mut().chain(&mut self.last) {
            note.value = note.from.fixed(domains).or(note.value);
        }
    }

    /// For a solution, and for what the assumptions alone imply.
    pub fn observe_markers(&mut self, domains: &Domains) {
        self.is_complete |= self.markers.iter().any(|marker| marker.min(domains) == 1);
    }
}

pub struct Script {
    commands: Vec<Command>,
    restarts: Restarts,
    random: Rng,
}

impl Script {
    pub fn new(plan: &mut Plan) -> Self {
        Self {
            commands: std::mem::take(&mut plan.script),
            restarts: Restarts::new(plan.restarts.unwrap_or(RestartPolicy::Never)),
            random: Rng::with_seed(plan.seed),
        }
    }

    pub fn prepare<L: Learning>(&mut self, tree: &mut Tree<L>) {
        let notes = tree.notes.insert(Notes::default());
        for &command in &self.commands {
            match command {
                Command::Assign { to, from: Source::Solution(from) } => {
                    notes.solved.push(Note { from, to, value: None })
                }
                Command::Assign { to, from: Source::LastValue(from) } => {
                    notes.last.push(Note { from, to, value: None })
                }
                Command::Complete(marker) => notes.markers.push(marker),
                Command::Assign { .. } => {}
            }
        }
        tree.keeps_refutations = true;
        self.assign(Status::Start, tree);
    }

    pub fn is_run_over<L: Learning>(&self, tree: &Tree<L>) -> bool {
        self.restarts.is_due(tree.statistics.failures)
    }

    pub fn after<L: Learning>(&mut self, ending: Ending, tree: &mut Tree<L>) -> Result<(), End> {
        if tree.notes.as_ref().is_some_and(|notes| notes.is_complete) {
            return Err(End::Exhausted);
        }
        self.restarts.start_next_run(tree.statistics.failures);
        tree.restart(Level::ROOT)?;
        let status = match ending {
            Ending::Solution => Status::Satisfied,
            Ending::Limit => Status::Unknown,
            Ending::Refuted => Status::Unsatisfiable,
        };
        self.assign(status, tree);
        Ok(())
    }

    /// A variable whose source has no value yet stays free.
    fn assign<L: Learning>(&mut self, status: Status, tree: &mut Tree<L>) {
        let drawn = self.commands.iter().filter_map(|&command| match command {
            Command::Assign { to, from: Source::Status } => Some(to.equal_to(status as i64)),
            Command::Assign { to, from: Source::Uniform(range) } if !range.is_empty() => {
                Some(to.equal_to(self.random.i64(range.values())))
            }
            _ => None,
        });
        let notes = tree.notes.iter().flat_map(|notes| notes.solved.iter().chain(&notes.last));
        let assumptions =
            drawn.chain(notes.filter_map(|note| Some(note.to.equal_to(note.value?)))).collect();
        tree.assume(assumptions);
    }
}
