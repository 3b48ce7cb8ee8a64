//! How one free search divides its effort. The workers of a portfolio differ in this, and in their seeds.

use crate::search::{Mode, Role};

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
    /// Activity-based search takes these in turn.
    pub modes: &'static [Mode],
}

const FOCUSED: &[Mode] = &[Mode::Focused];
const STABLE: &[Mode] = &[Mode::Stable];
const BOTH: &[Mode] = &[Mode::Focused, Mode::Stable];

const fn mix(
    [annotation, activity, bounds, linear]: [f64; 4],
    [neighbourhoods, small_models, local]: [f64; 3],
    modes: &'static [Mode],
) -> Configuration {
    Configuration {
        annotation,
        activity,
        neighbourhoods,
        small_models,
        local,
        bounds,
        linear,
        modes,
    }
}

/// The first weights are those of annotation, activity, bounds and branch and cut. The second are
/// those of neighbourhoods under assumptions, small models and local search.
const ALONE: Configuration = mix([0.4, 1.0, 0.075, 0.7], [0.3, 0.6, 0.25], BOTH);

/// A team takes the first of these, and further workers repeat them. Two workers have all the
/// subsolvers between them, and each can finish alone. The next two add a second way to prove and a
/// thread for solutions. From there on each worker leans on one subsolver.
const PORTFOLIO: [Configuration; 8] = [
    mix([0.5, 1.0, 0.0, 0.0], [0.05, 0.0, 0.0], FOCUSED),
    mix([0.0, 1.0, 0.3, 2.0], [0.4, 1.5, 0.5], STABLE),
    mix([0.0, 0.3, 1.0, 0.0], [0.0, 0.0, 0.0], STABLE),
    mix([0.1, 0.1, 0.0, 0.02], [0.5, 1.0, 0.3], FOCUSED),
    mix([1.0, 0.1, 0.0, 0.0], [0.0, 0.0, 0.0], STABLE),
    mix([0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.0], STABLE),
    mix([0.0, 0.1, 0.0, 0.0], [0.3, 0.5, 1.0], STABLE),
    mix([0.0, 1.0, 0.1, 10.0], [0.3, 0.3, 0.0], STABLE),
];

impl Configuration {
    pub fn of(role: Role) -> Self {
        match role {
            Role::Portfolio(number) => PORTFOLIO[number % PORTFOLIO.len()],
            Role::Alone | Role::WorkStealing | Role::SmallModel => ALONE,
        }
    }
}
