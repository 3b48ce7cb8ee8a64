//! One way to walk through the arguments of any constraint or annotation.
//!
//! Listing variables, substituting for them and comparing constraints all rest on it, so a new kind
//! of constraint has to say nothing but what its fields are.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::domain::Domain;
use super::variable::{Affine, FloatArgument, FloatVar, Literal, SetArgument, SetVar, VariableRef};
use crate::ranges::Range;

/// A part of a constraint that has no parts of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// An integer or a Boolean.
    Int(Affine),
    Set(SetVar),
    Float(FloatVar),
    /// A number, a flag, the length of a list, or the bits of a float.
    Data(i64),
}

/// A place that holds a variable which presolve may replace.
pub enum SlotMut<'a> {
    Int(&'a mut Affine),
    Literal(&'a mut Literal),
    Set(&'a mut SetVar),
}

pub trait Argument {
    /// Calls `visit` on all its variables and data. Two values of one type with equal slots are equal.
    fn visit(&self, visit: &mut dyn FnMut(Slot));

    /// Like `visit`, but may skip data, of which there can be a great deal.
    fn visit_variables(&self, visit: &mut dyn FnMut(Slot)) {
        self.visit(visit);
    }

    fn visit_mut(&mut self, _visit: &mut dyn FnMut(SlotMut)) {}
}

/// Implements [`Argument`] for a struct, or for an enum with named fields, given its fields.
macro_rules! arguments {
    ($type:ty { $($pattern:pat => [$($field:ident),*]),* $(,)? }) => {
        impl $crate::problem::argument::Argument for $type {
            fn visit(&self, visit: &mut dyn FnMut($crate::problem::argument::Slot)) {
                match self { $($pattern => { $($field.visit(visit);)* })* }
            }

            fn visit_variables(&self, visit: &mut dyn FnMut($crate::problem::argument::Slot)) {
                match self { $($pattern => { $($field.visit_variables(visit);)* })* }
            }

            fn visit_mut(&mut self, visit: &mut dyn FnMut($crate::problem::argument::SlotMut)) {
                match self { $($pattern => { $($field.visit_mut(visit);)* })* }
            }
        }
    };
}
pub(super) use arguments;

/// Implements [`Argument`] for constants that convert to `i64` with `as`.
macro_rules! data {
    ($($type:ty),*) => {$(
        impl $crate::problem::argument::Argument for $type {
            fn visit(&self, visit: &mut dyn FnMut($crate::problem::argument::Slot)) {
                visit($crate::problem::argument::Slot::Data(*self as i64));
            }
        }
    )*};
}
pub(super) use data;

data!(i64, usize, bool);

impl Argument for f64 {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        visit(Slot::Data(self.to_bits().cast_signed()));
    }
}

impl Argument for RangeInclusive<f64> {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        [*self.start(), *self.end()].visit(visit);
    }
}

arguments!(Range { Range { min, max } => [min, max] });

impl Argument for Domain {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        self.as_slice().visit(visit);
    }
}

impl Argument for Affine {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        visit(Slot::Int(*self));
    }

    fn visit_mut(&mut self, visit: &mut dyn FnMut(SlotMut)) {
        visit(SlotMut::Int(self));
    }
}

impl Argument for Literal {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        visit(Slot::Int((*self).into()));
    }

    fn visit_mut(&mut self, visit: &mut dyn FnMut(SlotMut)) {
        visit(SlotMut::Literal(self));
    }
}

impl Argument for SetVar {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        visit(Slot::Set(*self));
    }

    fn visit_mut(&mut self, visit: &mut dyn FnMut(SlotMut)) {
        visit(SlotMut::Set(self));
    }
}

impl Argument for FloatVar {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        visit(Slot::Float(*self));
    }
}

arguments!(SetArgument { Self::Variable(set) => [set], Self::Constant(members) => [members] });
arguments!(FloatArgument { Self::Variable(var) => [var], Self::Constant(value) => [value] });
arguments!(VariableRef { Self::Int(view) => [view], Self::Set(set) => [set], Self::Float(var) => [var] });

impl<T: Argument> Argument for [T] {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        visit(Slot::Data(self.len() as i64));
        self.iter().for_each(|item| item.visit(visit));
    }

    fn visit_variables(&self, visit: &mut dyn FnMut(Slot)) {
        self.iter().for_each(|item| item.visit_variables(visit));
    }

    fn visit_mut(&mut self, visit: &mut dyn FnMut(SlotMut)) {
        self.iter_mut().for_each(|item| item.visit_mut(visit));
    }
}

impl<T: Argument> Argument for Option<T> {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        self.as_slice().visit(visit);
    }

    fn visit_mut(&mut self, visit: &mut dyn FnMut(SlotMut)) {
        self.as_mut_slice().visit_mut(visit);
    }
}

/// Constants that many constraints share, such as the rows of a table.
impl<T: Argument> Argument for Arc<[T]> {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        self[..].visit(visit);
    }

    fn visit_variables(&self, _: &mut dyn FnMut(Slot)) {}
}

impl<T: Argument> Argument for Vec<T> {
    fn visit(&self, visit: &mut dyn FnMut(Slot)) {
        self[..].visit(visit);
    }

    fn visit_variables(&self, visit: &mut dyn FnMut(Slot)) {
        self[..].visit_variables(visit);
    }

    fn visit_mut(&mut self, visit: &mut dyn FnMut(SlotMut)) {
        self[..].visit_mut(visit);
    }
}
