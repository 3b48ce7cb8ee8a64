//! Cuts: inequalities that all solutions satisfy and the point does not. They rest on the root
//! bounds, so they hold at every node.

mod aggregation;
mod base;
mod completion;
mod connectivity;
mod context;
mod cover;
mod cycle;
mod gomory;
mod rounding;
mod subtour;
mod zero_half;

pub use context::Context;

/// A way to find cuts.
pub struct Separator {
    pub name: &'static str,
    pub run: fn(&mut Context),
    /// Whether its cuts are rows of the problem, which are only too many to list.
    pub is_for_every_node: bool,
}

const fn at_root(name: &'static str, run: fn(&mut Context)) -> Separator {
    Separator { name, run, is_for_every_node: false }
}

pub const SEPARATORS: [Separator; 8] = [
    Separator { name: "subtour", run: subtour::separate, is_for_every_node: true },
    Separator { name: "connectivity", run: connectivity::separate, is_for_every_node: true },
    Separator { name: "cycle", run: cycle::separate, is_for_every_node: true },
    at_root("completion", completion::separate),
    at_root("cover", cover::separate),
    at_root("rounding", aggregation::separate),
    at_root("zero-half", zero_half::separate),
    at_root("Gomory", gomory::separate),
];
