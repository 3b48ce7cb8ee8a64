//! What a solve proves. The rows are added up exactly, and that sum is propagated like any other.
//!
//! With the duals it bounds the objective and fixes columns by their reduced costs, and with a ray
//! it fails. If rounding has spoilt the multipliers, it merely prunes less.

use super::columns::{Discrete, Meaning, Term};
use super::combination::{Combination, Weighted};
use super::inequality::{Inequality, least};
use super::program::Relaxation;
use crate::engine::{Certificate, Conflict, Engine, Learning, Lit, Store, StoredReason};
use crate::propagators::{FloatSum, SumAtMost};
use crate::simplex::{Bounds, Status};
use crate::views::float::{self, Ends, FloatView, IntAsFloat, IntervalOps, enclose};
use crate::views::{Either, Indicator, Scale};

/// The limit on the total magnitude of the terms of a sum that is propagated in 64 bits.
const REACH: f64 = (1_u64 << 60) as f64;
/// A coefficient that is below this share of the products in it is meant to be 0.
const CANCELLED: f64 = 1e-9;
/// How often the multipliers are corrected when such a coefficient falls on an unbounded column.
const CORRECTIONS: usize = 2;

type IntegerSum = SumAtMost<Box<[Scale<Discrete>]>>;

impl Relaxation {
    /// Propagates what the last solve found, and tells whether that may have narrowed a domain.
    pub fn deduce<L: Learning>(
        &mut self,
        status: Status,
        engine: &mut Engine<L>,
    ) -> Result<bool, Conflict> {
        let store = &engine.store;
        let multipliers = match status {
            Status::Infeasible => self.weighted(self.simplex.ray()),
            Status::Unbounded => return Ok(false),
            _ if !self.promises_pruning(store) => return Ok(false),
            _ => {
                let mut duals = self.weighted(self.simplex.duals());
                let definition = self.goal.as_ref().and_then(|goal| goal.definition);
                duals.extend(
                    definition.map(|of| Weighted { row: of.row, multiplier: of.multiplier }),
                );
                duals
            }
        };
        let Some(mut sum) = self.combine(multipliers).into_inequality(&self.pool) else {
            return Ok(false);
        };
        let columns = &self.columns;
        sum.fold(columns, |term| matches!(columns.meanings[term.column], Meaning::Conjunction(_)));
        // At the root, real columns have bounds to gain. Below it, they would only lengthen reasons.
        let control = if engine.store.is_at_root() {
            Lit::TRUE
        } else {
            self.fold_reals(&mut sum, &mut engine.store)
        };
        self.adder.work += 8 * sum.terms.len() as u64;
        match self.integer_sum(&sum, control, &engine.store) {
            Some((propagator, certificate)) => engine.propagate_once(propagator, certificate)?,
            None if sum.parents.is_some() => return Ok(false),
            None => self.filter_in_intervals(&sum, control, &mut engine.store)?,
        }
        Ok(true)
    }

    /// At the root, rounds the bound on a real objective to what its integers can reach.
    pub fn round_ceiling<L: Learning>(&self, store: &mut Store<L>) -> Result<(), Conflict> {
        let ceiling = self
            .goal
            .as_ref()
            .and_then(|goal| goal.rounded_ceiling(&self.columns, &self.pool, store));
        ceiling.map_or(Ok(()), |atom| store.enforce(atom, StoredReason::FACT))
    }

    /// Judges in floating point whether the duals are worth adding up.
    fn promises_pruning<L: Learning>(&self, store: &Store<L>) -> bool {
        let gap = self.ceiling(store) - self.objective();
        let is_too_dear =
            |column| self.simplex.reduced_cost(column).abs() * self.bounds[column].width() > gap;
        self.goal.is_some()
            && (store.is_at_root()
                || gap < 0.0
                || self.discrete_columns().any(|(column, _)| is_too_dear(column)))
    }

    /// Leaves out a multiplier whose sign selects a side that its row lacks.
    fn weighted(&self, multipliers: Vec<f64>) -> Vec<Weighted> {
        let weighted = self.pool.active.iter().zip(multipliers);
        let weighted = weighted.map(|(&row, multiplier)| Weighted { row, multiplier });
        weighted.filter(|each| each.multiplier != 0.0 && self.has_side(each)).collect()
    }

    fn has_side(&self, &Weighted { row, multiplier }: &Weighted) -> bool {
        let Bounds { lower, upper } = self.pool[row].sides;
        if multiplier > 0.0 { upper.is_finite() } else { lower.is_finite() }
    }

    /// Rounding leaves a tiny coefficient on each basic column. If that points to a missing bound,
    /// the sum says nothing, so the multipliers are moved until it points the other way.
    fn combine(&mut self, mut multipliers: Vec<Weighted>) -> Combination {
        let mut combination = self.adder.combine(&multipliers, &self.pool);
        for _ in 0..CORRECTIONS {
            let is_harmful = |term: &&Term<i128>| {
                (term.coefficient as f64).abs() < CANCELLED * combination.size
                    && least(term.coefficient.signum(), self.columns.root[term.column]).is_none()
            };
            let harmful = Vec::from_iter(combination.terms.iter().filter(is_harmful));
            let Some(noise) = harmful.iter().map(|term| term.coefficient.abs()).max() else {
                break;
            };
            let push = (8.0 * noise as f64).max(1e-14 * combination.size) / combination.unit;
            let wanted =
                harmful.iter().map(|term| (term.column, -push * term.coefficient.signum() as f64));
            let mut corrected = self.simplex.multipliers_for(wanted);
            let mut given = multipliers.iter().peekable();
            for (row, multiplier) in self.pool.active.iter().zip(&mut corrected) {
                *multiplier +=
                    given.next_if(|each| each.row == *row).map_or(0.0, |each| each.multiplier);
            }
            multipliers = self.weighted(corrected).into_iter().chain(given.copied()).collect();
            combination = self.adder.combine(&multipliers, &self.pool);
        }
        combination
    }

    /// Replaces real columns by their root bounds, and a real objective by its bound at this node.
    /// Returns the literal under which the sum then holds.
    fn fold_reals<L: Learning>(&self, sum: &mut Inequality, store: &mut Store<L>) -> Lit {
        let mut control = Lit::TRUE;
        if let Some(place) = sum.terms.iter().position(|term| self.is_objective(term.column))
            && let Term { column, coefficient } = sum.terms[place]
            && let meaning @ Meaning::Real(var) = &self.columns.meanings[column]
            && let Some(bound) =
                least(coefficient, meaning.bounds(store)).and_then(|min| sum.bound.checked_sub(min))
        {
            sum.terms.swap_remove(place);
            sum.bound = bound;
            if L::ON {
                control = store.lit(var.grounds(store)[usize::from(coefficient < 0)]);
            }
        }
        sum.fold(&self.columns, |term| !self.columns.is_integer(term.column));
        control
    }

    /// The sum over 64 bits, unless it has a real or an unbounded column. A term that needs no reason
    /// and cannot be pruned is left out. The others come in the order in which reasons should drop them.
    fn integer_sum<L: Learning>(
        &self,
        sum: &Inequality,
        control: Lit,
        store: &Store<L>,
    ) -> Option<(IntegerSum, Option<Certificate>)> {
        let columns = &self.columns;
        let reach_of = |column, coefficient: i128| {
            let Bounds { lower, upper } = columns.root[column];
            (coefficient as f64).abs() * (lower.abs().max(upper.abs()) + 1.0)
        };
        let (mut slack, mut reach) = (sum.bound, (sum.bound as f64).abs());
        for &Term { column, coefficient } in &sum.terms {
            columns.discrete(column)?;
            slack = slack.checked_sub(least(coefficient, columns.bounds(column, store))?)?;
            reach += reach_of(column, coefficient);
        }
        let gain = |&Term { column, coefficient }: &Term<i128>| {
            let (now, root) = (columns.bounds(column, store), columns.root[column]);
            let distance =
                if coefficient > 0 { now.lower - root.lower } else { root.upper - now.upper };
            (coefficient as f64).abs() * distance
        };
        let mut sum = reach.is_finite().then(|| sum.clone())?;
        sum.fold(columns, |term| {
            let width =
                (term.coefficient as f64).abs() * columns.bounds(term.column, store).width();
            gain(&term) == 0.0 && (slack < 0 || width <= slack as f64)
        });
        let divisor = (4.0 * reach / REACH).log2().ceil().max(0.0);
        let mut sum = sum.divided((divisor < 120.0).then(|| 1 << divisor as u32)?, columns)?;
        sum.terms.sort_by_cached_key(|term| gain(term).to_bits());
        let certificate = sum.fact().map(|fact| fact as Certificate);

        let (mut terms, mut bound, mut reach) =
            (Vec::with_capacity(sum.terms.len()), sum.bound, 0.0);
        for Term { column, coefficient } in sum.terms {
            let view = match columns.discrete(column)? {
                view if coefficient > 0 => view,
                Either::Left(var) => Either::Left(-var),
                Either::Right(Indicator(atom)) => {
                    bound -= coefficient;
                    Either::Right(Indicator(!atom))
                }
            };
            reach += reach_of(column, coefficient);
            terms.push(Scale { view, factor: i64::try_from(coefficient.abs()).ok()? });
        }
        (reach + (bound as f64).abs() < REACH)
            .then(|| (SumAtMost::new(control, terms.into(), bound as i64), certificate))
    }

    fn filter_in_intervals<L: Learning>(
        &self,
        sum: &Inequality,
        control: Lit,
        store: &mut Store<L>,
    ) -> Result<(), Conflict> {
        let terms = sum.terms.iter().map(|&Term { column, coefficient }| {
            let view = match self.columns.meanings[column] {
                Meaning::Real(var) => Either::Left(var),
                Meaning::Discrete(view) => Either::Right(IntAsFloat(view)),
                Meaning::Conjunction(_) => return None,
            };
            Some(float::Scale { view, factor: enclose(coefficient).into() })
        });
        if let Some(terms) = terms.collect() {
            FloatSum { control, terms, bound: enclose(sum.bound).sup(), ends: Ends::Closed }
                .filter(store, &[])?;
        }
        Ok(())
    }
}
