//! All rows and cuts. They wait here until a point violates them, and only then join the simplex.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Index;

use hashbrown::HashMap;

use super::columns::{Point, Term};
use super::row::Row;
use crate::simplex::{Bounds, Simplex};
use crate::table::{Table, key};

/// The least distance by which a row, and a cut, must cut the point off to join the simplex.
const VIOLATED: f64 = 1e-7;
pub const LEAST_EFFICACY: f64 = 1e-4;
/// A cut is passed over if the cosine between it and a better one is above this.
const PARALLEL: f64 = 0.9;
/// A waiting cut is deleted after so many searches in which it was not violated.
const PATIENCE: u32 = 300;
/// A row leaves the simplex after a number of solves in which it was not binding. That number
/// starts here, and doubles each time that the row joins, the first time too.
const FIRST_STAY: u32 = 8;
const FIRST_STAY_OF_CUT: u32 = 2;

key! {
    /// A row of the pool.
    #[derive(PartialOrd, Ord)]
    pub struct RowId
}

#[derive(Default)]
pub struct Pool {
    entries: Table<RowId, Entry>,
    /// The rows of the simplex, in its order.
    pub active: Vec<RowId>,
    waiting: Vec<RowId>,
    /// The latest row with each hash of terms.
    by_terms: HashMap<u64, RowId>,
    /// The places of deleted cuts.
    spare: Vec<RowId>,
    /// The entries that searches for violated rows have visited.
    pub work: u64,
}

struct Entry {
    row: Row,
    /// The separator that found it, if it is a cut.
    separator: Option<&'static str>,
    is_active: bool,
    /// For how many solves or searches the row has been of no use, and the limit on that while it is active.
    idle: u32,
    stay: u32,
}

impl Index<RowId> for Pool {
    type Output = Row;

    #[inline]
    fn index(&self, id: RowId) -> &Row {
        &self.entries[id].row
    }
}

impl Pool {
    /// The rows that are waiting or active.
    pub fn ids(&self) -> impl Iterator<Item = RowId> + Clone {
        self.active.iter().chain(&self.waiting).copied()
    }

    pub fn separator(&self, id: RowId) -> Option<&'static str> {
        self.entries[id].separator
    }

    pub fn is_cut(&self, id: RowId) -> bool {
        self.separator(id).is_some()
    }

    /// A row whose terms are those of a waiting one only narrows that one's sides.
    pub fn add(&mut self, row: Row, separator: Option<&'static str>) {
        let hash = hash_of(&row.terms);
        if let Some(&id) = self.by_terms.get(&hash)
            && self[id].terms == row.terms
        {
            let Entry { row: known, is_active, .. } = &mut self.entries[id];
            let sides = known.sides;
            let common =
                Bounds::new(sides.lower.max(row.sides.lower), sides.upper.min(row.sides.upper));
            if common == sides {
                return;
            } else if !*is_active && common.width() >= 0.0 {
                return known.narrow(row);
            }
        }
        let stay = if separator.is_some() { FIRST_STAY_OF_CUT } else { FIRST_STAY };
        let entry = Entry { row, separator, is_active: false, idle: 0, stay };
        let id = match self.spare.pop() {
            Some(id) => {
                self.entries[id] = entry;
                id
            }
            None => self.entries.push(entry),
        };
        self.by_terms.insert(hash, id);
        self.waiting.push(id);
    }

    /// Takes waiting rows out of the search for violated ones. They can still be read.
    pub fn withdraw(&mut self, is_withdrawn: impl Fn(RowId) -> bool) {
        self.by_terms.retain(|_, id| !is_withdrawn(*id));
        self.waiting.retain(|&id| !is_withdrawn(id));
    }

    /// Gives the simplex up to `most` of the rows that the point violates most, and tells how many.
    pub fn activate_violated(
        &mut self,
        point: &Point,
        most: usize,
        simplex: &mut Simplex,
    ) -> usize {
        let mut violated = self.violated(point);
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (before, mut cuts, mut dense) =
            (self.active.len(), Vec::<RowId>::new(), Point::default());
        for (_, id) in violated {
            if self.active.len() == before + most {
                break;
            } else if self.is_cut(id) {
                if self.is_parallel(id, &cuts, &mut dense, point.len()) {
                    continue;
                }
                cuts.push(id);
            }
            self.activate(id, simplex);
        }
        if self.active.len() > before {
            self.waiting.retain(|&id| !self.entries[id].is_active);
        }
        self.active.len() - before
    }

    /// The waiting rows that the point violates, each with its efficacy. Stale cuts are deleted.
    fn violated(&mut self, point: &Point) -> Vec<(f64, RowId)> {
        let mut violated = Vec::new();
        self.waiting.retain(|&id| {
            let Entry { row, separator, idle, .. } = &mut self.entries[id];
            let efficacy = row.efficacy(point);
            self.work += row.terms.len() as u64 + 4;
            *idle = idle.saturating_add(1);
            if efficacy > if separator.is_some() { LEAST_EFFICACY } else { VIOLATED } {
                violated.push((efficacy, id));
            } else if separator.is_some() && *idle > PATIENCE {
                self.by_terms.remove(&hash_of(&std::mem::take(&mut row.terms)));
                self.spare.push(id);
                return false;
            }
            true
        });
        violated
    }

    fn is_parallel(
        &mut self,
        id: RowId,
        others: &[RowId],
        dense: &mut Point,
        columns: usize,
    ) -> bool {
        if dense.len() == 0 {
            dense.refill(std::iter::repeat_n(0.0, columns));
        }
        let row = &self.entries[id].row;
        row.entries().for_each(|(column, coefficient)| dense[column] = coefficient / row.norm);
        let is_parallel = others.iter().map(|&other| &self.entries[other].row).any(|other| {
            self.work += other.terms.len() as u64;
            other.activity(dense).abs() > PARALLEL * other.norm
        });
        row.terms.iter().for_each(|term| dense[term.column] = 0.0);
        is_parallel
    }

    fn activate(&mut self, id: RowId, simplex: &mut Simplex) {
        let Entry { row, is_active, idle, stay, .. } = &mut self.entries[id];
        let sides = if row.is_equation() {
            Bounds::new(row.sides.upper, row.sides.upper)
        } else {
            row.sides
        };
        simplex.add_row(row.entries(), sides);
        (*is_active, *idle, *stay) = (true, 0, stay.saturating_mul(2));
        self.active.push(id);
    }

    /// After a solve: notes the rows that were of no use, and drops them once there are enough.
    pub fn age(&mut self, simplex: &mut Simplex) {
        let mut overdue = 0;
        for (place, &id) in self.active.iter().enumerate() {
            let Entry { idle, stay, .. } = &mut self.entries[id];
            *idle = if simplex.is_binding(place) { 0 } else { idle.saturating_add(1) };
            overdue += usize::from(idle > stay);
        }
        if 8 * overdue > self.active.len() {
            self.deactivate(simplex, |entry| entry.idle > entry.stay);
        }
    }

    /// Sends the cuts that are not binding back to wait.
    pub fn deactivate_slack_cuts(&mut self, simplex: &mut Simplex) {
        self.deactivate(simplex, |entry| entry.separator.is_some());
    }

    fn deactivate(&mut self, simplex: &mut Simplex, is_due: impl Fn(&Entry) -> bool) {
        let mut is_kept = Vec::with_capacity(self.active.len());
        self.active.retain(|&id| {
            let entry = &mut self.entries[id];
            entry.is_active = simplex.is_binding(is_kept.len()) || !is_due(entry);
            is_kept.push(entry.is_active);
            if !entry.is_active {
                entry.idle = 0;
                self.waiting.push(id);
            }
            entry.is_active
        });
        if is_kept.contains(&false) {
            simplex.retain_rows(&is_kept);
        }
    }
}

/// The hash has no random seed, so that runs are reproducible.
fn hash_of(terms: &[Term]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(terms)
}
