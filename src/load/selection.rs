//! Choosing an entry of an array, by its value or by conditions.

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use crate::engine::{Learning, Lit};
use crate::problem::Comparison;
use crate::problem::Strength;
use crate::ranges::Range;
use crate::views::{AnyView, View};

/// An index into one dimension of an array.
pub struct Subscript {
    pub view: AnyView,
    pub base: i64,
    pub length: i64,
}

impl<L: Learning> Loader<'_, L> {
    /// The entries come row by row.
    pub fn element2d(
        &mut self,
        row: Subscript,
        column: Subscript,
        entries: &[AnyView],
        result: AnyView,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        let width = column.length;
        let row = self.position(row.view, row.base, row.length as usize)?;
        let column = self.position(column.view, column.base, width as usize)?;
        let index = if let Some(row) = self.fixed(row) {
            AnyView { offset: column.offset + row * width, ..column }
        } else if self.size(row) * self.size(column) > self.engine.tuning.most_paired_indices {
            // With this many pairs, one index for all cells would lose the holes of the row and the
            // column. So an element picks each row's entry, and a last one picks among those.
            let mut picked = Vec::new();
            for (choice, entries) in (0..).zip(entries.chunks(width as usize)) {
                if row.contains(&self.engine.store, choice)
                    && let Some(hull) = self.hull(entries.iter().copied())
                {
                    let entry = self.new_int(hull);
                    self.element(column, 0, entries, entry, strength)?;
                    picked.push(entry);
                } else {
                    picked.push(entries[0]);
                }
            }
            return self.element(row, 0, &picked, result, strength);
        } else {
            let index = self.new_int(Range::new(0, entries.len() as i64 - 1));
            let terms = [(width, row), (1, column), (-1, index)];
            self.linear(Control::ALWAYS, terms, Comparison::Equal, Some(Strength::Domain))?;
            index
        };
        self.element(index, 0, entries, result, strength)
    }

    /// The result is the value at the first true condition, and there is one.
    pub fn if_then_else(
        &mut self,
        conditions: &[Lit],
        values: &[AnyView],
        result: AnyView,
    ) -> Result<(), Abort> {
        let index = match *conditions {
            [condition, Lit::TRUE] => AnyView::of(!condition),
            _ => {
                let index = self.new_int(Range::new(0, conditions.len() as i64 - 1));
                for (place, &condition) in (0..).zip(conditions) {
                    self.imply(condition, index.at_most(place))?;
                    self.imply(index.equal_to(place), condition)?;
                }
                index
            }
        };
        self.element(index, 0, values, result, None)
    }

    /// `index`, counted from `base`, is the first place of the greatest value. `views` is not empty.
    pub fn arg_max(&mut self, views: &[AnyView], base: i64, index: AnyView) -> Result<(), Abort> {
        let index = self.position(index, base, views.len())?;
        let hull = self.hull(views.iter().copied()).unwrap_or(Range::single(0));
        let greatest = self.new_int(hull);
        self.maximum(views, greatest)?;
        for (place, &view) in (0..).zip(views) {
            let falls_short =
                self.indicator(Control::exactly_if, [(1, view), (-1, greatest)], Comparison::Less)?;
            self.imply(!falls_short, index.at_most(place))?;
            self.imply(index.equal_to(place), !falls_short)?;
        }
        Ok(())
    }
}
