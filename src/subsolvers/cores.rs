//! Core-guided search on a linear objective (Gange et al., 2020), with stratification (Ansótegui et
//! al., 2012) and with new terms held back until the others are satisfied (Berg and Järvisalo, 2017).
//!
//! It assumes each term to be at its minimum. A set of terms that cannot all be is a core. Their sum
//! becomes a new term with a greater minimum, and takes over as much weight as they have in common.

use super::turn::{Ending, Subsolver, Turn};
use crate::engine::{Atom, Domains, Learning, Level, Lit, StoredReason};
use crate::problem::{Affine, Goal};
use crate::propagators::SumAtMost;
use crate::ranges::Range;
use crate::search::{CoreMember, End, Restarts, Setup, Tree};
use crate::views::{AnyVar, Either, Scale, View};

/// `total ≥ Σ terms + constant`. All of it, in absolute values, fits 60 bits.
struct LinearObjective {
    total: AnyVar,
    terms: Vec<Scale<AnyVar>>,
    constant: i64,
}

impl LinearObjective {
    fn of(Setup { problem, encoding, .. }: Setup, domains: &Domains) -> Option<Self> {
        let Goal::Minimize(objective) = &problem.goal else { return None };
        let total = encoding.view(Affine {
            scale: objective.value.scale.signum(),
            offset: 0,
            ..objective.value
        });
        let (mut terms, mut constant) = (Vec::new(), objective.constant - total.offset);
        for term in &objective.terms {
            let view = encoding.view(term.view());
            constant += view.fixed(domains).unwrap_or_else(|| {
                terms.push(view.view);
                view.offset
            });
        }
        (terms.len() > 1).then_some(Self { total: total.var(), terms, constant })
    }
}

pub struct Cores {
    lengths: Restarts,
    /// Always equal in value to the one that was given.
    objective: LinearObjective,
    /// Only the terms of at least this weight, among this many, are assumed.
    stratum: i64,
    released: usize,
    /// The term of each assumption.
    assumed: Vec<usize>,
    cores: usize,
    /// How many cores there were when the rewritten objective was last posted.
    posted: usize,
}

impl Cores {
    /// Nothing unless the tree learns, and the objective is a sum. A proof cannot name its new terms.
    pub fn new<L: Learning>(setup: Setup, tree: &Tree<L>) -> Option<Self> {
        if !L::ON || setup.problem.needs_justification {
            return None;
        }
        let objective = LinearObjective::of(setup, &tree.engine.store)?;
        let heaviest = objective.terms.iter().map(|term| term.factor).max().unwrap_or(1);
        let released = objective.terms.len();
        Some(Self {
            lengths: Restarts::standard(tree.engine.tuning),
            objective,
            stratum: (heaviest + 1) / 2,
            released,
            assumed: Vec::new(),
            cores: 0,
            posted: 0,
        })
    }

    fn assumptions(&mut self, domains: &Domains) -> Vec<Atom> {
        let terms = &self.objective.terms;
        let is_due = |&index: &usize| {
            terms[index].factor >= self.stratum && terms[index].view.fixed(domains).is_none()
        };
        self.assumed = (0..self.released).filter(is_due).collect();
        self.assumed.sort_by_key(|&index| -terms[index].factor);
        self.assumed
            .iter()
            .map(|&index| terms[index].view)
            .map(|var| var.at_most(var.min(domains)))
            .collect()
    }

    /// Takes in the result of a run, at the root.
    fn absorb<L: Learning>(
        &mut self,
        ending: Ending,
        is_last: bool,
        tree: &mut Tree<L>,
    ) -> Result<(), End> {
        match ending {
            Ending::Refuted => self.relax(tree)?,
            Ending::Solution => self.widen(),
            // Assumptions that give neither a core nor a solution are too few to be of use.
            Ending::Limit | Ending::Interrupted if is_last || self.assumed.is_empty() => {
                self.widen()
            }
            Ending::Limit | Ending::Interrupted => {}
        }
        let LinearObjective { total, ref terms, constant } = self.objective;
        let store = &mut tree.engine.store;
        let bound = terms.iter().map(|term| term.min(store)).sum::<i64>() + constant;
        total.set_min(store, bound, StoredReason::FACT)?;
        // The other subsolvers gain from the rewritten objective. The doubling keeps its copies few.
        if is_last && self.cores > 2 * self.posted {
            self.posted = self.cores;
            let terms = terms.iter().copied().filter(|term| term.factor > 0);
            post_at_most(terms.collect(), total, -constant, tree);
        }
        Ok(())
    }

    fn widen(&mut self) {
        let terms = &self.objective.terms;
        if self.released < terms.len() {
            self.released = terms.len();
        } else {
            let next =
                terms.iter().map(|term| term.factor).filter(|&factor| factor < self.stratum).max();
            self.stratum = ((next.unwrap_or(1) + 1) / 2).max(1);
        }
    }

    fn relax<L: Learning>(&mut self, tree: &mut Tree<L>) -> Result<(), End> {
        let (core, terms) = (tree.take_core(), &mut self.objective.terms);
        if let [CoreMember { needed: atom, .. }] = core[..] {
            return Ok(tree.engine.store.enforce(!atom, StoredReason::FACT)?);
        }
        let store = &mut tree.engine.store;
        let members =
            || core.iter().map(|member| (terms[self.assumed[member.place]], member.needed));
        // Some member exceeds what its atom allows, which may be more than was assumed.
        let excess = members().map(|(term, atom)| match (term.view, atom) {
            (Either::Left(var), Atom::AtLeast(negated, bound)) if negated == -var => {
                1 - bound - var.min(store)
            }
            (var, _) => 1 - var.min(store),
        });
        let (Some(excess), Some(weight)) =
            (excess.min(), members().map(|(term, _)| term.factor).min())
        else {
            return Ok(());
        };
        let units: Vec<_> = members().map(|(term, _)| Scale { factor: 1, ..term }).collect();
        let min = units.iter().map(|unit| unit.min(store)).sum::<i64>() + excess.max(0);
        let max = units.iter().map(|unit| unit.max(store)).sum();
        if min > max {
            return Err(End::Exhausted);
        }
        let sum = store.new_int(Range::new(min, max));
        if let Some(known) = units.iter().map(|unit| unit.view.known_value(store)).sum() {
            store.set_known_value(sum, known);
        }
        let sum = AnyVar::from(sum);
        core.iter().for_each(|member| terms[self.assumed[member.place]].factor -= weight);
        terms.push(Scale { view: sum, factor: weight });
        self.cores += 1;

        let negations = units.iter().map(|unit| unit.view.negated());
        let offset: i64 = negations.clone().map(|(_, offset)| offset).sum();
        post_at_most(
            negations.map(|(view, _)| Scale { view, factor: 1 }).collect(),
            sum.negated().0,
            -offset,
            tree,
        );
        post_at_most(units, sum, 0, tree);
        Ok(())
    }
}

impl<L: Learning> Subsolver<L> for Cores {
    fn name(&self) -> &'static str {
        "cores"
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        let mut is_last = false;
        while !is_last {
            turn.tree.assume(self.assumptions(&turn.tree.engine.store));
            let ending = turn.explore_for(self.lengths.next_length())?;
            is_last = turn.is_over();
            turn.tree.restart(Level::ROOT)?;
            self.absorb(ending, is_last, turn.tree)?;
        }
        turn.tree.assume(Vec::new());
        Ok(())
    }
}

/// `Σ terms ≤ total + slack`
fn post_at_most<L: Learning>(
    mut terms: Vec<Scale<AnyVar>>,
    total: AnyVar,
    slack: i64,
    tree: &mut Tree<L>,
) {
    let (view, offset) = total.negated();
    terms.push(Scale { view, factor: 1 });
    tree.engine.post(SumAtMost::new(Lit::TRUE, terms.into_boxed_slice(), slack - offset));
}
