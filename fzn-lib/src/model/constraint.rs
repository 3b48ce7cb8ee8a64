//! Constraints and their arguments.

use std::fmt;

use super::{Argument, ConstraintRecord, Mode, Model, Origin, Strength, Term, VarId};
use crate::{Location, Predicate};

/// How a constraint is tied to a Boolean term, its control.
///
/// A connective that carries its result counts as reified: `bool_and(a, b, r)` is the predicate
/// `bool_and` over two arguments, with `Equivalent(r)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reification {
    /// The constraint holds.
    Plain,
    /// The constraint holds if and only if the control is true (`_reif`).
    Equivalent(Term),
    /// The constraint holds if the control is true (`_imp`).
    Implied(Term),
}

/// A constraint of a model. Its arguments have the types that its predicate declares.
///
/// It displays as FlatZinc, with long arrays cut short.
#[derive(Clone, Copy)]
pub struct Constraint<'m> {
    pub(crate) model: &'m Model,
    pub(crate) record: &'m ConstraintRecord,
}

impl Model {
    /// The constraints, in the order of the source.
    ///
    /// A declaration that puts a constant outside its own domain appears here as
    /// `bool_eq(false, true)`.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint<'_>> {
        self.constraints.iter().map(|record| Constraint { model: self, record })
    }
}

impl<'m> Constraint<'m> {
    /// The relation over the arguments.
    #[inline]
    pub fn predicate(&self) -> Predicate {
        self.record.predicate
    }

    /// The control, if there is one. It is not among the arguments.
    #[inline]
    pub fn reification(&self) -> Reification {
        let control = || match self.model.arguments[self.record.arguments.positions().end] {
            Argument::Scalar(term) => term,
            Argument::Array(_) => unreachable!("a control is checked to be a Boolean"),
        };
        match self.record.mode {
            Mode::Plain => Reification::Plain,
            Mode::Equivalent => Reification::Equivalent(control()),
            Mode::Implied => Reification::Implied(control()),
        }
    }

    /// The number of arguments, without the control.
    #[inline]
    pub fn arity(&self) -> usize {
        self.arguments().len()
    }

    /// The argument at `position`, from 0, unless it is an array or there is none.
    #[inline]
    pub fn scalar(&self, position: usize) -> Option<Term> {
        match *self.arguments().get(position)? {
            Argument::Scalar(term) => Some(term),
            Argument::Array(_) => None,
        }
    }

    /// The argument at `position`, from 0, if it is an array.
    #[inline]
    pub fn array(&self, position: usize) -> Option<&'m [Term]> {
        match *self.arguments().get(position)? {
            Argument::Array(span) => Some(self.model.array(span)),
            Argument::Scalar(_) => None,
        }
    }

    /// The strength of propagation that the constraint is annotated with.
    pub fn strength(&self) -> Option<Strength> {
        self.record.strength
    }

    /// Where the constraint is written.
    pub fn location(&self) -> Location {
        self.record.location
    }

    /// The name that the MiniZinc model gives to its expression or else to its constraint item.
    pub fn name(&self) -> Option<&'m str> {
        let origin = self.origin()?;
        origin.expression_name.as_deref().or(origin.constraint_name.as_deref())
    }

    /// Its `mzn_path`: the chain of MiniZinc expressions that the compiler flattened to make it.
    pub fn path(&self) -> Option<&'m str> {
        self.origin()?.path.as_deref()
    }

    /// The variable in its `defines_var`, if it also has a [path](Self::path).
    pub fn defined(&self) -> Option<VarId> {
        self.origin()?.defined
    }

    fn origin(&self) -> Option<&'m Origin> {
        self.model.origins.get(self.record.origin as usize)
    }

    #[inline]
    pub(crate) fn arguments(&self) -> &'m [Argument] {
        &self.model.arguments[self.record.arguments.positions()]
    }
}

impl fmt::Debug for Constraint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
