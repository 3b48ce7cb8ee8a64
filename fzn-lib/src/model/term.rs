//! The plain values that a model is made of.

use std::ops::RangeInclusive;

/// Identifies a variable of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub(crate) u32);

impl VarId {
    /// The position of the variable in its model: dense, from 0, in order of declaration.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Identifies a constant set of integers: see [`Model::set`](crate::Model::set).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(pub(crate) u32);

/// Identifies a constant set of floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FloatSetId(pub(crate) u32);

/// A constant or a variable. Parameters and aliases are already replaced by what they stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Term {
    /// A Boolean constant.
    Bool(bool),
    /// An integer constant.
    Int(i64),
    /// A float constant, which may be infinite but is never NaN.
    Float(f64),
    /// A constant set of integers.
    Set(SetId),
    /// A constant set of floats.
    FloatSet(FloatSetId),
    /// A variable of any type.
    Var(VarId),
}

/// What the solve item asks for. An objective is an integer, a float or a Boolean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// Any solution.
    Satisfy,
    /// A solution with the least value of the term.
    Minimize(Term),
    /// A solution with the greatest value of the term.
    Maximize(Term),
}

/// The value of a variable in a solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The value of a Boolean variable.
    Bool(bool),
    /// The value of an integer variable.
    Int(i64),
    /// The value of a float variable.
    Float(f64),
    /// The value of a set variable: the union of the ranges, which may come in any order.
    Set(Vec<RangeInclusive<i64>>),
}

/// An annotation of the solve item, or an argument of one.
///
/// The names of variables, parameters and arrays are resolved to terms and arrays of terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Annotation {
    /// A constant or a variable.
    Term(Term),
    /// A string, with its escapes decoded.
    String(String),
    /// An array, written out or named.
    Array(Vec<Annotation>),
    /// A call. An atom such as `first_fail` is a call without arguments.
    Call {
        /// What is called.
        name: String,
        /// The arguments, in order.
        arguments: Vec<Annotation>,
    },
}
