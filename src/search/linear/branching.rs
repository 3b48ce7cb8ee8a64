//! Decisions from the point of the relaxation.

use super::pseudo_costs::{PseudoCosts, Side};
use crate::engine::{Atom, Learning, Level, State, Store};
use crate::relax::Relaxation;
use crate::simplex::{Column, Status};
use crate::views::{Either, Indicator, View};

/// A column is probed until it has so many records on each side, with so many pivots each time.
const RELIABLE: u32 = 4;
const PIVOTS_PER_PROBE: u64 = 20;
/// Probing may take this share of the relaxation's work, and this much more.
const PROBING_SHARE: f64 = 0.4;
const FREE_PROBING: f64 = 5e6;
/// The choice is made once so many columns in a row were no better.
const LOOKAHEAD: u32 = 6;

/// How a fractional column is chosen and rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// For a small tree: the column that raises the bound most on both sides. One with few records
    /// is probed first (Achterberg, Koch and Martin, 2005).
    PseudoCosts,
    /// For a solution soon: the column that is nearest to an integer, to the next integer up, or to
    /// its value in the incumbent (Berthold, 2006).
    DiveToNearest,
    DiveUp,
    DiveToIncumbent,
}

#[derive(Default)]
pub struct Brancher {
    costs: PseudoCosts,
    /// The last decision, until the next solve shows what it gained.
    pending: Option<Rounding>,
    /// The work that has gone into probing.
    probing: u64,
    /// Once the point is integral, the columns that are still to be fixed, the first last.
    followed: Option<Vec<Column>>,
    /// Its decisions under [`Rule::PseudoCosts`] on the current branch, each with the level above it.
    branch: Vec<(Level, Atom)>,
    /// Decisions to make again, the first last.
    remembered: Vec<Atom>,
    is_retracing: bool,
}

#[derive(Clone, Copy)]
struct Rounding {
    column: Column,
    side: Side,
    value: f64,
    /// The objective before.
    objective: f64,
}

impl Brancher {
    pub fn remember_branch(&mut self) {
        self.remembered.extend(self.branch.drain(..).rev().map(|(_, atom)| atom));
        self.is_retracing = false;
    }

    pub fn forget_branch(&mut self) {
        self.remembered.clear();
    }

    pub fn has_remembered_branch(&self) -> bool {
        !self.remembered.is_empty()
    }

    /// The next remembered decision. They are dropped at the first that has been refuted.
    pub fn retrace<L: Learning>(&mut self, rule: Rule, store: &Store<L>) -> Option<Atom> {
        while rule == Rule::PseudoCosts
            && let Some(atom) = self.remembered.pop()
        {
            if store.holds(!atom) {
                self.remembered.clear();
            } else if !store.holds(atom) {
                self.is_retracing = true;
                self.branch.push((store.level(), atom));
                return Some(atom);
            }
        }
        None
    }

    pub fn backtrack(&mut self, level: Level) {
        while self.branch.pop_if(|(above, _)| *above >= level).is_some() {}
        if std::mem::take(&mut self.is_retracing) {
            self.remembered.clear();
        }
        self.pending = None;
    }

    pub fn note_solve<L: Learning>(
        &mut self,
        status: Status,
        relaxation: &Relaxation,
        store: &Store<L>,
    ) {
        self.followed = None;
        if let Some(Rounding { column, side, value, objective }) = self.pending.take() {
            let reached = match status {
                Status::Optimal | Status::CutOff => relaxation.objective(),
                Status::Infeasible => relaxation.ceiling(store),
                Status::Unbounded | Status::Unfinished => return,
            };
            self.costs.record(column, side, value, reached - objective);
        }
    }

    /// Nothing once all columns are fixed. `incumbent` tells whether an atom holds there.
    pub fn choose<L: Learning>(
        &mut self,
        rule: Rule,
        relaxation: &mut Relaxation,
        store: &Store<L>,
        incumbent: &dyn Fn(Atom) -> Option<bool>,
    ) -> Option<Atom> {
        let is_open = |&(column, view): &(Column, _)| {
            relaxation.is_fractional(column) && View::fixed(view, store).is_none()
        };
        let fractional = match self.followed {
            None => Vec::from_iter(
                relaxation.discrete_columns().filter(is_open).map(|(column, _)| column),
            ),
            Some(_) => Vec::new(),
        };
        let chosen = match rule {
            Rule::PseudoCosts => self.by_pseudo_costs(fractional, relaxation, store, incumbent),
            _ => dive(rule, fractional, relaxation, incumbent),
        };
        let Some((column, side)) = chosen else { return self.follow(relaxation, store) };
        let (value, objective) = (relaxation.point[column], relaxation.objective());
        let atom = rounding(column, side, relaxation)
            .filter(|&atom| !store.holds(atom) && !store.holds(!atom))?;
        self.pending = Some(Rounding { column, side, value, objective });
        self.branch.extend((rule == Rule::PseudoCosts).then_some((store.level(), atom)));
        Some(atom)
    }

    fn by_pseudo_costs<L: Learning>(
        &mut self,
        fractional: Vec<Column>,
        relaxation: &mut Relaxation,
        store: &Store<L>,
        incumbent: &dyn Fn(Atom) -> Option<bool>,
    ) -> Option<(Column, Side)> {
        let estimated = fractional
            .into_iter()
            .map(|column| (column, self.costs.estimate(column, relaxation.point[column])));
        let mut candidates = Vec::from_iter(estimated);
        candidates.sort_by(|a, b| self.costs.score(b.1).total_cmp(&self.costs.score(a.1)));
        let (ceiling, objective) = (relaxation.ceiling(store), relaxation.objective());
        let (mut best, mut fruitless) = (None::<(Column, [f64; 2])>, 0);
        for (column, mut gains) in candidates {
            let may_probe =
                self.probing as f64 <= PROBING_SHARE * relaxation.work() as f64 + FREE_PROBING;
            if self.costs.count(column) < RELIABLE && may_probe {
                let start = relaxation.work();
                let reached = relaxation.probe(column, PIVOTS_PER_PROBE, ceiling);
                self.probing += relaxation.work() - start;
                gains = reached.map(|reached| reached.min(ceiling) - objective);
                for side in Side::BOTH {
                    self.costs.record(column, side, relaxation.point[column], gains[side as usize]);
                }
                // A side that fails comes first, so that the search learns why.
                if let Some(side) =
                    Side::BOTH.into_iter().find(|&side| reached[side as usize] >= ceiling)
                {
                    return Some((column, side));
                }
            }
            fruitless += 1;
            if best.is_none_or(|(_, others)| self.costs.score(gains) > self.costs.score(others)) {
                (best, fruitless) = (Some((column, gains)), 0);
            } else if fruitless >= LOOKAHEAD {
                break;
            }
        }
        let (column, [down, up]) = best?;
        let cheaper = if down < up { Side::Down } else { Side::Up };
        Some((column, side_of_incumbent(column, relaxation, incumbent).unwrap_or(cheaper)))
    }

    /// Fixes the columns to a point that is integral. Those above their minima come first, since
    /// they tend to fix the others.
    fn follow<L: Learning>(&mut self, relaxation: &Relaxation, store: &Store<L>) -> Option<Atom> {
        let value = |column: Column| relaxation.point[column].round() as i64;
        let waiting = self.followed.get_or_insert_with(|| {
            let mut open = Vec::from_iter(
                relaxation.discrete_columns().filter(|(_, view)| view.fixed(store).is_none()),
            );
            open.sort_by_key(|&(column, view)| value(column) > view.min(store));
            open.into_iter().map(|(column, _)| column).collect()
        });
        while let Some(&column) = waiting.last() {
            if let Some(atom) =
                towards_value(relaxation.view(column)?, relaxation.point[column], store)
            {
                return Some(atom);
            }
            waiting.pop();
        }
        None
    }
}

fn rounding(column: Column, side: Side, relaxation: &Relaxation) -> Option<Atom> {
    let up = relaxation.view(column)?.at_least(relaxation.point[column].ceil() as i64);
    Some(up.negated_if(side == Side::Down))
}

fn side_of_incumbent(
    column: Column,
    relaxation: &Relaxation,
    incumbent: &dyn Fn(Atom) -> Option<bool>,
) -> Option<Side> {
    Some(if incumbent(rounding(column, Side::Up, relaxation)?)? { Side::Up } else { Side::Down })
}

fn dive(
    rule: Rule,
    fractional: Vec<Column>,
    relaxation: &Relaxation,
    incumbent: &dyn Fn(Atom) -> Option<bool>,
) -> Option<(Column, Side)> {
    let rounded = fractional.into_iter().map(|column| {
        let value = relaxation.point[column];
        let nearest = if Side::Down.distance(value) < 0.5 { Side::Down } else { Side::Up };
        let side = match rule {
            Rule::DiveUp => Side::Up,
            Rule::DiveToIncumbent => {
                side_of_incumbent(column, relaxation, incumbent).unwrap_or(nearest)
            }
            Rule::DiveToNearest | Rule::PseudoCosts => nearest,
        };
        // An integer with many values has many ways to become fractional again, so it waits.
        let is_wide = matches!(relaxation.view(column), Some(Either::Left(_)));
        (side.distance(value) + f64::from(is_wide), (column, side))
    });
    rounded.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, choice)| choice)
}

/// A literal or its negation, whichever the point is nearer to. A bound on an integer moves to the
/// integer's value there.
pub fn towards_point<L: Learning>(atom: Atom, relaxation: &Relaxation, store: &Store<L>) -> Atom {
    let meant = if let Atom::Lit(lit) = atom { store.meaning(lit) } else { atom };
    let guided = relaxation.followers(meant.variable()).iter().find_map(|&column| {
        let (view, value) = (relaxation.view(column)?, relaxation.point[column]);
        let truth = match (view, meant) {
            (Either::Left(_), Atom::AtLeast(..)) if meant == atom => {
                return towards_value(view, value, store);
            }
            (Either::Left(_), Atom::AtLeast(var, bound)) => {
                value * var.orient(1) as f64 + 1.0 - bound as f64
            }
            (Either::Right(Indicator(own)), _) if own == meant => value,
            (Either::Right(Indicator(own)), _) if own == !meant => 1.0 - value,
            _ => return None,
        };
        Some(atom.negated_if(truth < 0.5))
    });
    guided.unwrap_or(atom)
}

/// One of the two bounds that fix a view to about `value`, unless it is fixed.
fn towards_value(view: impl View<Value = i64>, value: f64, state: &impl State) -> Option<Atom> {
    let value = (value.round() as i64).clamp(view.min(state), view.max(state));
    [view.at_least(value), view.at_most(value)].into_iter().find(|&atom| !state.holds(atom))
}
