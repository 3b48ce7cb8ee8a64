//! The problem as plain data: what `lower` makes, presolve rewrites, and `load` turns into an engine.
//!
//! It is made once for a run and shared by all threads. Solutions and shared nogoods are stated in
//! its terms, so that workers need not have the same encoding.

mod advice;
mod argument;
mod atom;
mod boxes;
mod constraint;
mod display;
mod domain;
mod global;
mod linear;
mod solution;
mod variable;
mod whole;

pub use advice::{
    Advice, Branch, Command, FloatSource, Hint, Reconstruction, RestartPolicy, Source, ValueChoice,
    ValueSelector, VariableChoice,
};
pub use argument::{Argument, Slot, SlotMut};
pub use atom::Atom;
pub use boxes::CrossSection;
pub use constraint::{Constraint, Control, Kind, Strength};
pub use domain::{Domain, HUGE};
pub use global::{
    Automaton, Comparison, Cuboid, Curve, Ends, Extent, Global, Graph, Indexed, Rounding, Task,
};
pub use linear::{Linear, Span, Term};
pub use solution::Solution;
pub use variable::{
    Affine, FloatArgument, FloatVar, Literal, Literals, SetArgument, SetVar, Var, VariableRef,
};
pub use whole::{Goal, Objective, Problem};
