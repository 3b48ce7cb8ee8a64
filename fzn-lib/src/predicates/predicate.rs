//! The public handle to a row of the table.

use std::fmt;

use super::row::Row;
use super::table::TABLE;

/// A relation that constraints can state, such as `int_lin_le`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Predicate(pub(super) u16);

impl Predicate {
    /// Its FlatZinc name, without `_reif` or `_imp`.
    #[inline]
    pub fn name(&self) -> &'static str {
        self.row().name
    }

    /// A small and dense number for side tables. It may change from one release to the next.
    #[inline]
    pub fn index(&self) -> usize {
        usize::from(self.0)
    }

    #[inline]
    pub(crate) fn row(self) -> &'static Row {
        &TABLE[self.index()]
    }
}

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
