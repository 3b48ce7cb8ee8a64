//! MiniZinc's `on_restart`: the model steers its own search, through variables that the solver fixes
//! at the start of each run (Dekker et al., 2018). They are assumptions, so nogoods stay sound.

use fastrand::Rng;

use super::command::{Assignment, Command, Source};
use super::director::Ending;
use super::restarts::Restarts;
use super::{
    Branch, Candidate, Completion, End, PhasePlan, Plan, RestartPolicy, Tree, Value, ValueChoice,
    VariableChoice,
};
use crate::engine::{Domains, Learning, Level};
use crate::views::{AnyView, Unknown, View};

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
    /// The views of [`Source::Solution`], and those of [`Source::LastValue`].
    solved: Vec<Note>,
    last: Vec<Note>,
    markers: Vec<AnyView>,
    /// Whether a solution has made a marker true.
    is_complete: bool,
}

struct Note {
    command: usize,
    from: AnyView,
    value: Option<i64>,
}

impl Notes {
    #[inline]
    pub fn observe(&mut self, domains: &Domains, is_solution: bool) {
        let solved = if is_solution { &mut self.solved[..] } else { &mut [] };
        for note in solved.iter_mut().chain(&mut self.last) {
            note.value = note.from.fixed(domains).or(note.value);
        }
        if is_solution {
            self.is_complete |= self.markers.iter().any(|marker| marker.min(domains) == 1);
        }
    }
}

pub struct Script {
    commands: Vec<Command>,
    completion: Option<Box<Completion>>,
    /// Whether the assumptions of a run have made a marker true.
    is_complete: bool,
    has_solution: bool,
    restarts: Restarts,
    random: Rng,
}

impl Script {
    pub fn new(plan: &mut Plan) -> Self {
        let commands = std::mem::take(&mut plan.script);
        plan.branches.extend(deny_markers(&commands));
        Self {
            commands,
            completion: plan.completion.take().map(Box::new),
            is_complete: false,
            has_solution: false,
            restarts: Restarts::new(plan.restarts.unwrap_or(RestartPolicy::Never)),
            random: Rng::with_seed(plan.seed),
        }
    }

    pub fn prepare<L: Learning>(&mut self, tree: &mut Tree<L>) {
        let notes = tree.notes.insert(Notes::default());
        for (place, &command) in self.commands.iter().enumerate() {
            let note = |from| Note { command: place, from, value: None };
            match command {
                Command::Assign { from: Source::Solution(from), .. } => {
                    notes.solved.push(note(from))
                }
                Command::Assign { from: Source::LastValue(from), .. } => {
                    notes.last.push(note(from))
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

    /// The first run always takes place. A later one does not if its assumptions make a marker true.
    pub fn after<L: Learning>(&mut self, ending: Ending, tree: &mut Tree<L>) -> Result<(), End> {
        self.has_solution |= ending == Ending::Solution;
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
        match ending {
            _ if !self.is_complete => Ok(()),
            // To give up on a run is no reason to call the model unsatisfiable.
            Ending::Limit if !self.has_solution => Err(End::Stopped),
            _ => Err(End::Exhausted),
        }
    }

    /// A variable whose source has no value yet stays free.
    fn assign<L: Learning>(&mut self, status: Status, tree: &mut Tree<L>) {
        let drawn = self.commands.iter().enumerate().filter_map(|(place, &command)| {
            let value = match command {
                Command::Assign { from: Source::Status, .. } => status as i64,
                Command::Assign { from: Source::Uniform(range), .. } if !range.is_empty() => {
                    self.random.i64(range.values())
                }
                _ => return None,
            };
            Some(Assignment { command: place, value })
        });
        let notes = tree.notes.iter().flat_map(|notes| notes.solved.iter().chain(&notes.last));
        let noted =
            notes.filter_map(|note| Some(Assignment { command: note.command, value: note.value? }));
        let assignments: Vec<_> = drawn.chain(noted).collect();
        if let Some(completion) = &mut self.completion {
            self.is_complete |= completion.follows_from(&assignments);
        }
        let atoms = assignments.iter().filter_map(|assignment| assignment.atom(&self.commands));
        tree.assume(atoms.collect());
    }
}

/// A last search annotation, which tries each marker false.
///
/// `c -> complete()` leaves the marker free where `c` is false, and the Booleans that MiniZinc
/// introduces for `c` too. They are decided after this phase, so a marker is true in a solution
/// only if no choice of them would have kept it false.
fn deny_markers(commands: &[Command]) -> Option<Branch> {
    let markers = commands.iter().filter_map(|command| command.marker());
    let candidates: Vec<_> =
        markers.map(|marker| Candidate { unknown: Unknown::Int(marker), degree: 0 }).collect();
    let (variable, value) = (VariableChoice::InputOrder, ValueChoice::Take(Value::Min));
    (!candidates.is_empty()).then_some(Branch::Phase(PhasePlan { candidates, variable, value }))
}
