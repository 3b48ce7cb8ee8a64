//! Several parity constraints together, domain consistent, by Gauss-Jordan elimination (Han and
//! Jiang, 2012).
//!
//! Each row has a *pivot*, a variable that is in no other row. When a pivot is assigned, an open
//! variable of its row takes over. The rows stay equivalent, so backtracking leaves them as they are.

use hashbrown::HashMap;

use crate::engine::{
    Conflict, Cost, Event, Learning, Lit, Notice, Propagator, State, Status, Store, Subscriber,
};
use crate::ranges::members;

const WORD: usize = u64::BITS as usize;

pub struct ParitySystem {
    /// The variable of each column, as a literal that is not negated.
    columns: Box<[Lit]>,
    rows: Box<[Row]>,
    /// Within a run: the columns that are open, and those that are true.
    open: Columns,
    true_ones: Columns,
}

struct Row {
    columns: Columns,
    /// Whether an odd number of its columns has to be true.
    is_odd: bool,
    pivot: Option<usize>,
}

/// A bit for each column.
#[derive(Clone)]
struct Columns(Box<[u64]>);

impl Columns {
    fn has(&self, column: usize) -> bool {
        self.0[column / WORD] >> (column % WORD) & 1 == 1
    }

    fn toggle_if(&mut self, column: usize, toggles: bool) {
        self.0[column / WORD] ^= u64::from(toggles) << (column % WORD);
    }

    fn shared_with(&self, other: &Self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().zip(&other.0).zip((0..).step_by(WORD));
        words.flat_map(|((own, other), from)| members(own & other, from)).map(|at| at as usize)
    }
}

impl ParitySystem {
    /// An odd number of the literals of each of the `constraints` are true.
    pub fn new(constraints: &[Box<[Lit]>]) -> Self {
        let (mut columns, mut places) = (Vec::new(), HashMap::new());
        for id in constraints.iter().flatten().map(|lit| lit.id()) {
            places.entry(id).or_insert_with(|| {
                columns.push(id.lit());
                columns.len() - 1
            });
        }
        let none = Columns(vec![0; columns.len().div_ceil(WORD)].into());
        let rows = constraints.iter().map(|lits| {
            let mut row = Row { columns: none.clone(), is_odd: true, pivot: None };
            for lit in lits {
                row.columns.toggle_if(places[&lit.id()], true);
                row.is_odd ^= lit.is_negated();
            }
            row
        });
        Self { columns: columns.into(), rows: rows.collect(), open: none.clone(), true_ones: none }
    }

    /// Gives a row an open pivot if it has an open column, and takes that out of the other rows.
    fn renew_pivot(&mut self, place: usize) {
        let (before, rest) = self.rows.split_at_mut(place);
        let Some((row, after)) = rest.split_first_mut() else { return };
        if row.pivot.is_some_and(|pivot| self.open.has(pivot)) {
            return;
        }
        let Some(pivot) = row.columns.shared_with(&self.open).next() else { return };
        row.pivot = Some(pivot);
        for other in before.iter_mut().chain(after).filter(|other| other.columns.has(pivot)) {
            other.columns.0.iter_mut().zip(&row.columns.0).for_each(|(word, own)| *word ^= own);
            other.is_odd ^= row.is_odd;
        }
    }

    fn filter<L: Learning>(&self, row: &Row, store: &mut Store<L>) -> Result<(), Conflict> {
        let mut open = row.columns.shared_with(&self.open);
        let (last, None) = (open.next(), open.next()) else { return Ok(()) };
        let is_met = (row.columns.shared_with(&self.true_ones).count() % 2 == 1) == row.is_odd;
        let implied = last.map_or(Lit::FALSE, |column| self.columns[column]).negated_if(is_met);
        store.enforce(implied, || {
            let others = row.columns.shared_with(&row.columns).filter(|&other| Some(other) != last);
            others.map(|other| self.columns[other].negated_if(!self.true_ones.has(other)).into())
        })
    }
}

impl Propagator for ParitySystem {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for &lit in &self.columns {
            subscriber.on_lit(lit, Event::Fixed, Notice::Wake);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.open.0.fill(0);
        self.true_ones.0.fill(0);
        for (column, &lit) in self.columns.iter().enumerate() {
            self.open.toggle_if(column, !store.is_assigned(lit));
            self.true_ones.toggle_if(column, store.is_true(lit));
        }
        (0..self.rows.len()).for_each(|place| self.renew_pivot(place));
        self.rows.iter().try_for_each(|row| self.filter(row, store))?;
        Ok(Status::Fixpoint)
    }
}
