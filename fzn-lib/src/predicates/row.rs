//! One row of the table of predicates.

use super::Arguments;
use crate::Constraint;
use crate::types::Parameter;

/// Whether the predicate holds for these arguments, which fit its parameters and its shape.
type Definition = fn(&Arguments<'_>) -> bool;

/// Checks what types cannot say, such as that two arrays are equally long. The error completes a
/// sentence that starts with the predicate's name.
type Shape = fn(Constraint<'_>) -> Result<(), String>;

/// All that is known about one predicate.
pub(crate) struct Row {
    pub(super) name: &'static str,
    pub(super) form: Form,
    /// Without the control.
    pub parameters: &'static [Parameter],
    pub shape: Option<Shape>,
    pub definition: Definition,
}

/// The ways in which a predicate may be called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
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
    pub(super) const fn new(
        form: Form,
        name: &'static str,
        parameters: &'static [Parameter],
        definition: Definition,
    ) -> Self {
        Self { name, form, parameters, shape: None, definition }
    }

    pub(super) const fn shaped(self, shape: Shape) -> Self {
        Self { shape: Some(shape), ..self }
    }
}
