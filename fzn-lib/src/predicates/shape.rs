//! Conditions on the lengths of array arguments. Positions count from 0.

use crate::Constraint;

pub fn length(constraint: Constraint<'_>, position: usize) -> usize {
    constraint.array(position).map_or(0, <[_]>::len)
}

pub fn same_length<const FIRST: usize, const SECOND: usize>(
    constraint: Constraint<'_>,
) -> Result<(), String> {
    equally_long(constraint, FIRST, SECOND)
}

pub fn equally_long(constraint: Constraint<'_>, first: usize, second: usize) -> Result<(), String> {
    let (first, second) = (length(constraint, first), length(constraint, second));
    if first != second {
        return Err(format!("needs arrays of equal length, not {first} and {second}"));
    }
    Ok(())
}

pub fn non_empty<const POSITION: usize>(constraint: Constraint<'_>) -> Result<(), String> {
    if length(constraint, POSITION) == 0 {
        return Err("needs an array that is not empty".into());
    }
    Ok(())
}

pub fn even_length<const POSITION: usize>(constraint: Constraint<'_>) -> Result<(), String> {
    match length(constraint, POSITION) {
        length if length.is_multiple_of(2) => Ok(()),
        length => Err(format!("needs an array of even length, not {length}")),
    }
}
