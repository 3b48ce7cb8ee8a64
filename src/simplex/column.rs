//! The variables of a linear program, and their bounds.

use crate::table::key;

key! {
    /// A variable of a linear program.
    #[derive(PartialOrd, Ord)]
    pub struct Column
}

/// Either may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

impl Bounds {
    pub const NONE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    pub fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// How far `value` lies outside. It is negative within.
    #[inline]
    pub fn violation(self, value: f64) -> f64 {
        let (below, above) = (self.lower - value, value - self.upper);
        if below > above { below } else { above }
    }

    /// For a positive factor.
    pub fn times(self, factor: f64) -> Self {
        Self::new(self.lower * factor, self.upper * factor)
    }
}
