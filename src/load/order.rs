//! Orders on sequences.

use super::abort::Abort;
use super::loader::Loader;
use crate::engine::{Learning, Lit};
use crate::problem::Comparison;
use crate::propagators::{Lex, SortedAtMost};
use crate::ranges::Range;
use crate::views::{AnyView, BoolAsInt, IntView, View};

impl<L: Learning> Loader<'_, L> {
    /// A proper prefix comes before the longer sequence.
    pub fn lex(
        &mut self,
        left: &[AnyView],
        right: &[AnyView],
        is_strict: bool,
    ) -> Result<(), Abort> {
        let is_strict = left.len() > right.len() || (left.len() == right.len() && is_strict);
        // A place that holds one view on both sides decides nothing.
        let views = left.iter().zip(right).filter(|(x, y)| x != y).flat_map(|(&x, &y)| [x, y]);
        match self.as_booleans(views.clone()) {
            Some(lits) => {
                self.lex_of_pairs(&lits.into_iter().map(BoolAsInt).collect::<Vec<_>>(), is_strict)
            }
            None => {
                let views = self.all_shifted(views)?;
                self.lex_of_pairs(&views, is_strict);
            }
        }
        Ok(())
    }

    fn lex_of_pairs(&mut self, views: &[impl IntView], is_strict: bool) {
        let lex = Lex::new(views.as_chunks().0.into(), is_strict, &mut self.engine.store);
        self.engine.post(lex);
    }

    fn increasing(&mut self, views: &[AnyView]) -> Result<(), Abort> {
        views
            .windows(2)
            .try_for_each(|pair| self.compare([(1, pair[0]), (-1, pair[1])], Comparison::LessEqual))
    }

    /// Each value of `order` occurs only after the one before it has.
    pub fn value_precede_chain(&mut self, order: &[i64], views: &[AnyView]) -> Result<(), Abort> {
        for pair in order.windows(2) {
            let mut has_occurred = Lit::FALSE;
            for view in views {
                self.imply(view.equal_to(pair[1]), has_occurred)?;
                let occurs = self.lit(view.equal_to(pair[0]));
                has_occurred = self.any([has_occurred, occurs])?;
            }
        }
        Ok(())
    }

    /// No view exceeds the greatest before it, or 0, by more than one.
    pub fn seq_precede_chain(&mut self, views: &[AnyView]) -> Result<(), Abort> {
        let mut greatest = AnyView::constant(0);
        for (length, &view) in (1..).zip(views) {
            self.compare(
                [(1, view), (-1, greatest), (-1, AnyView::constant(1))],
                Comparison::LessEqual,
            )?;
            let next = self.new_int(Range::new(0, length));
            self.maximum(&[greatest, view], next)?;
            self.compare(
                [(1, next), (-1, greatest), (-1, AnyView::constant(1))],
                Comparison::LessEqual,
            )?;
            greatest = next;
        }
        Ok(())
    }

    /// `sorted` holds the `items` in ascending order.
    pub fn sort(&mut self, items: &[AnyView], sorted: &[AnyView]) -> Result<(), Abort> {
        self.increasing(sorted)?;
        // The outer ranks as linear constraints, through which cycles can be refuted.
        if let [least, .., greatest] | [least @ greatest] = *sorted {
            items.iter().try_for_each(|&item| self.increasing(&[least, item, greatest]))?;
        }
        let mirrored =
            |views: &[AnyView]| views.iter().rev().map(|&view| -view).collect::<Vec<_>>();
        for (items, ranks) in
            [(items.to_vec(), sorted.to_vec()), (mirrored(items), mirrored(sorted))]
        {
            let (items, ranks) = (self.all_shifted(items)?, self.all_shifted(ranks)?);
            self.engine.post(SortedAtMost::new(&items, ranks));
        }
        Ok(())
    }
}
