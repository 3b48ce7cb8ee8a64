//! The constraints that presolve keeps whole. Their encoding is the loader's choice.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::argument::{arguments, data};
use super::domain::Domain;
use super::variable::{Affine, FloatArgument, Literal, SetArgument};
use crate::ranges::Range;

/// Declares [`Global`], and derives the walk through its arguments.
macro_rules! globals {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* $(,)? }),* $(,)?) => {
        #[derive(Clone, Debug)]
        pub enum Global {
            $($(#[$doc])* $name { $($field: $type),* }),*
        }

        arguments!(Global { $(Self::$name { $($field),* } => [$($field),*]),* });

        impl Global {
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$name { .. } => stringify!($name)),*
                }
            }
        }
    };
}

globals! {
    /// `Σ terms ∈ allowed`, with numbers too large for a [`Linear`](super::Linear).
    WideSum { terms: Vec<Weighted>, allowed: Domain },
    /// `x ∈ set`, where one of the two is not modest.
    WideMember { x: Affine, set: Domain },
    /// An odd number of the literals are true.
    Parity { literals: Vec<Literal> },

    Maximum { operands: Vec<Affine>, result: Affine },
    Absolute { x: Affine, result: Affine },
    Product { x: Affine, y: Affine, result: Affine },
    /// Rounded towards 0.
    Quotient { x: Affine, y: Affine, result: Affine },
    /// With the sign of `x`.
    Remainder { x: Affine, y: Affine, result: Affine },
    Power { x: Affine, y: Affine, result: Affine },

    Element { index: Affine, entries: Indexed<Affine>, result: Affine },
    ConstantElement { index: Affine, base: i64, entries: Arc<[i64]>, result: Affine },
    /// The entries come row by row.
    MatrixElement {
        row: Affine, first_row: i64, column: Affine, first_column: i64, columns: i64,
        entries: Vec<Affine>, result: Affine,
    },
    /// The result is the value at the first true condition.
    IfThenElse { conditions: Vec<Literal>, values: Vec<Affine>, result: Affine },
    /// The index is the first place of the greatest value.
    ArgMax { items: Indexed<Affine>, index: Affine },

    /// No two items take one value, unless that is exempt.
    AllDifferent { items: Vec<Affine>, exempt: Domain },
    Inverse { forward: Indexed<Affine>, backward: Indexed<Affine> },
    /// The items take `count` different values.
    ValueCount { items: Vec<Affine>, count: Affine },
    /// Compares `sign · (occurrences of value - count)` with 0.
    Count { items: Vec<Affine>, value: Affine, sign: i64, comparison: Comparison, count: Affine },
    Among { items: Vec<Affine>, set: Domain, count: Affine },
    Cardinality { items: Vec<Affine>, cover: Arc<[i64]>, counts: Vec<Affine>, is_closed: bool },
    BoundedCardinality {
        items: Vec<Affine>, cover: Arc<[i64]>, lows: Arc<[i64]>, ups: Arc<[i64]>, is_closed: bool,
    },
    SlidingSum { items: Vec<Affine>, length: i64, bounds: Range },

    /// The cells come row by row.
    Table { items: Vec<Affine>, cells: Arc<[i64]> },
    Regular { items: Vec<Affine>, automaton: Automaton, cost: Option<Affine> },
    /// Each edge leads from a node to one of the next level. Node 1 is the root, and 0 accepts.
    Diagram { items: Vec<Affine>, from: Arc<[i64]>, labels: Arc<[Domain]>, to: Arc<[i64]> },

    /// In the strict form, a task that takes no time may not lie within another. One that is
    /// implied by other constraints only adds strength to them.
    Disjunctive { tasks: Vec<Task>, is_strict: bool, is_implied: bool },
    Cumulative { tasks: Vec<Task>, capacity: Affine },
    NoOverlap { boxes: Vec<Cuboid>, is_strict: bool },
    BinPacking { loads: Indexed<Affine>, bins: Vec<Affine>, weights: Arc<[i64]> },
    Circuit { successors: Indexed<Affine> },
    Subcircuit { successors: Indexed<Affine> },

    /// The root is a chosen node, numbered from 1. Chosen edges and nodes lead from it to each chosen
    /// node. With a limit, the chosen edges weigh no more than that.
    Rooted { graph: Graph, root: Affine, weights: Arc<[i64]>, limit: Option<Affine> },
    /// Some node is chosen, and chosen edges connect all chosen nodes. Edges are undirected.
    Connected { graph: Graph },
    /// The chosen edges form no directed cycle.
    Acyclic { graph: Graph },

    Lex { left: Vec<Affine>, right: Vec<Affine>, is_strict: bool },
    ValuePrecedeChain { order: Arc<[i64]>, items: Vec<Affine> },
    SequentialPrecedeChain { items: Vec<Affine> },
    Sort { items: Vec<Affine>, sorted: Vec<Affine> },

    SetMember { x: Affine, set: SetArgument },
    SetEqual { x: SetArgument, y: SetArgument },
    Subset { x: SetArgument, y: SetArgument },
    SetOrder { x: SetArgument, y: SetArgument, is_strict: bool },
    SetSize { set: SetArgument, size: Affine },
    Intersection { sets: Vec<SetArgument>, result: SetArgument },
    Union { sets: Vec<SetArgument>, result: SetArgument },
    Difference { x: SetArgument, y: SetArgument, result: SetArgument },
    SymmetricDifference { x: SetArgument, y: SetArgument, result: SetArgument },
    /// The index counts from 1.
    SetElement { index: Affine, entries: Vec<SetArgument>, result: SetArgument },
    LeastMember { set: SetArgument, result: Affine },
    GreatestMember { set: SetArgument, result: Affine },
    AllDisjoint { sets: Vec<SetArgument> },
    Partition { sets: Vec<SetArgument>, whole: SetArgument },
    AtMostOneCommon { sets: Vec<SetArgument> },
    AllDifferentSets { sets: Vec<SetArgument> },
    IntSetChannel { ints: Indexed<Affine>, sets: Indexed<SetArgument> },
    InverseSets { forward: Indexed<SetArgument>, backward: Indexed<SetArgument> },
    SetAsBooleans { set: SetArgument, booleans: Indexed<Literal> },
    Image { items: Indexed<Affine>, indices: SetArgument, values: SetArgument },
    Preimage { items: Indexed<Affine>, indices: SetArgument, values: SetArgument },
    SameValues { left: Vec<Affine>, right: Vec<Affine> },
    SetWeight { values: Arc<[i64]>, weights: Arc<[i64]>, set: SetArgument, total: Affine },
    LexSets { left: Vec<SetArgument>, right: Vec<SetArgument>, is_strict: bool },
    MemberPrecede { first: i64, second: i64, sets: Vec<SetArgument> },

    /// `Σ weights · items` compared with `right`.
    FloatSum {
        weights: Vec<f64>, items: Vec<FloatArgument>, comparison: Comparison, right: FloatArgument,
    },
    FloatMember { x: FloatArgument, ranges: Vec<RangeInclusive<f64>> },
    FloatPlus { x: FloatArgument, y: FloatArgument, result: FloatArgument },
    FloatProduct { x: FloatArgument, y: FloatArgument, result: FloatArgument },
    FloatQuotient { x: FloatArgument, y: FloatArgument, result: FloatArgument },
    FloatPower { x: FloatArgument, y: FloatArgument, result: FloatArgument },
    FloatExtremum { operands: Vec<FloatArgument>, is_minimum: bool, result: FloatArgument },
    FloatAbsolute { x: FloatArgument, result: FloatArgument },
    /// The index counts from 1.
    FloatElement { index: Affine, entries: Vec<FloatArgument>, result: FloatArgument },
    IntAsFloat { x: Affine, result: FloatArgument },
    Round { rounding: Rounding, x: FloatArgument, result: Affine },
    Curve { curve: Curve, x: FloatArgument, result: FloatArgument },
}

impl Global {
    /// The integer that it defines as a function of its other arguments, if there is one.
    pub fn result_mut(&mut self) -> Option<&mut Affine> {
        match self {
            Self::Maximum { result, .. }
            | Self::Absolute { result, .. }
            | Self::Product { result, .. }
            | Self::Quotient { result, .. }
            | Self::Remainder { result, .. }
            | Self::Power { result, .. }
            | Self::Element { result, .. }
            | Self::ConstantElement { result, .. }
            | Self::MatrixElement { result, .. }
            | Self::IfThenElse { result, .. }
            | Self::LeastMember { result, .. }
            | Self::GreatestMember { result, .. }
            | Self::ArgMax { index: result, .. }
            | Self::ValueCount { count: result, .. }
            | Self::Among { count: result, .. }
            | Self::Count { comparison: Comparison::Equal, count: result, .. }
            | Self::SetSize { size: result, .. } => Some(result),
            _ => None,
        }
    }

    /// The tasks of a `disjunctive` or a `cumulative`. Other constraints have none.
    pub fn tasks(&self) -> &[Task] {
        match self {
            Self::Disjunctive { tasks, .. } | Self::Cumulative { tasks, .. } => tasks,
            _ => &[],
        }
    }

    /// The capacity of a `disjunctive` or a `cumulative`.
    pub fn capacity(&self) -> Option<Affine> {
        match *self {
            Self::Disjunctive { .. } => Some(Affine::constant(1)),
            Self::Cumulative { capacity, .. } => Some(capacity),
            _ => None,
        }
    }

    pub fn tasks_mut(&mut self) -> &mut [Task] {
        match self {
            Self::Disjunctive { tasks, .. } | Self::Cumulative { tasks, .. } => tasks,
            _ => &mut [],
        }
    }

    /// Whether it takes floats, even if all are constants.
    pub fn is_over_floats(&self) -> bool {
        matches!(
            self,
            Self::FloatSum { .. }
                | Self::FloatMember { .. }
                | Self::FloatPlus { .. }
                | Self::FloatProduct { .. }
                | Self::FloatQuotient { .. }
                | Self::FloatPower { .. }
                | Self::FloatExtremum { .. }
                | Self::FloatAbsolute { .. }
                | Self::FloatElement { .. }
                | Self::IntAsFloat { .. }
                | Self::Round { .. }
                | Self::Curve { .. }
        )
    }
}

/// How a left side relates to a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessEqual,
    Equal,
    NotEqual,
}

impl Comparison {
    /// The integers that relate to 0 in this way.
    pub fn with_zero(self) -> Domain {
        match self {
            Self::Less => Domain::at_most(-1),
            Self::LessEqual => Domain::at_most(0),
            Self::Equal => Domain::single(0),
            Self::NotEqual => Domain::single(0).complement(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Up,
    /// Halves go away from 0.
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Curve {
    Exp, Ln, Log2, Log10, Sqrt,
    Sin, Cos, Tan, Asin, Acos, Atan,
    Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
}

data!(Comparison, Rounding, Curve);

#[derive(Clone, Copy, Debug)]
pub struct Weighted {
    pub weight: i64,
    pub view: Affine,
}

arguments!(Weighted { Self { weight, view } => [weight, view] });

/// An array whose first index is `base`.
#[derive(Clone, Debug)]
pub struct Indexed<T> {
    pub items: Vec<T>,
    pub base: i64,
}

impl<T> Indexed<T> {
    pub fn map<U>(&self, map: impl FnMut(&T) -> U) -> Indexed<U> {
        Indexed { items: self.items.iter().map(map).collect(), base: self.base }
    }

    pub fn get(&self, index: i64) -> Option<&T> {
        self.items.get(usize::try_from(index.checked_sub(self.base)?).ok()?)
    }

    /// Each item with its index.
    pub fn entries(&self) -> impl Iterator<Item = (&T, i64)> {
        self.items.iter().zip(self.base..)
    }

    pub fn indices(&self) -> Range {
        Range::new(self.base, self.base.saturating_add(self.items.len() as i64 - 1))
    }
}

arguments!(Indexed<Affine> { Self { items, base } => [items, base] });
arguments!(Indexed<Literal> { Self { items, base } => [items, base] });
arguments!(Indexed<SetArgument> { Self { items, base } => [items, base] });

#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub is_present: Literal,
    pub start: Affine,
    pub duration: Affine,
    pub usage: Affine,
}

arguments!(Task { Self { is_present, start, duration, usage } => [is_present, start, duration, usage] });

#[derive(Clone, Debug)]
pub struct Cuboid {
    pub is_present: Literal,
    /// The boxes of one object may overlap.
    pub object: i64,
    /// All boxes of a constraint have equally many, and at least one.
    pub extents: Vec<Extent>,
}

arguments!(Cuboid { Self { is_present, object, extents } => [is_present, object, extents] });

/// A box along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub origin: Affine,
    pub size: Affine,
}

arguments!(Extent { Self { origin, size } => [origin, size] });

/// A graph with a literal for each node and each edge, which is true if that is chosen.
#[derive(Clone, Debug)]
pub struct Graph {
    pub nodes: Vec<Literal>,
    pub edges: Vec<Literal>,
    pub ends: Arc<[Ends]>,
}

arguments!(Graph { Self { nodes, edges, ends } => [nodes, edges, ends] });

/// The places of an edge's nodes.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    pub from: usize,
    pub to: usize,
}

arguments!(Ends { Self { from, to } => [from, to] });

/// States count from 1, and state 0 rejects.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub symbols: Range,
    /// For each state and then each symbol, the next states, and the cost if there are any costs.
    pub next: Arc<[Domain]>,
    pub costs: Arc<[i64]>,
    pub start: i64,
    pub accepting: Domain,
}

arguments!(Automaton {
    Self { symbols, next, costs, start, accepting } => [symbols, next, costs, start, accepting]
});
