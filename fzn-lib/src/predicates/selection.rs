//! Global constraints that pick one element of an array, by the indices of the MiniZinc model.

use super::Arguments;
use super::arguments::offset;

/// Over `(values, first index, index)`: the index is that of the first extreme value. `pick` is
/// the minimum or the maximum of two values.
pub fn extremum_index(a: &Arguments<'_>, pick: fn(i64, i64) -> i64) -> bool {
    let mut values = a.ints(0).iter();
    let extremum = values.clone().reduce(pick);
    values.position(|value| Some(value) == extremum) == offset(a.int(2), a.int(1))
}

/// Over `(index, array, first index, result)`.
pub fn element(a: &Arguments<'_>) -> bool {
    offset(a.int(0), a.int(2)).and_then(|position| a.ints(1).get(position)) == Some(a.int(3))
}

/// Over `(row, column, array, first row, first column, columns, result)`.
pub fn element2d(a: &Arguments<'_>) -> bool {
    let mut rows = a.ints(2).rows(a.int(5) as usize);
    let row = offset(a.int(0), a.int(3)).and_then(|position| rows.nth(position));
    row.and_then(|row| row.get(offset(a.int(1), a.int(4))?)) == Some(a.int(6))
}

/// Over `(conditions, values, result)`. Some condition has to hold.
pub fn if_then_else(a: &Arguments<'_>) -> bool {
    let first = a.bools(0).iter().position(|condition| condition);
    first.and_then(|position| a.ints(1).get(position)) == Some(a.int(2))
}
