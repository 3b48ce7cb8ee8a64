//! Large neighbourhood search (Shaw, 1998): most decision variables are assumed to be as in the
//! incumbent. Being assumptions, they leave every nogood true of the whole problem.
//!
//! Each kind of neighbourhood grows when it is exhausted and shrinks when it is not, and is chosen by
//! how often it has lately succeeded.

use fastrand::Rng;

use super::Graph;
use crate::engine::{Atom, Learning, Table, Variable};
use crate::search::Tree;
use crate::search::director::Ending;

const GROWTH: f64 = 1.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Random,
    /// Variables that stand together in the model's arrays.
    Segment,
    /// Variables that are near each other in the constraint graph.
    Connected,
    /// Variables with similar values: a window in time, or a few bins.
    Window,
}

struct Arm {
    kind: Kind,
    /// The number of variables that are left free, relative to the number that are not.
    odds: f64,
    success: f64,
}

pub struct Neighbourhoods {
    variables: Vec<Variable>,
    is_decision: Table<Variable, bool>,
    graph: Graph,
    arms: [Arm; 4],
    current: usize,
    random: Rng,
}

impl Neighbourhoods {
    pub fn new(variables: Vec<Variable>, graph: Graph, seed: u64) -> Self {
        let mut is_decision = Table::default();
        variables.iter().for_each(|&variable| *is_decision.entry(variable) = true);
        let arms = [Kind::Random, Kind::Segment, Kind::Connected, Kind::Window].map(|kind| Arm {
            kind,
            odds: 0.25,
            success: 0.2,
        });
        Self { variables, is_decision, graph, arms, current: 0, random: Rng::with_seed(seed) }
    }

    pub fn adapt(&mut self, ending: Ending) {
        let arm = &mut self.arms[self.current];
        arm.success += 0.1 * (f64::from(ending == Ending::Solution) - arm.success);
        arm.odds = match ending {
            Ending::Solution => arm.odds,
            Ending::Refuted => (arm.odds * GROWTH).min(50.0),
            Ending::Limit => (arm.odds / GROWTH).max(1.0 / self.variables.len() as f64),
        };
    }

    pub fn next<L: Learning>(&mut self, tree: &Tree<L>) -> Vec<Atom> {
        let weights = self.arms.each_ref().map(|arm| arm.success + 0.02);
        let mut draw = self.random.f64() * weights.iter().sum::<f64>();
        self.current = weights
            .iter()
            .position(|weight| {
                draw -= weight;
                draw <= 0.0
            })
            .unwrap_or(0);
        let Arm { kind, odds, .. } = self.arms[self.current];
        let count = ((self.variables.len() as f64 * odds / (1.0 + odds)).ceil() as usize)
            .min(self.variables.len());

        let mut kept = self.variables.clone();
        let start = self.random.usize(..kept.len());
        match kind {
            Kind::Random => self.random.shuffle(&mut kept),
            Kind::Segment => kept.rotate_left(start),
            Kind::Window => {
                self.random.shuffle(&mut kept);
                kept.sort_by_key(|&variable| tree.branching.targets().value(variable));
                kept.rotate_left(start);
            }
            Kind::Connected => {
                let (mut is_free, mut found) = (Table::<Variable, bool>::default(), 0);
                self.graph.spread(kept[start], &mut self.random, |variable| {
                    *is_free.entry(variable) = true;
                    found += usize::from(self.is_decision.value(variable));
                    found < count
                });
                self.random.shuffle(&mut kept);
                kept.sort_by_key(|&variable| !is_free.value(variable));
            }
        }
        self.random.shuffle(&mut kept[count..]);
        kept[count..].iter().flat_map(|&variable| tree.as_in_incumbent(variable)).collect()
    }
}
