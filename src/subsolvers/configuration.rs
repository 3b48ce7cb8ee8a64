//! How one free search divides its effort. The workers of a portfolio differ in this, and in their seeds.

use crate::search::{DECAY, Role};

#[derive(Clone, Copy, Debug)]
pub struct Configuration {
    /// The weights of the subsolvers. That of activity is never 0, since it always applies.
    pub annotation: f64,
    pub activity: f64,
    pub neighbourhoods: f64,
    pub small_models: f64,
    pub local: f64,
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
    [annotation, activity, bounds, linear]: [f64; 4],
    [neighbourhoods, small_models, local]: [f64; 3],
    mode: Mode,
) -> Configuration {
    Configuration {
        annotation,
        activity,
        neighbourhoods,
        small_models,
        local,
        bounds,
        linear,
        mode,
    }
}

/// The first weights are those of annotation, activity, bounds and branch and cut. The second are
/// those of neighbourhoods under assumptions, small models and local search.
const ALONE: Configuration = mix([0.4, 1.0, 0.15, 1.0], [0.3, 0.6, 0.25], Mode::Focused);

/// A team takes the first of these, and further workers repeat them. Two workers have all the
/// subsolvers between them, and each can finish alone. The next two add a second way to prove and a
/// thread for solutions. From there on each worker leans on one subsolver.
const PORTFOLIO: [Configuration; 8] = [
    mix([0.5, 1.0, 0.0, 0.0], [0.05, 0.0, 0.0], Mode::Focused),
    mix([0.0, 1.0, 0.3, 2.0], [0.4, 1.5, 0.5], Mode::Stable),
    mix([0.0, 0.3, 1.0, 0.0], [0.0, 0.0, 0.0], Mode::Stable),
    mix([0.1, 0.1, 0.0, 0.02], [0.5, 1.0, 0.3], Mode::Focused),
    mix([1.0, 0.1, 0.0, 0.0], [0.0, 0.0, 0.0], Mode::Stable),
    mix([0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.0], Mode::Stable),
    mix([0.0, 0.1, 0.0, 0.0], [0.3, 0.5, 1.0], Mode::Stable),
    mix([0.0, 1.0, 0.1, 10.0], [0.3, 0.3, 0.0], Mode::Stable),
];

impl Configuration {
    pub fn of(role: Role) -> Self {
        match role {
            Role::Portfolio(number) => PORTFOLIO[number % PORTFOLIO.len()],
            Role::Alone | Role::WorkStealing | Role::SmallModel => ALONE,
        }
    }
}
