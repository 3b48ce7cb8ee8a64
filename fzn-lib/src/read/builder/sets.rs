//! Set literals, whose type shows only once all their bounds are read.

use std::ops::RangeInclusive;

use super::{Builder, Scalar};
use crate::{FloatSetId, SetId, ranges};

/// A numeric literal. `infinity` is a float, but does not make its set one of floats.
#[derive(Clone, Copy)]
pub enum Number {
    Int(i64),
    Float(f64),
}

impl Number {
    fn as_int_bound(self) -> Option<i64> {
        match self {
            Self::Int(value) => Some(value),
            Self::Float(f64::NEG_INFINITY) => Some(i64::MIN),
            Self::Float(f64::INFINITY) => Some(i64::MAX),
            Self::Float(_) => None,
        }
    }

    fn as_float(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

impl From<Number> for Scalar {
    fn from(number: Number) -> Self {
        match number {
            Number::Int(value) => Self::int(value),
            Number::Float(value) => Self::float(value),
        }
    }
}

/// The ranges of a set as they are written. One value serves any number of sets in turn.
#[derive(Default)]
pub struct SetLiteral {
    written: Vec<RangeInclusive<Number>>,
    ints: Vec<RangeInclusive<i64>>,
    floats: Vec<RangeInclusive<f64>>,
}

impl SetLiteral {
    pub fn clear(&mut self) {
        self.written.clear();
    }

    pub fn push(&mut self, range: RangeInclusive<Number>) {
        self.written.push(range);
    }

    /// In normal form, unless a bound is a finite float.
    pub fn as_ints(&mut self) -> Option<&[RangeInclusive<i64>]> {
        self.ints.clear();
        for range in &self.written {
            self.ints.push(range.start().as_int_bound()?..=range.end().as_int_bound()?);
        }
        ranges::normalize(&mut self.ints);
        Some(&self.ints)
    }

    fn as_floats(&mut self) -> &[RangeInclusive<f64>] {
        self.floats.clear();
        let written = self.written.iter();
        self.floats.extend(written.map(|range| range.start().as_float()..=range.end().as_float()));
        ranges::normalize(&mut self.floats);
        &self.floats
    }
}

impl Builder {
    /// A set of integers if it can be one, and otherwise a set of floats.
    pub fn set(&mut self, literal: &mut SetLiteral) -> Scalar {
        match self.int_set(literal) {
            Some(id) => Scalar::set(id),
            None => Scalar::float_set(self.float_set(literal)),
        }
    }

    pub fn int_set(&mut self, literal: &mut SetLiteral) -> Option<SetId> {
        Some(SetId(self.model.sets.intern(literal.as_ints()?)))
    }

    pub fn float_set(&mut self, literal: &mut SetLiteral) -> FloatSetId {
        FloatSetId(self.model.float_sets.intern(literal.as_floats()))
    }
}
