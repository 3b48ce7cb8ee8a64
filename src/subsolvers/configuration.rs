//! How one free search divides its effort. The workers of a portfolio differ in this, and in their seeds.

use crate::search::{DECAY, Role};

#[derive(Clone, Copy, Debug)]
pub struct Configuration {
    /// The weights of the subsolvers. That of activity is never 0, since it always applies.
    pub annotation: f64,
    pub activity: f64,
    pub neighbourhoods: f64,
    /// For core-guided search and objective probing.
    pub bounds: f64,
    /// For branch and cut, which also has to earn its share.
    pub linear: f64,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Restarts by the Luby sequence, and activities that change slowly (Oh, 2015).
    Stable,
    /// Restarts by a faster one, but only when nogoods get worse than usual (Audemard and Simon, 2012).
    Focused,
}

impl Mode {
    /// What is left of an activity after a conflict.
    pub fn decay(self) -> f64 {
        match self {
            Self::Stable => 0.98,
            Self::Focused => DECAY,
        }
    }
}

const fn mix(
    [annotation, activity, neighbourhoods, bounds, linear]: [f64; 5],
    mode: Mode,
) -> Configuration {
    Configuration { annotation, activity, neighbourhoods, bounds, linear, mode }
}

/// The weights are those of annotation, activity, neighbourhoods, bounds and branch and cut.
const ALONE: Configuration = mix([0.4, 1.0, 0.3, 0.15, 1.0], Mode::Focused);

/// The first two have nearly all the subsolvers, since each feeds the activities of the others.
/// Further workers repeat these eight.
const PORTFOLIO: [Configuration; 8] = [
    mix([0.4, 1.0, 0.1, 0.1, 0.0], Mode::Focused),
    mix([0.3, 0.7, 0.7, 0.4, 2.0], Mode::Stable),
    mix([0.0, 0.1, 0.0, 1.0, 0.0], Mode::Stable),
    mix([0.1, 0.1, 1.0, 0.0, 0.02], Mode::Focused),
    mix([1.0, 0.1, 0.0, 0.0, 0.0], Mode::Stable),
    mix([0.0, 1.0, 0.0, 0.0, 0.0], Mode::Stable),
    mix([0.0, 0.1, 1.0, 0.0, 0.0], Mode::Stable),
    mix([0.0, 1.0, 0.3, 0.1, 10.0], Mode::Stable),
];

impl Configuration {
    pub fn of(role: Role) -> Self {
        match role {
            Role::Portfolio(number) => PORTFOLIO[number % PORTFOLIO.len()],
            Role::Alone | Role::WorkStealing => ALONE,
        }
    }
}
