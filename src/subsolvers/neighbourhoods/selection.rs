//! The neighbourhoods that any model has: which of its decisions keep their values.

use fastrand::Rng;

use super::arms::Share;
use super::constraint_graph::ConstraintGraph;
use crate::engine::{Learning, Table, Variable};
use crate::problem::{Goal, VariableRef};
use crate::search::{Setup, Tree};
use crate::views::View;

/// Which decisions are left free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Random,
    /// Those that stand together in the model's arrays.
    Segment,
    /// Those that are near each other in the constraint graph.
    Connected,
    /// Those with similar values: a window in time, or a few bins.
    Window,
}

impl Pattern {
    pub const ALL: [Self; 4] = [Self::Random, Self::Segment, Self::Connected, Self::Window];
}

/// A variable in the problem's terms and in the engine's.
#[derive(Clone, Copy)]
pub struct Decision {
    pub named: VariableRef,
    pub variable: Variable,
}

pub struct Selection<'a> {
    setup: Setup<'a>,
    decisions: Vec<Decision>,
    is_decision: Table<Variable, bool>,
    /// It is built when it is first needed.
    graph: Option<ConstraintGraph>,
}

impl<'a> Selection<'a> {
    /// Nothing unless there are decisions to choose among.
    pub fn new<L: Learning>(setup: Setup<'a>, tree: &Tree<L>) -> Option<Self> {
        let decisions = decisions(setup, tree)?;
        let mut is_decision = Table::default();
        decisions.iter().for_each(|decision| *is_decision.entry(decision.variable) = true);
        Some(Self { setup, decisions, is_decision, graph: None })
    }

    pub fn len(&self) -> usize {
        self.decisions.len()
    }

    /// The decisions that are not left free, in random order.
    pub fn kept<L: Learning>(
        &mut self,
        pattern: Pattern,
        share: Share,
        tree: &Tree<L>,
        random: &mut Rng,
    ) -> Vec<Decision> {
        let mut kept = self.decisions.clone();
        let (start, count) = (random.usize(..kept.len()), share.of(kept.len()));
        match pattern {
            Pattern::Random => random.shuffle(&mut kept),
            Pattern::Segment => kept.rotate_left(start),
            Pattern::Window => {
                random.shuffle(&mut kept);
                kept.sort_by_cached_key(|decision| tree.branching.target(decision.variable));
                kept.rotate_left(start);
            }
            Pattern::Connected => {
                let centre = self.costly_term(tree, random).filter(|_| random.bool());
                let (mut is_free, mut found) = (Table::<Variable, bool>::default(), 0);
                let graph = self
                    .graph
                    .get_or_insert_with(|| ConstraintGraph::new(self.setup, &tree.engine.store));
                graph.spread(centre.unwrap_or(kept[start].variable), random, |variable| {
                    *is_free.entry(variable) = true;
                    found += usize::from(self.is_decision.value(variable));
                    found < count
                });
                random.shuffle(&mut kept);
                kept.sort_by_key(|decision| !is_free.value(decision.variable));
            }
        }
        kept.drain(..count);
        random.shuffle(&mut kept);
        kept
    }

    /// The variable of a term of the objective that is not at its best in the incumbent.
    fn costly_term<L: Learning>(&self, tree: &Tree<L>, random: &mut Rng) -> Option<Variable> {
        let Setup { problem, encoding, .. } = self.setup;
        let Goal::Minimize(objective) = &problem.goal else { return None };
        let store = &tree.engine.store;
        std::iter::repeat_with(|| random.choice(&objective.terms)).take(32).flatten().find_map(
            |term| {
                let view = encoding.view(term.view());
                let is_at_best = tree.branching.is_aimed_at(view.at_most(view.min(store)));
                (is_at_best == Some(false)).then(|| store.subject(view.var().variable()))
            },
        )
    }
}

/// The variables that the annotations name, or else those that are shown, or else all.
fn decisions<L: Learning>(
    Setup { problem, encoding, .. }: Setup,
    tree: &Tree<L>,
) -> Option<Vec<Decision>> {
    let (objective, store) =
        (tree.objective().map(|view| view.var().variable()), &tree.engine.store);
    let open = |named: &mut dyn Iterator<Item = VariableRef>, takes_atoms: bool| {
        let (mut is_taken, mut open) = (Table::<Variable, bool>::default(), Vec::new());
        for named in named {
            let variable = encoding.discrete(named).variable();
            if Some(variable) != objective
                && !store.is_fixed(variable)
                && !is_taken.value(variable)
                && (takes_atoms || store.subject(variable) == variable)
            {
                *is_taken.entry(variable) = true;
                open.push(Decision { named, variable });
            }
        }
        (open.len() > 1).then_some(open)
    };
    let named = match &problem.advice.reconstruction {
        Some(reconstruction) => {
            reconstruction.variables.iter().copied().map(VariableRef::Int).collect()
        }
        None => problem.advice.annotated(),
    };
    let integers = problem.open_vars().map(|var| VariableRef::Int(var.into()));
    let sets = problem.universes.keys().filter(|&set| problem.universes[set].is_some());
    open(&mut named.into_iter(), true)
        .or_else(|| open(&mut problem.shown.iter().copied(), true))
        .or_else(|| open(&mut integers.chain(sets.map(VariableRef::Set)), false))
}
