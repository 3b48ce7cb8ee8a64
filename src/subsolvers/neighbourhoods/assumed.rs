//! Neighbourhoods under assumptions, in the tree of the whole problem. They cost nothing to set up,
//! and leave every nogood true of the whole problem.
//!
//! An assumption that those before it have made false is passed over. So the same search repairs a
//! warm start that is no solution.

use fastrand::Rng;

use super::arms::{Arms, Verdict};
use super::selection::{Pattern, Selection};
use crate::engine::{Atom, Learning, Level, Table, Variable};
use crate::search::{End, Setup, Tree, Usage};
use crate::subsolvers::turn::{Ending, Subsolver, Turn};

pub struct Neighbourhoods<'a> {
    selection: Selection<'a>,
    arms: Arms<Pattern>,
    /// What a warm start says about each variable. It stands in until there is an incumbent.
    hints: Table<Variable, Vec<Atom>>,
    random: Rng,
}

impl<'a> Neighbourhoods<'a> {
    /// Nothing unless there is an objective or a warm start, and there are decisions to choose among.
    pub fn new<L: Learning>(setup: Setup<'a>, tree: &Tree<L>) -> Option<Self> {
        let mut hints = Table::<Variable, Vec<Atom>>::default();
        if !setup.enumerates() {
            tree.branching.hints().iter().for_each(|&hint| hints.entry(hint.variable()).push(hint));
        }
        if tree.objective().is_none() && hints.len() == 0 {
            return None;
        }
        let (selection, random) = (Selection::new(setup, tree)?, Rng::with_seed(setup.seed));
        Some(Self { arms: Arms::new(Pattern::ALL, selection.len()), selection, hints, random })
    }

    fn next<L: Learning>(&mut self, tree: &Tree<L>) -> Vec<Atom> {
        let Some((pattern, share)) = self.arms.draw(&mut self.random, |_| true) else {
            return Vec::new();
        };
        let kept = self.selection.kept(pattern, share, tree, &mut self.random);
        let variables = kept.into_iter().map(|decision| decision.variable);
        match tree.best() {
            Some(_) => variables.flat_map(|variable| tree.as_in_incumbent(variable)).collect(),
            None => variables
                .filter_map(|variable| self.hints.get(variable))
                .flatten()
                .copied()
                .collect(),
        }
    }
}

impl<L: Learning> Subsolver<L> for Neighbourhoods<'_> {
    fn name(&self) -> &'static str {
        "neighbourhood"
    }

    fn is_heuristic(&self) -> bool {
        true
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        (tree.best().is_some() || self.hints.len() > 0).into()
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        let is_guided = turn.tree.linear.as_ref().is_some_and(|linear| linear.is_strong);
        let before = is_guided.then(|| turn.tree.use_relaxation(Usage::Guide));
        while !turn.is_over() {
            turn.tree.assume_leniently(self.next(turn.tree));
            let ending = turn.explore_for(turn.tree.engine.tuning.neighbourhood_conflicts)?;
            turn.tree.restart(Level::ROOT)?;
            if ending != Ending::Interrupted {
                let has_improved = ending == Ending::Solution;
                let is_exhausted = (!has_improved).then_some(ending == Ending::Refuted);
                self.arms.adapt(Verdict { has_improved, is_exhausted });
            }
        }
        turn.tree.assume(Vec::new());
        if let Some(usage) = before {
            turn.tree.use_relaxation(usage);
        }
        Ok(())
    }
}
