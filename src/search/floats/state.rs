//! The state of the search for floats.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::estimate::Estimate;
use super::space::{Point, Space};
use crate::engine::{Engine, Learning};
use crate::problem::{ValueChoice, VariableChoice, VariableRef};
use crate::propagators::FloatConstraints;
use crate::search::bisection::Bisection;
use crate::search::setup::Setup;
use crate::views::float::{AnyFloat, FloatVar};
use crate::views::{AnyView, Either};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    New,
    /// The relaxation was not worth solving while discrete variables were open.
    Passed,
    Bounded,
    /// The next of [`Fit::ALL`](super::newton::Fit::ALL) to try is at this place.
    Fitting(usize),
    Searched,
    /// The node cannot be split, and its best point has been offered.
    Spent,
}

pub struct FloatSearch {
    pub(super) constraints: FloatConstraints,
    pub(super) space: Space,
    /// When enumerating, these are narrowed first, so that each part has one solution.
    pub(super) shown: Option<Bisection>,
    /// When optimising, the annotations wait until it is known that something is not linear.
    pub(super) advice: Vec<Bisection>,
    pub(super) precision: f64,
    /// A signed variable to minimise.
    pub(super) objective: Option<AnyFloat>,
    pub(super) stop: Arc<AtomicBool>,
    pub(super) random: Rng,
    /// How far the current node has come, and what was found there.
    pub(super) stage: Stage,
    pub(super) estimate: Estimate,
    pub(super) point: Point,
    pub(super) is_tidy: bool,
    pub(super) is_accepted: bool,
    /// Whether the discrete variables are known to be fixed.
    pub(super) is_at_leaf: bool,
    /// Whether rows at the root can say all that the constraints do. If so, the nodes above the
    /// leaves are left to the tree's linear relaxation.
    pub(super) is_plain: bool,
    /// The recent fruitless work of the relaxations and of Newton's method, and how many nodes each
    /// still skips because of it.
    pub(super) idle_entries: usize,
    pub(super) nodes_to_pass: usize,
    pub(super) newton_failures: u32,
    pub(super) newton_pause: u32,
}

impl FloatSearch {
    pub fn new<L: Learning>(
        constraints: FloatConstraints,
        advice: Vec<Bisection>,
        objective: Option<AnyView>,
        setup: Setup,
        engine: &Engine<L>,
    ) -> Self {
        let objective = objective.map(|view| match view.var() {
            Either::Left(var) if engine.store.is_continuous(view.var().variable()) => {
                FloatVar(var).into()
            }
            var => AnyFloat::from(AnyView::of(var)),
        });
        let objective = objective.filter(|view| view.as_constant().is_none());
        let roots = setup.encoding.floats.values().copied().chain(objective).map(AnyFloat::root);
        Self {
            is_at_leaf: false,
            is_plain: constraints.is_plain(&engine.store),
            space: Space::new(roots.chain(constraints.roots())),
            constraints,
            shown: shown_floats(setup),
            advice,
            precision: setup.options.precision(),
            objective,
            stop: engine.stop_flag(),
            random: Rng::with_seed(setup.seed),
            stage: Stage::New,
            estimate: Estimate::default(),
            point: Point::new(),
            is_tidy: true,
            is_accepted: false,
            idle_entries: 0,
            nodes_to_pass: 0,
            newton_failures: 0,
            newton_pause: 0,
        }
    }
}

fn shown_floats(setup: Setup) -> Option<Bisection> {
    let float = |&shown| {
        if let VariableRef::Float(var) = shown { Some(setup.encoding.floats[var]) } else { None }
    };
    let views = Vec::from_iter(setup.problem.shown.iter().filter_map(float));
    let precision = setup.options.precision();
    let bisection =
        Bisection::of(&views, precision, VariableChoice::InputOrder, ValueChoice::LowerHalf);
    (setup.enumerates() && !bisection.is_empty()).then_some(bisection)
}
