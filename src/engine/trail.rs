//! The history of the current branch: what changed, in which order, and why.

use std::hint::select_unpredictable;

use super::clauses::ClauseRef;
use super::dense::Dense;
use super::sets::SetChange;
use super::{Atom, BoolId, IntId, IntVar, Key, Lit, PropagatorId, SetVar, Tag};
use crate::table::key;

/// The number of decisions on a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

impl Level {
    pub const ROOT: Self = Self(0);

    pub fn parent(self) -> Self {
        Self(self.0 - 1)
    }
}

/// A link to some earlier change of the same bound.
#[derive(Clone, Copy, Debug)]
pub struct Shortcut {
    pub to: ChangeId,
    /// The number of links that it stands for.
    pub length: u32,
}

/// A moment on the trail: the index of a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(pub u32);

impl Position {
    /// The moment of everything that holds without a decision.
    pub const ROOT: Self = Self(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

key! {
    /// The index of a [`Change`].
    pub struct ChangeId
}

impl ChangeId {
    /// Ends every chain of changes.
    pub const NONE: Self = Self(0);
}

/// A raised lower bound.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub var: IntVar,
    pub old_bound: i64,
    pub old_passed: u32,
    /// The change before this one of the same bound.
    pub previous: ChangeId,
    pub position: Position,
}

/// An assigned literal or a raised bound, in four bytes.
#[derive(Clone, Copy, Debug)]
pub struct Step(u32);

#[derive(Clone, Copy, Debug)]
pub enum StepKind {
    Lit(Lit),
    Bound(ChangeId),
}

impl Step {
    const BOUND: u32 = 1 << 31;

    #[inline]
    pub fn lit(lit: Lit) -> Self {
        Self(lit.index() as u32)
    }

    #[inline]
    pub fn bound(change: ChangeId) -> Self {
        Self(change.0 | Self::BOUND)
    }

    #[inline]
    pub fn lit_or_true(self) -> Lit {
        if let StepKind::Lit(lit) = self.kind() { lit } else { Lit::TRUE }
    }

    #[inline]
    pub fn kind(self) -> StepKind {
        match self.0 & Self::BOUND {
            0 => StepKind::Lit(Lit::from_index(self.0 as usize)),
            _ => StepKind::Bound(ChangeId(self.0 & !Self::BOUND)),
        }
    }
}

/// Why a step was taken.
#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Decision,
    /// It holds in every solution that is still wanted.
    Fact,
    /// The clause's other literals are false. The one that it implies comes first.
    Clause(ClauseRef),
    /// This one literal is true.
    Lit(Lit),
    /// It follows from the rest of the same domain: a bound passed holes, or decided `x = v`.
    Domain,
    /// These atoms of [`Trail::reasons`] hold.
    Stored {
        start: u32,
        end: u32,
    },
    /// The propagator explains on demand.
    Deferred(PropagatorId, Tag),
}

#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub cause: Cause,
    pub level: Level,
}

/// What the trail knows of a Boolean variable.
#[derive(Clone, Copy, Debug)]
pub struct BoolInfo {
    /// When it was assigned, if it is. A bound's literal has the position of the bound's change.
    pub position: Position,
    pub meaning: MeaningId,
}

key! {
    /// The index of a [`Meaning`].
    pub struct MeaningId
}

/// The atom that a Boolean variable stands for. An integer variable in it is plain.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    AtLeast(IntVar, i64),
    Equal(IntVar, i64),
    In(SetVar, i64),
}

impl Meaning {
    /// The atom, or its negation. It takes no more than one jump to make it and to match on it.
    #[inline(always)]
    pub fn atom(self, is_negated: bool) -> Atom {
        match self {
            Self::AtLeast(var, bound) => {
                let bound = select_unpredictable(is_negated, 1 - bound, bound);
                Atom::AtLeast(var.negated_if(is_negated), bound)
            }
            Self::Equal(var, value) if is_negated => Atom::NotEqual(var, value),
            Self::Equal(var, value) => Atom::Equal(var, value),
            Self::In(var, value) => Atom::In(var.negated_if(is_negated), value),
        }
    }
}

impl MeaningId {
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub id: IntId,
    pub value: i64,
}

/// Where a level starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checkpoint {
    pub steps: Position,
    pub changes: u32,
    pub holes: u32,
    pub sets: u32,
    pub reasons: u32,
    pub trailed: u32,
    pub slots: u32,
}

/// Nothing is undone at the root, so only literals, which wait here to be propagated, leave a step
/// there. Without learning that is so at every level, there are no records, and a bound has one
/// change for each level at most.
#[derive(Debug)]
pub struct Trail {
    pub steps: Vec<Step>,
    /// One for each step.
    pub records: Vec<Record>,
    pub changes: Vec<Change>,
    pub last_change: Dense<IntVar, ChangeId>,
    /// One for each of the first few changes.
    pub shortcuts: Vec<Shortcut>,
    pub holes: Vec<Hole>,
    pub sets: Vec<SetChange>,
    pub reasons: Vec<Atom>,
    pub bools: Dense<BoolId, BoolInfo>,
    pub meanings: Dense<MeaningId, Meaning>,
    /// `checkpoints[l]` is where level `l + 1` starts.
    pub checkpoints: Vec<Checkpoint>,
    /// `late[l]` holds the literals that were made after level `l + 1` had decided their atoms.
    pub late: Vec<Vec<Lit>>,
    /// The steps before this one have been shown to the clauses.
    pub propagated: usize,
}

impl Trail {
    /// Fills the first place of each list, so that index 0 can mean "root" or "none".
    pub fn new() -> Self {
        let mut meanings = Dense::default();
        meanings.push(Meaning::AtLeast(IntVar::FIRST, 0));
        Self {
            steps: vec![Step::lit(Lit::TRUE)],
            records: vec![Record { cause: Cause::Fact, level: Level::ROOT }],
            changes: vec![Change {
                var: IntVar::FIRST,
                old_bound: i64::MIN,
                old_passed: 0,
                previous: ChangeId::NONE,
                position: Position::ROOT,
            }],
            last_change: Dense::default(),
            shortcuts: Vec::new(),
            holes: Vec::new(),
            sets: Vec::new(),
            reasons: Vec::new(),
            bools: Dense::default(),
            meanings,
            checkpoints: Vec::new(),
            late: Vec::new(),
            propagated: 1,
        }
    }

    #[inline]
    pub fn level(&self) -> Level {
        Level(self.checkpoints.len() as u32)
    }

    #[inline]
    pub fn at_root(&self) -> bool {
        self.checkpoints.is_empty()
    }

    /// The position of the next step.
    #[inline]
    pub fn now(&self) -> Position {
        Position(self.steps.len() as u32)
    }

    /// The position of the decision of a level above the root.
    #[inline]
    pub fn start_of(&self, level: Level) -> Position {
        self.checkpoints[level.parent().0 as usize].steps
    }

    #[inline]
    pub fn change(&self, id: ChangeId) -> &Change {
        &self.changes[id.index()]
    }

    #[inline]
    pub fn record(&self, position: Position) -> Record {
        self.records[position.index()]
    }

    /// The atom that `lit` stands for, or else the literal itself.
    #[inline(always)]
    pub fn meaning(&self, lit: Lit) -> Atom {
        match self.bools[lit.id()].meaning {
            MeaningId::NONE => Atom::Lit(lit),
            meaning => self.meanings[meaning].atom(lit.is_negated()),
        }
    }

    pub fn level_of(&self, change: ChangeId) -> Level {
        Level(self.checkpoints.partition_point(|mark| mark.changes <= change.0) as u32)
    }
}
