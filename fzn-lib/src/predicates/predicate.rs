//! The public handle to a row of the table. The table gives it its name.

/// A relation that constraints can state, such as `int_lin_le`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Predicate(pub(super) u16);

impl Predicate {
    /// A small and dense number for side tables. It may change from one release to the next.
    #[inline]
    pub fn index(&self) -> usize {
        usize::from(self.0)
    }
}
