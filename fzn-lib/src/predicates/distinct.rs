//! Global constraints on which values differ.

use super::Arguments;

pub fn all_different(a: &Arguments<'_>) -> bool {
    a.sorted_ints(0).is_sorted_by(|left, right| left < right)
}
