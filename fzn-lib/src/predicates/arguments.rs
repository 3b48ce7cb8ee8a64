//! The arguments of a constraint, evaluated under an assignment.
//!
//! The types of arguments are checked on reading, and those of values before any constraint is
//! evaluated. So an accessor panics only if a definition disagrees with its own signature.

use std::cell::{RefCell, RefMut};
use std::ops::RangeInclusive;

use crate::{Constraint, Model, Term, Value};

/// A value of the right type for each variable, with sets in normal form.
pub(crate) struct Assignment<'a> {
    model: &'a Model,
    values: &'a [Value],
    scratch: RefCell<Vec<i64>>,
}

impl<'a> Assignment<'a> {
    pub fn new(model: &'a Model, values: &'a [Value]) -> Self {
        Self { model, values, scratch: RefCell::default() }
    }

    pub fn bool(&self, term: Term) -> bool {
        match (term, self.value(term)) {
            (Term::Bool(value), _) | (_, Some(&Value::Bool(value))) => value,
            _ => mistyped(),
        }
    }

    /// Booleans count as 0 and 1.
    fn int(&self, term: Term) -> i64 {
        match (term, self.value(term)) {
            (Term::Int(value), _) | (_, Some(&Value::Int(value))) => value,
            _ => i64::from(self.bool(term)),
        }
    }

    fn float(&self, term: Term) -> f64 {
        match (term, self.value(term)) {
            (Term::Float(value), _) | (_, Some(&Value::Float(value))) => value,
            _ => mistyped(),
        }
    }

    fn set(&self, term: Term) -> &'a [RangeInclusive<i64>] {
        match (term, self.value(term)) {
            (Term::Set(id), _) => self.model.set(id),
            (_, Some(Value::Set(set))) => set,
            _ => mistyped(),
        }
    }

    fn value(&self, term: Term) -> Option<&'a Value> {
        match term {
            Term::Var(id) => Some(&self.values[id.index()]),
            _ => None,
        }
    }
}

/// What a definition sees of its constraint. Positions count from 0.
pub(crate) struct Arguments<'a> {
    constraint: Constraint<'a>,
    assignment: &'a Assignment<'a>,
    /// Whether the solution says that the predicate holds. Only float comparisons read it, to
    /// decide the cases that lie within their tolerance.
    pub claim: bool,
}

impl<'a> Arguments<'a> {
    pub fn new(constraint: Constraint<'a>, assignment: &'a Assignment<'a>, claim: bool) -> Self {
        Self { constraint, assignment, claim }
    }

    pub fn bool(&self, position: usize) -> bool {
        self.assignment.bool(self.scalar(position))
    }

    /// An integer, or a Boolean as 0 or 1.
    pub fn int(&self, position: usize) -> i64 {
        self.assignment.int(self.scalar(position))
    }

    /// An integer in a type that holds the sum, product or quotient of any two.
    pub fn wide(&self, position: usize) -> i128 {
        i128::from(self.int(position))
    }

    pub fn is_constant(&self, position: usize) -> bool {
        !matches!(self.scalar(position), Term::Var(_))
    }

    pub fn float(&self, position: usize) -> f64 {
        self.assignment.float(self.scalar(position))
    }

    pub fn set(&self, position: usize) -> &'a [RangeInclusive<i64>] {
        self.assignment.set(self.scalar(position))
    }

    pub fn float_set(&self, position: usize) -> &'a [RangeInclusive<f64>] {
        match self.scalar(position) {
            Term::FloatSet(id) => self.assignment.model.float_set(id),
            _ => mistyped(),
        }
    }

    pub fn bools(&self, position: usize) -> Array<'a, impl Fn(Term) -> bool + Copy> {
        self.array(position, |term| self.assignment.bool(term))
    }

    /// Integers, or Booleans as 0 and 1.
    pub fn ints(&self, position: usize) -> Array<'a, impl Fn(Term) -> i64 + Copy> {
        self.array(position, |term| self.assignment.int(term))
    }

    pub fn floats(&self, position: usize) -> Array<'a, impl Fn(Term) -> f64 + Copy> {
        self.array(position, |term| self.assignment.float(term))
    }

    pub fn sets(
        &self,
        position: usize,
    ) -> Array<'a, impl Fn(Term) -> &'a [RangeInclusive<i64>] + Copy> {
        self.array(position, |term| self.assignment.set(term))
    }

    /// The intervals that an array of starts and an array of sizes describe.
    pub fn intervals(&self, starts: usize, sizes: usize) -> impl Iterator<Item = Interval> {
        let pairs = self.ints(starts).iter().zip(self.ints(sizes).iter());
        pairs.map(|(start, size)| Interval {
            start: start.into(),
            end: i128::from(start) + i128::from(size),
        })
    }

    /// An array of integers in ascending order. All calls share one buffer, so drop the result
    /// before the next.
    pub fn sorted_ints(&self, position: usize) -> RefMut<'a, Vec<i64>> {
        let mut sorted = self.assignment.scratch.borrow_mut();
        sorted.clear();
        sorted.extend(self.ints(position).iter());
        sorted.sort_unstable();
        sorted
    }

    fn scalar(&self, position: usize) -> Term {
        self.constraint.scalar(position).unwrap_or_else(|| mistyped())
    }

    fn array<F>(&self, position: usize, evaluate: F) -> Array<'a, F> {
        Array { terms: self.constraint.array(position).unwrap_or_else(|| mistyped()), evaluate }
    }
}

/// The extent of a task in time, or of a box along one axis. Intervals sort by start, then by end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Interval {
    pub start: i128,
    pub end: i128,
}

/// An array argument, evaluated element by element on demand.
#[derive(Clone, Copy)]
pub(crate) struct Array<'a, F> {
    terms: &'a [Term],
    evaluate: F,
}

impl<T, F: Fn(Term) -> T + Copy> Array<'_, F> {
    pub fn iter(self) -> impl ExactSizeIterator<Item = T> + DoubleEndedIterator + Clone {
        self.terms.iter().copied().map(self.evaluate)
    }

    /// The element at `index`, counting from 1 as FlatZinc does.
    pub fn at(self, index: i64) -> Option<T> {
        self.get(offset(index, 1)?)
    }

    /// The element at `position`, counting from 0.
    pub fn get(self, position: usize) -> Option<T> {
        self.terms.get(position).copied().map(self.evaluate)
    }

    /// The rows of a matrix with `width` columns, which is at least 1.
    pub fn rows(self, width: usize) -> impl Iterator<Item = Self> {
        self.terms.chunks(width).map(move |terms| Self { terms, ..self })
    }
}

impl<F: Fn(Term) -> i64 + Copy> Array<'_, F> {
    pub fn are_non_negative(self) -> bool {
        self.iter().all(|value| value >= 0)
    }
}

/// `index - base`, unless that is negative or overflows.
pub fn offset(index: i64, base: i64) -> Option<usize> {
    usize::try_from(index.checked_sub(base)?).ok()
}

#[cold]
fn mistyped() -> ! {
    unreachable!("a definition disagrees with its signature")
}
