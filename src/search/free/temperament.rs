//! How one free search divides its effort. Rivals differ in this, and in their seeds.

use crate::search::{Part, activity};

#[derive(Clone, Copy, Debug)]
pub struct Temperament {
    /// The weights of the strategies. That of activity is never 0, since it always applies.
    pub annotation: f64,
    pub activity: f64,
    pub neighbourhoods: f64,
    /// For core-guided search and objective probing.
    pub bounds: f64,
    pub(super) restarts: RestartStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RestartStyle {
    /// By the Luby sequence, and with activities that change slowly (Oh, 2015).
    Steady,
    /// By a faster one, but only when nogoods get worse than usual (Audemard and Simon, 2012).
    Restless,
}

impl RestartStyle {
    /// What is left of an activity after a conflict.
    pub(super) fn decay(self) -> f64 {
        match self {
            Self::Steady => 0.98,
            Self::Restless => activity::DECAY,
        }
    }
}

const fn mix(
    [annotation, activity, neighbourhoods, bounds]: [f64; 4],
    restarts: RestartStyle,
) -> Temperament {
    Temperament { annotation, activity, neighbourhoods, bounds, restarts }
}

/// The weights are those of annotation, activity, neighbourhoods and bounds.
const ALONE: Temperament = mix([0.4, 1.0, 0.3, 0.15], RestartStyle::Restless);

/// Each of the first two has all the strategies, since each feeds the activities of the others.
/// Further rivals repeat these eight.
const RIVALS: [Temperament; 8] = [
    mix([0.4, 1.0, 0.1, 0.1], RestartStyle::Restless),
    mix([0.3, 0.7, 0.7, 0.4], RestartStyle::Steady),
    mix([0.0, 0.1, 0.0, 1.0], RestartStyle::Steady),
    mix([0.1, 0.1, 1.0, 0.0], RestartStyle::Restless),
    mix([1.0, 0.1, 0.0, 0.0], RestartStyle::Steady),
    mix([0.0, 1.0, 0.0, 0.0], RestartStyle::Steady),
    mix([0.0, 0.1, 1.0, 0.0], RestartStyle::Steady),
    mix([0.0, 1.0, 0.3, 0.1], RestartStyle::Steady),
];

impl Temperament {
    pub fn of(part: Part) -> Self {
        match part {
            Part::Rival(number) => RIVALS[number % RIVALS.len()],
            Part::Alone | Part::Partner => ALONE,
        }
    }
}
