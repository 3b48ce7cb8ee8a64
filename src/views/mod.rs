//! Views: injective maps on values that stand between a propagator and a variable.
//!
//! A view translates four things: what is read, the atoms that are written or given as reasons,
//! the atom that an explanation is asked for, and events. Views compose, and cost nothing once
//! inlined.
//!
//! Two views are a flipped bit and have no type of their own, so one array can mix signs: `-x` on
//! an [`IntVar`], and Boolean negation, `!b` on a [`Lit`](crate::engine::Lit).
//!
//! The code that builds an [`IntView`] must keep its values within
//! [`LIMIT`](crate::engine::LIMIT). The values passed to its methods may be any `i64`.

mod any;
mod boolean;
mod constant;
mod either;
pub mod float;
mod form;
mod indicator;
mod minus;
mod number;
mod offset;
mod scale;
pub mod set;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod theorems;
mod variable;
mod variable_view;
mod view;
mod wide;

pub use any::{Affine, AnyVar, AnyView};
pub use boolean::BoolAsInt;
pub use constant::Constant;
pub use either::Either;
pub use form::{AffineForm, Summand};
pub use indicator::Indicator;
pub use minus::Minus;
pub use number::Number;
pub use offset::Offset;
pub use scale::Scale;
pub use variable_view::VariableView;
pub use view::{IntView, View, Views};
pub use wide::Wide;
