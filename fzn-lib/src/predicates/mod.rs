//! The predicates that a model may use: their signatures and their definitions.
//!
//! A new predicate is one row of [`table::TABLE`] and one function in the file of its family.
//! Where a function is documented as "over `(a, b)`", those are the constraint's arguments in
//! order.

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
mod predicate;
mod routing;
mod row;
mod scheduling;
mod selection;
mod set;
mod set_channel;
mod set_family;
mod shape;
mod spelling;
mod table;

pub(crate) use arguments::{Arguments, Assignment};
pub use predicate::Predicate;
pub(crate) use spelling::Spelling;
