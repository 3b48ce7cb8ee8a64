//! Variables and their domains.

use std::fmt;
use std::ops::RangeInclusive;

use super::{DomainId, Model, VarId, VariableRecord, arena};
use crate::Location;

/// The values that a variable may take, narrowed by the domains of its aliases and of the arrays
/// that hold it. Ranges are non-empty and ascending, with a gap between any two; a list of them
/// may be empty.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Domain<'m> {
    /// False or true.
    Bool,
    /// An integer in one of the ranges. `var int` has `i64::MIN..=i64::MAX`.
    Int(&'m [RangeInclusive<i64>]),
    /// A float in one of the ranges. `var float` has one range with infinite bounds.
    Float(&'m [RangeInclusive<f64>]),
    /// Any subset of the union of the ranges.
    Set(&'m [RangeInclusive<i64>]),
}

/// A variable of a model. Aliases and variables that are declared with a value are not among them.
#[derive(Clone, Copy)]
pub struct Variable<'m> {
    model: &'m Model,
    id: VarId,
    record: &'m VariableRecord,
}

impl Model {
    /// The variables, in the order of their identifiers.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Variable<'_>> {
        (0..arena::compact(self.variables.len())).map(|index| self.variable(VarId(index)))
    }

    /// The variable that `id` identifies.
    #[inline]
    pub fn variable(&self, id: VarId) -> Variable<'_> {
        Variable { model: self, id, record: &self.variables[id.index()] }
    }
}

impl<'m> Variable<'m> {
    /// The identifier by which a [`Term`](crate::Term) refers to this variable.
    #[inline]
    pub fn id(&self) -> VarId {
        self.id
    }

    /// The name that it was declared with.
    pub fn name(&self) -> &'m str {
        self.model.name(self.record.name)
    }

    /// Its type and the values that it may take.
    #[inline]
    pub fn domain(&self) -> Domain<'m> {
        match self.record.domain {
            DomainId::Bool => Domain::Bool,
            DomainId::Int(set) => Domain::Int(self.model.set(set)),
            DomainId::Float(set) => Domain::Float(self.model.float_set(set)),
            DomainId::Set(set) => Domain::Set(self.model.set(set)),
        }
    }

    /// Where it is declared.
    pub fn location(&self) -> Location {
        self.record.location
    }
}

impl fmt::Debug for Variable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.name(), self.domain())
    }
}
