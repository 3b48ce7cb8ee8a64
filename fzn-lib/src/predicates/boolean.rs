//! Connectives over arrays of Booleans.

use super::Arguments;

pub fn all(a: &Arguments<'_>) -> bool {
    a.bools(0).iter().all(|value| value)
}

pub fn any(a: &Arguments<'_>) -> bool {
    a.bools(0).iter().any(|value| value)
}

pub fn odd(a: &Arguments<'_>) -> bool {
    a.bools(0).iter().fold(false, |odd, value| odd != value)
}

/// One of the first array is true, or one of the second is false.
pub fn clause(a: &Arguments<'_>) -> bool {
    a.bools(0).iter().any(|value| value) || a.bools(1).iter().any(|value| !value)
}
