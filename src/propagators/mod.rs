//! Propagators: one algorithm a file, generic over its views and over learning.
//!
//! Each is written for the simplest form of its constraint. `load` derives the others.
//! A propagator with a `control` literal enforces `control → constraint`: a true control gives the
//! plain constraint, and two of them give a reified one.

mod arithmetic {
    pub mod maximum;
    pub mod power;
    pub mod times;
}
mod boolean {
    pub mod at_least;
    pub mod parity;
    pub mod parity_system;
}
mod distinct {
    pub mod bounds;
    pub mod channel;
    pub mod flow;
    pub mod intervals;
    pub mod value;
}
mod element {
    pub mod bound;
    pub mod domain;
}
mod extensional {
    pub mod compact_table;
    pub mod diagram;
    pub mod layered_graph;
}
mod float {
    pub mod constraints;
    pub mod curve;
    pub mod function;
    pub mod product;
    pub mod sum;
}
mod graph {
    pub mod acyclic;
    pub mod dominators;
    pub mod dual_ascent;
    pub mod network;
    pub mod reachable;
}
mod linear {
    pub mod equal;
    pub mod equation;
    mod excess;
    pub mod incremental_slack;
    pub mod less_equal;
    pub mod not_equal;
    pub mod precedences;
}
mod order {
    pub mod lex;
    pub mod sorted;
}
mod packing {
    pub mod no_overlap;
}
mod routing {
    pub mod circuit_prevent;
    pub mod circuit_scc;
    pub mod subtrees;
}
mod scheduling {
    pub mod agenda;
    pub mod disjunctive;
    pub mod joint_end;
    pub mod profile;
    pub mod task;
    pub mod theta_tree;
    pub mod time_table;
    pub mod time_table_edge_finding;
}
mod set {
    pub mod balance;
    pub mod complete_size;
    pub mod covered;
    pub mod disjoint;
    pub mod element;
    pub mod intersection;
    pub mod order;
    pub mod overlap;
    pub mod size;
    pub mod subset;
}
mod creep {
    pub mod difference;
    pub mod inequalities;
    pub mod periodic;
    pub mod refute;
}
mod checkpoint;
mod digraph;
#[cfg(test)]
pub mod harness;
mod limits;
#[cfg(test)]
pub mod tests;

pub use arithmetic::maximum::Maximum;
pub use arithmetic::power::Power;
pub use arithmetic::times::Times;
pub use boolean::at_least::AtLeast;
pub use boolean::parity::Parity;
pub use boolean::parity_system::ParitySystem;
pub use creep::difference::{Cycle, greatest_common_divisor};
pub use creep::inequalities::Inequalities;
pub use creep::refute::{refute_cycle, refute_difference_cycle};
pub use digraph::Digraph;
pub use distinct::bounds::DistinctBounds;
pub use distinct::channel::Channel;
pub use distinct::flow::Flow;
pub use distinct::intervals::DisjointIntervals;
pub use distinct::value::DistinctValues;
pub use element::bound::ElementAtMost;
pub use element::domain::ElementDomain;
pub use extensional::compact_table::CompactTable;
pub use extensional::diagram::Diagram;
pub use extensional::layered_graph::LayeredGraph;
pub use float::constraints::{Cut, FloatConstraints, NonlinearTerm, Row, Sense};
pub use float::curve::Curve;
pub use float::function::Function;
pub use float::product::Product;
pub use float::sum::FloatSum;
pub use graph::acyclic::Acyclic;
pub use graph::dual_ascent::DualAscent;
pub use graph::network::{Arc, Network};
pub use graph::reachable::Reachable;
pub use limits::{MOST_LEARNED_VALUES, SMALL_DOMAIN};
pub use linear::equal::Equal;
pub use linear::equation::SumEqual;
pub use linear::less_equal::SumAtMost;
pub use linear::not_equal::SumNotEqual;
pub use linear::precedences::{Precedence, Precedences};
pub use order::lex::Lex;
pub use order::sorted::SortedAtMost;
pub use packing::no_overlap::{Cuboid, Extent, NoOverlap};
pub use routing::circuit_prevent::CircuitPrevent;
pub use routing::circuit_scc::CircuitScc;
pub use scheduling::disjunctive::{Disjunctive, Rules};
pub use scheduling::joint_end::{JointEnd, Link, Predecessor};
pub use scheduling::task::Task;
pub use scheduling::time_table::TimeTable;
pub use scheduling::time_table_edge_finding::TimeTableEdgeFinding;
pub use set::complete_size::CompleteSize;
pub use set::covered::Covered;
pub use set::disjoint::AllDisjoint;
pub use set::element::ElementSubset;
pub use set::intersection::Intersection;
pub use set::order::SetOrder;
pub use set::overlap::Overlap;
pub use set::size::SizeAtMost;
pub use set::subset::Subset;
