//! `x ∈ set` for a constant set.

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use crate::engine::{Conflict, Learning, Lit, State, Store, StoredReason};
use crate::ranges::{Range, Ranges, complement, difference, intersection, offset, unscale};
use crate::views::{AnyView, BoolAsInt, Either, IntView, View};

/// Up to this many values, each gets a literal, so that holes propagate to the control and back.
const FEW_VALUES: u64 = 128;

/// Removes what is not in `set` from a view's domain, at the root.
pub fn restrict<L: Learning>(
    view: AnyView,
    set: impl Ranges,
    store: &mut Store<L>,
) -> Result<(), Conflict> {
    // The set is mapped to the variable first and complemented afterwards, so that ends that
    // saturate in the mapping do no harm.
    let mut gaps: Vec<Range> =
        complement(unscale(offset(set, -view.offset), view.factor())).collect();
    // Holes are cheapest to add in the order of the plain variable.
    if matches!(view.var(), Either::Left(var) if var.is_negated()) {
        gaps.reverse();
    }
    for gap in gaps {
        match view.var() {
            Either::Left(var) => store.exclude(var, gap)?,
            Either::Right(boolean @ BoolAsInt(_)) => {
                for value in [0, 1].into_iter().filter(|value| gap.values().contains(value)) {
                    boolean.remove(store, value, StoredReason::FACT)?;
                }
            }
        }
    }
    Ok(())
}

impl<L: Learning> Loader<'_, L> {
    pub fn member(&mut self, control: Control, x: AnyView, set: &[Range]) -> Result<(), Abort> {
        self.member_if(control.holds_if, x, set)?;
        if !self.is_false(control.fails_if) {
            self.member_if(
                control.fails_if,
                x,
                &complement(set.iter().copied()).collect::<Vec<_>>(),
            )?;
        }
        Ok(())
    }

    fn member_if(&mut self, control: Lit, x: AnyView, set: &[Range]) -> Result<(), Abort> {
        let (store, members) = (&mut self.engine.store, set.iter().copied());
        if store.is_true(control) {
            return Ok(restrict(x, members, store)?);
        }
        if set.len() > 1 && x.size(store) <= FEW_VALUES {
            let inside: Vec<i64> =
                intersection(x.ranges(store), members.clone()).values().collect();
            let outside: Vec<i64> = difference(x.ranges(store), members).values().collect();
            self.clause(
                inside.into_iter().map(|value| x.equal_to(value)).chain([(!control).into()]),
            )?;
            return outside
                .into_iter()
                .try_for_each(|value| self.imply(control, !x.equal_to(value)));
        }
        for gap in complement(members) {
            let below = if gap.min == i64::MIN { false.into() } else { x.at_most(gap.min - 1) };
            let above = if gap.max == i64::MAX { false.into() } else { x.at_least(gap.max + 1) };
            if gap.min == gap.max {
                self.imply(control, !x.equal_to(gap.min))?;
            } else {
                self.clause([(!control).into(), below, above])?;
            }
        }
        Ok(())
    }
}
