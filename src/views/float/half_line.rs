//! Intervals with one end.

use maryada::{Interval, IntervalOps};

pub fn at_least(bound: f64) -> Interval {
    Interval::new(bound, f64::INFINITY)
}

pub fn at_most(bound: f64) -> Interval {
    Interval::new(f64::NEG_INFINITY, bound)
}
