//! Set views, and the expressions that propagators read and write them with.
//!
//! A view has two sides, each a set that only grows: its known members, and its known non-members.
//! A complement swaps the sides, and so a double complement is no operation at all.

mod any;
mod booleans;
mod complement;
mod constant;
mod diagram;
mod elements;
mod singleton;
mod tally;
mod up_from;
mod variable;
mod view;

pub use any::AnySet;
pub use booleans::BoolsAsSet;
pub use complement::Complement;
pub use constant::ConstantSet;
pub use diagram::DiagramSet;
pub use elements::Elements;
pub use singleton::Singleton;
pub use tally::Tally;
pub use up_from::UpFrom;
pub use variable::{RunSet, SetVariable, WordSet};
pub use view::{Counted, Known, SetView, Side};
