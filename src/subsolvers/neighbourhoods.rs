//! Large neighbourhood search (Shaw, 1998): most decision variables are assumed to be as in the
//! incumbent. Being assumptions, they leave every nogood true of the whole problem.
//!
//! Each kind of neighbourhood grows when it is exhausted and shrinks when it is not, and is chosen by
//! how often it has lately succeeded.

use fastrand::Rng;

use super::constraint_graph::ConstraintGraph;
use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Atom, Learning, Level, Table, Variable};
use crate::problem::VariableRef;
use crate::search::{End, Setup, Tree, Usage};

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

pub struct Neighbourhoods<'a> {
    setup: Setup<'a>,
    variables: Vec<Variable>,
    is_decision: Table<Variable, bool>,
    /// It is built when it is first needed.
    graph: Option<ConstraintGraph>,
    arms: [Arm; 4],
    current: usize,
    random: Rng,
}

impl<'a> Neighbourhoods<'a> {
    /// Nothing unless there is an objective, and there are decisions to choose among.
    pub fn new<L: Learning>(setup: Setup<'a>, tree: &Tree<L>) -> Option<Self> {
        let variables = decisions(setup, tree)?;
        let mut is_decision = Table::default();
        variables.iter().for_each(|&variable| *is_decision.entry(variable) = true);
        let arms = [Kind::Random, Kind::Segment, Kind::Connected, Kind::Window].map(|kind| Arm {
            kind,
            odds: 0.25,
            success: 0.2,
        });
        Some(Self {
            setup,
            variables,
            is_decision,
            graph: None,
            arms,
            current: 0,
            random: Rng::with_seed(setup.seed),
        })
    }

    fn adapt(&mut self, ending: Ending) {
        let arm = &mut self.arms[self.current];
        arm.success += 0.1 * (f64::from(ending == Ending::Solution) - arm.success);
        arm.odds = match ending {
            Ending::Solution | Ending::Interrupted => arm.odds,
            Ending::Refuted => (arm.odds * GROWTH).min(50.0),
            Ending::Limit => (arm.odds / GROWTH).max(1.0 / self.variables.len() as f64),
        };
    }

    fn next<L: Learning>(&mut self, tree: &Tree<L>) -> Vec<Atom> {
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
                kept.sort_by_key(|&variable| tree.branching.target(variable));
                kept.rotate_left(start);
            }
            Kind::Connected => {
                let (mut is_free, mut found) = (Table::<Variable, bool>::default(), 0);
                let graph = self
                    .graph
                    .get_or_insert_with(|| ConstraintGraph::new(self.setup, &tree.engine.store));
                graph.spread(kept[start], &mut self.random, |variable| {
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

impl<L: Learning> Subsolver<L> for Neighbourhoods<'_> {
    fn name(&self) -> &'static str {
        "neighbourhood"
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        tree.best().is_some().into()
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        let is_guided = turn.tree.linear.as_ref().is_some_and(|linear| linear.is_strong);
        let before = is_guided.then(|| turn.tree.use_relaxation(Usage::Guide));
        while !turn.is_over() {
            turn.tree.assume_leniently(self.next(turn.tree));
            let ending = turn.explore_for(turn.tree.engine.tuning.neighbourhood_conflicts)?;
            turn.tree.restart(Level::ROOT)?;
            if ending != Ending::Interrupted {
                self.adapt(ending);
            }
        }
        turn.tree.assume(Vec::new());
        if let Some(usage) = before {
            turn.tree.use_relaxation(usage);
        }
        Ok(())
    }
}

/// The variables that the annotations name, or else those that are shown, or else all.
fn decisions<L: Learning>(
    Setup { problem, encoding, .. }: Setup,
    tree: &Tree<L>,
) -> Option<Vec<Variable>> {
    let (objective, store) = (tree.objective()?.var().variable(), &tree.engine.store);
    let open = |variables: &mut dyn Iterator<Item = Variable>| {
        let (mut is_taken, mut open) = (Table::<Variable, bool>::default(), Vec::new());
        for variable in variables {
            if variable != objective && !store.is_fixed(variable) && !is_taken.value(variable) {
                *is_taken.entry(variable) = true;
                open.push(variable);
            }
        }
        (open.len() > 1).then_some(open)
    };
    let variable = |named: VariableRef| encoding.discrete(named).variable();
    let named = match &problem.advice.reconstruction {
        Some(reconstruction) => {
            reconstruction.variables.iter().copied().map(VariableRef::Int).collect()
        }
        None => problem.advice.annotated(),
    };
    let integers = problem.open_vars().map(|var| VariableRef::Int(var.into()));
    let sets = problem.universes.keys().filter(|&set| problem.universes[set].is_some());
    let all = integers.chain(sets.map(VariableRef::Set));
    open(&mut named.into_iter().map(variable))
        .or_else(|| open(&mut problem.shown.iter().copied().map(variable)))
        .or_else(|| open(&mut all.map(|named| store.subject(variable(named)))))
}
