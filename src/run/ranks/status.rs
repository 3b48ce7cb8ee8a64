//! A rank's place in the tree, and whether its neighbours are alive. A separate thread times their
//! silence, since the one that calls MPI may block on a neighbour that has died.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// Silence is counted in ticks, so that time in which the job was suspended does not count.
const TICK: Duration = Duration::from_millis(50);
/// A child that is silent for so long is taken for dead. A parent gets longer, since it may only be
/// stuck on its other child.
const LONGEST_SILENCE_OF_CHILD: Duration = Duration::from_secs(10);
const LONGEST_SILENCE_OF_PARENT: Duration = Duration::from_secs(13);
/// Several missed heartbeats.
const SUSPICIOUS_SILENCE: Duration = Duration::from_millis(400);

/// The ranks form a binary tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank(pub usize);

impl Rank {
    pub const ROOT: Self = Self(0);

    pub fn parent(self) -> Option<Self> {
        Some(Self(self.0.checked_sub(1)? / 2))
    }

    pub fn children(self, ranks: usize) -> impl Iterator<Item = Self> {
        (2 * self.0 + 1..ranks).take(2).map(Self)
    }
}

pub struct Status {
    pub rank: Rank,
    pub ranks: usize,
    pub pulses: Vec<Pulse>,
    /// Why the run cannot go on.
    fault: OnceLock<String>,
    /// Whether this rank or its parent has said goodbye, and whether MPI is done with.
    pub is_leaving: AtomicBool,
    pub has_left: AtomicBool,
    /// The stop flag of the run's options.
    pub stop: Arc<AtomicBool>,
    /// What this rank has sent.
    pub messages: AtomicU64,
    pub bytes: AtomicU64,
}

/// The signs of life of one neighbour.
pub struct Pulse {
    pub rank: Rank,
    pub silent_ticks: AtomicU32,
    pub has_left: AtomicBool,
}

impl Pulse {
    pub fn is_silent(&self) -> bool {
        self.silence() >= SUSPICIOUS_SILENCE
    }

    fn silence(&self) -> Duration {
        if self.has_left.load(Relaxed) {
            Duration::ZERO
        } else {
            TICK * self.silent_ticks.load(Relaxed)
        }
    }
}

impl Status {
    pub fn new(rank: Rank, ranks: usize, stop: Arc<AtomicBool>) -> Self {
        let pulse = |rank| Pulse { rank, silent_ticks: 0.into(), has_left: false.into() };
        let pulses = rank.parent().into_iter().chain(rank.children(ranks)).map(pulse).collect();
        let (fault, is_leaving, has_left, messages, bytes) = Default::default();
        Self { rank, ranks, pulses, fault, is_leaving, has_left, stop, messages, bytes }
    }

    pub fn fault(&self) -> Option<&str> {
        self.fault.get().map(String::as_str)
    }

    /// Ends the run on all ranks. The first cause stays.
    pub fn fail(&self, cause: String) {
        _ = self.fault.set(cause);
        self.stop.store(true, Relaxed);
    }

    /// Whether no further letter can be expected.
    pub fn is_over(&self) -> bool {
        self.fault().is_some() || self.is_leaving.load(Relaxed)
    }

    pub fn is_parent_silent(&self) -> bool {
        let parent = self.pulses.iter().find(|pulse| Some(pulse.rank) == self.rank.parent());
        parent.is_some_and(Pulse::is_silent)
    }

    pub fn count_silence(&self) {
        while !self.has_left.load(Relaxed) {
            std::thread::sleep(TICK);
            for pulse in &self.pulses {
                pulse.silent_ticks.fetch_add(1, Relaxed);
            }
            if self.pulses.iter().any(|pulse| pulse.silence() > self.patience_with(pulse)) {
                self.fail(self.describe_silence());
            }
        }
    }

    fn patience_with(&self, pulse: &Pulse) -> Duration {
        let is_parent = Some(pulse.rank) == self.rank.parent();
        if is_parent { LONGEST_SILENCE_OF_PARENT } else { LONGEST_SILENCE_OF_CHILD }
    }

    /// It names each silent neighbour. One that has stopped can keep MPI from delivering the
    /// messages of the others, so the first to be overdue need not be the cause.
    fn describe_silence(&self) -> String {
        let silent = self.pulses.iter().filter(|pulse| pulse.is_silent());
        let describe = |pulse: &Pulse| {
            format!("rank {} has not answered for {} s", pulse.rank.0, pulse.silence().as_secs())
        };
        Vec::from_iter(silent.map(describe)).join(", and ")
    }
}
