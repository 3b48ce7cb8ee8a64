//! How far the arguments of a global constraint are from satisfying it.
//!
//! A measure sees plain numbers. The views that they come through are applied outside it.

mod circuit;
mod function;
mod graph;
mod histogram;
mod inverse;
mod layers;
mod maximum;
mod measure;
mod order;
mod overlap;
mod profile;
mod rows;

pub use circuit::Circuit;
pub use function::Function;
pub use graph::{Demand, Graph};
pub use histogram::{Histogram, Tally};
pub use inverse::Inverse;
pub use layers::{Edge, Layers};
pub use maximum::Maximum;
pub use measure::{Measure, Wish, place};
pub use order::Order;
pub use overlap::Overlap;
pub use profile::Profile;
pub use rows::Rows;
