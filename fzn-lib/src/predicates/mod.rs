//! The predicates that a model may use: their signatures and their definitions.
//!
//! A new predicate is one row of [`table::TABLE`] and one function in the file of its family.

mod arguments;
mod boolean;
mod contract;
mod counting;
mod distinct;
mod element;
mod extensional;
pub(crate) mod float;
mod graph;
mod integer;
mod order;
mod packing;
mod routing;
mod scheduling;
mod selection;
mod set;
mod set_channel;
mod set_family;
mod shape;
mod spelling;
mod table;

use std::fmt;

pub(crate) use arguments::{Arguments, Assignment};
pub(crate) use spelling::Spelling;

use crate::Constraint;
use crate::types::Parameter;

/// A relation that constraints can state, such as `int_lin_le`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Predicate(u16);

impl Predicate {
    /// Its FlatZinc name, without `_reif` or `_imp`.
    #[inline]
    pub fn name(&self) -> &'static str {
        self.row().name
    }

    /// A small and dense number for side tables. It may change from one release to the next.
    #[inline]
    pub fn index(&self) -> usize {
        usize::from(self.0)
    }

    #[inline]
    pub(crate) fn row(self) -> &'static Row {
        &table::TABLE[self.index()]
    }
}

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Whether the predicate holds for these arguments, which fit its parameters and its shape.
type Definition = fn(&Arguments<'_>) -> bool;

/// Checks what types cannot say, such as that two arrays are equally long. The error completes a
/// sentence that starts with the predicate's name.
type Shape = fn(Constraint<'_>) -> Result<(), String>;

/// All that is known about one predicate.
pub(crate) struct Row {
    name: &'static str,
    form: Form,
    /// Without the control.
    pub parameters: &'static [Parameter],
    pub shape: Option<Shape>,
    pub definition: Definition,
}

/// The ways in which a predicate may be called.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// By its name alone.
    Plain,
    /// Also with `_reif` or `_imp` and a control.
    Relation,
    /// Always with a control: its name alone means `_reif`.
    Connective,
    /// As a connective or as a relation: the number of arguments tells which.
    ConnectiveOrRelation,
}

impl Row {
    const fn new(
        form: Form,
        name: &'static str,
        parameters: &'static [Parameter],
        definition: Definition,
    ) -> Self {
        Self { name, form, parameters, shape: None, definition }
    }

    const fn shaped(self, shape: Shape) -> Self {
        Self { shape: Some(shape), ..self }
    }
}
