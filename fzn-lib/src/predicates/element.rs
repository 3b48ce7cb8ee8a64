//! `array[index] = result` over `(index, array, result)`. An index outside the array is false.

use super::{Arguments, float};

/// For integers and for Booleans.
pub fn int(a: &Arguments<'_>) -> bool {
    a.ints(1).at(a.int(0)) == Some(a.int(2))
}

pub fn float(a: &Arguments<'_>) -> bool {
    a.floats(1).at(a.int(0)).is_some_and(|element| float::close(element, a.float(2)))
}

pub fn set(a: &Arguments<'_>) -> bool {
    a.sets(1).at(a.int(0)) == Some(a.set(2))
}
