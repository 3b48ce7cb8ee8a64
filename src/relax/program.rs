//! The linear program at a node: the bounds of the engine go in, and a point comes out.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use smallvec::SmallVec;

use super::columns::{Columns, Discrete, Point};
use super::combination::Adder;
use super::cuts::{Context, SEPARATORS, Separator};
use super::goal::Goal;
use super::pool::Pool;
use super::row::Row;
use super::rows::{Source, TooLarge, linearise};
use super::structure::Structures;
use crate::engine::{AUDITS, Engine, Learning, Level, State, Store, Table, Variable};
use crate::simplex::{Bounds, Column, Limits, Simplex, Status, units};

/// So many entries visited count as one unit of the engine's work.
pub const WORK_PER_UNIT: u64 = 24;
/// A value may miss a bound, or an integer, by this much.
const TOLERANCE: f64 = 1e-6;
/// A round adds this many violated rows, or as many as the simplex has.
const ROWS_PER_ROUND: usize = 200;
const CUTS_PER_ROUND: usize = 100;
/// A solve goes on past the ceiling by this share of the gap, which makes for a shorter reason.
const OVERSHOOT: f64 = 0.02;

pub struct Relaxation {
    pub(super) columns: Columns,
    pub(super) pool: Pool,
    pub(super) goal: Option<Goal>,
    pub(super) simplex: Simplex,
    pub(super) adder: Adder,
    structures: Structures,
    /// The bounds that the simplex has.
    pub(super) bounds: Table<Column, Bounds>,
    /// The last optimal point.
    pub point: Point,
    /// The share of the problem's constraints that its rows state in full and without a big M.
    pub fidelity: f64,
    /// The discrete columns that stand in some row, but for the objective, and those of each variable.
    discrete: Vec<(Column, Discrete)>,
    followers: Table<Variable, SmallVec<[Column; 2]>>,
    other_work: u64,
    stop: Arc<AtomicBool>,
}

impl Relaxation {
    /// Fails if the rows need more room than `source` has and it may omit none, or if the run is stopped.
    pub fn new<L: Learning>(source: Source, engine: &Engine<L>) -> Result<Self, TooLarge> {
        let mut model = linearise(source, &engine.store)?;
        let (columns, pool) = (&model.columns, &mut model.pool);
        let goal = model.objective.map(|(column, sign)| Goal::new(column, sign, columns, pool));
        let costs = match &goal {
            Some(goal) => goal.costs(columns, pool),
            None => columns.keys().map(|_| 0.0).collect(),
        };
        let mut simplex =
            Simplex::new(&costs, units(columns.len(), pool.ids().map(|id| pool[id].entries())));
        let mut bounds = columns.root.clone();
        let mut followers = Table::<Variable, SmallVec<_>>::default();
        if let Some(Goal { column, sign, definition: None }) = goal {
            // The engine's bounds on the objective would only make every point below them optimal.
            let Bounds { lower, upper } = &mut bounds[column];
            *if sign > 0 { upper } else { lower } = sign as f64 * f64::INFINITY;
        }
        let mut is_used: Table<Column, bool> = costs.values().map(|&cost| cost != 0.0).collect();
        pool.ids().flat_map(|id| &pool[id].terms).for_each(|term| is_used[term.column] = true);
        goal.iter().for_each(|goal| is_used[goal.column] = false);
        let mut discrete = Vec::new();
        for column in columns.keys() {
            simplex.set_bounds(column, bounds[column]);
            if let Some((view, variable)) =
                columns.discrete(column).zip(columns.meanings[column].variable())
                && is_used[column]
            {
                discrete.push((column, view));
                followers.entry(variable).push(column);
            }
        }
        let relaxation = Self {
            point: columns.keys().map(|_| 0.0).collect(),
            columns: model.columns,
            pool: model.pool,
            structures: model.structures,
            fidelity: model.fidelity,
            other_work: model.work,
            goal,
            simplex,
            adder: Adder::default(),
            bounds,
            discrete,
            followers,
            stop: engine.stop_flag(),
        };
        relaxation.pool.ids().for_each(|id| relaxation.audit(&relaxation.pool[id], &engine.store));
        Ok(relaxation)
    }

    /// The entries that it has visited so far.
    pub fn work(&self) -> u64 {
        self.simplex.work + self.pool.work + self.adder.work + self.other_work
    }

    /// Whether there is nothing to relax, or nothing for the search to fix.
    pub fn is_void(&self) -> bool {
        (self.pool.ids().next().is_none() && self.structures.resources.is_empty())
            || self.discrete_columns().next().is_none()
    }

    /// No point of the last solve's node has a lower objective.
    pub fn objective(&self) -> f64 {
        self.simplex.objective() + self.offset()
    }

    fn offset(&self) -> f64 {
        self.goal.as_ref().map_or(0.0, Goal::offset)
    }

    /// The engine's bounds on the objective, in the terms of [`Self::objective`].
    pub fn objective_bounds(&self, state: &impl State) -> Bounds {
        self.goal.as_ref().map_or(Bounds::NONE, |goal| goal.bounds(&self.columns, state))
    }

    /// The columns that the search has to fix, but for the objective.
    pub fn discrete_columns(&self) -> impl Iterator<Item = (Column, Discrete)> {
        self.discrete.iter().copied()
    }

    pub fn discrete_count(&self) -> usize {
        self.discrete.len()
    }

    pub fn view(&self, column: Column) -> Option<Discrete> {
        self.columns.discrete(column)
    }

    /// The columns of a variable and of its atoms.
    pub fn followers(&self, variable: Variable) -> &[Column] {
        self.followers.get(variable).map_or(&[], |columns| columns)
    }

    pub fn is_fractional(&self, column: Column) -> bool {
        let value = self.point[column];
        self.bounds[column].width() > 0.0 && (value - value.round()).abs() > TOLERANCE
    }

    #[inline]
    pub(super) fn is_objective(&self, column: Column) -> bool {
        self.goal.as_ref().is_some_and(|goal| goal.column == column)
    }

    /// Whether the point still lies within the bounds, after the changes on the current level.
    pub fn keeps_point<L: Learning>(&mut self, store: &Store<L>) -> bool {
        let is_kept = |&column: &Column| {
            self.columns.bounds(column, store).violation(self.point[column]) <= TOLERANCE
        };
        let (mut survives, mut visited) = (self.objective() <= self.ceiling(store), 0);
        if store.is_at_root() {
            survives &= self.discrete_columns().all(|(column, _)| is_kept(&column));
        } else {
            let mut last = None;
            store.visit_above(store.level().parent(), |variable| {
                if survives && last != Some(variable) {
                    last = Some(variable);
                    let columns = self.followers(store.subject(variable));
                    (survives, visited) =
                        (columns.iter().all(is_kept), visited + 1 + columns.len());
                }
            });
        }
        self.other_work += 4 * visited as u64;
        survives
    }

    /// A greater objective rules the node out.
    pub fn ceiling(&self, state: &impl State) -> f64 {
        let upper = self.objective_bounds(state).upper;
        upper + 1e-9 * upper.abs().max(1.0)
    }

    /// Solves the program under the engine's bounds, with all rows that its points violate. It
    /// gives up after about this much more work.
    pub fn solve<L: Learning>(&mut self, store: &Store<L>, work: u64) -> Status {
        let end = self.work().saturating_add(work);
        self.read_bounds(store);
        loop {
            let ceiling = self.ceiling(store);
            let gap = ceiling - self.objective_bounds(&store.root()).lower;
            let margin = if gap.is_finite() { OVERSHOOT * gap } else { 0.0 };
            let work_left = end.saturating_sub(self.work());
            let limits = self.limits(u64::MAX, work_left, ceiling + margin, &self.stop);
            let status = self.simplex.solve(limits);
            if status != Status::Optimal {
                return status;
            } else if self.objective() > ceiling {
                return Status::CutOff;
            }
            self.point.refill(self.columns.keys().map(|column| {
                self.simplex
                    .value(column)
                    .max(self.bounds[column].lower)
                    .min(self.bounds[column].upper)
            }));
            self.other_work += 2 * self.columns.len() as u64;
            let most = ROWS_PER_ROUND.max(self.simplex.row_count());
            if self.pool.activate_violated(&self.point, most, &mut self.simplex) == 0 {
                let lazy = SEPARATORS.iter().filter(|separator| separator.is_for_every_node);
                if !self.structures.has_unlisted_rows() || self.separate(lazy, store) == 0 {
                    return Status::Optimal;
                }
            }
        }
    }

    fn limits<'a>(&self, pivots: u64, work: u64, cutoff: f64, stop: &'a AtomicBool) -> Limits<'a> {
        Limits {
            pivots: self.simplex.pivots.saturating_add(pivots),
            work: self.simplex.work.saturating_add(work),
            cutoff: cutoff - self.offset(),
            stop,
        }
    }

    fn read_bounds<L: Learning>(&mut self, store: &Store<L>) {
        self.pool.age(&mut self.simplex);
        if store.level() == Level::ROOT {
            self.columns.update_root(store);
        }
        for column in self.columns.keys() {
            let bounds = self.columns.bounds(column, store);
            if bounds != self.bounds[column] && !self.is_objective(column) {
                self.bounds[column] = bounds;
                self.simplex.set_bounds(column, bounds);
            }
        }
        self.other_work += 6 * self.columns.len() as u64;
    }

    /// Strong branching, after an optimal solve: estimates of the objective with a fractional column
    /// rounded down, and rounded up.
    pub fn probe(&mut self, column: Column, pivots: u64, ceiling: f64) -> [f64; 2] {
        let (Bounds { lower, upper }, value) = (self.bounds[column], self.point[column]);
        [Bounds::new(lower, value.floor()), Bounds::new(value.ceil(), upper)].map(|bounds| {
            let limits = self.limits(pivots, u64::MAX, ceiling, &self.stop);
            self.simplex.probe(column, bounds, limits) + self.offset()
        })
    }

    /// After an optimal solve, one round of cuts of all kinds. Tells how many joined the simplex.
    pub fn cut<L: Learning>(&mut self, store: &Store<L>) -> usize {
        self.separate(SEPARATORS.iter(), store)
    }

    /// Has the next solve start from a new factorisation.
    pub fn start_afresh(&mut self) {
        self.simplex.refresh();
    }

    /// Ends a series of rounds.
    pub fn drop_slack_cuts(&mut self) {
        self.pool.deactivate_slack_cuts(&mut self.simplex);
    }

    fn separate<'a, L>(
        &mut self,
        separators: impl Iterator<Item = &'a Separator>,
        store: &Store<L>,
    ) -> usize {
        for separator in separators {
            for cut in self.cuts_of(separator) {
                self.audit(&cut, store);
                self.pool.add(cut, Some(separator.name));
            }
        }
        self.pool.activate_violated(&self.point, CUTS_PER_ROUND, &mut self.simplex)
    }

    pub(super) fn cuts_of(&mut self, separator: &Separator) -> Vec<Row> {
        let Self { columns, pool, simplex, structures, point, adder, stop, .. } = self;
        let mut context = Context::new(columns, pool, simplex, structures, point, adder, stop);
        (separator.run)(&mut context);
        self.other_work += context.work;
        context.cuts
    }

    /// Checks a row against the known solution, if the run is audited.
    fn audit<L>(&self, row: &Row, store: &Store<L>) {
        if !AUDITS {
            return;
        }
        let known = |(column, by): (Column, f64)| {
            Some(by * self.columns.meanings[column].known_value(store)?)
        };
        if let Some(terms) = row.entries().map(known).collect::<Option<Vec<f64>>>() {
            // The values of floats are only as exact as the checker asks.
            let size = terms.iter().fold(row.greatest, |most, term| term.abs().max(most));
            let tolerance = if row.is_integral { 1e-14 } else { TOLERANCE } * size;
            store.audit_row(row.sides.violation(terms.iter().sum()) <= tolerance);
        }
    }
}

impl fmt::Display for Relaxation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut cuts = BTreeMap::<&str, usize>::new();
        for separator in self.pool.active.iter().filter_map(|&id| self.pool.separator(id)) {
            *cuts.entry(separator).or_default() += 1;
        }
        let rows = self.pool.ids().filter(|&id| !self.pool.is_cut(id)).count();
        let active = self.pool.active.len() - cuts.values().sum::<usize>();
        write!(f, "{} columns, {active} of {rows} rows", self.columns.len())?;
        cuts.iter().try_for_each(|(name, count)| write!(f, ", {count} {name} cuts"))
    }
}
