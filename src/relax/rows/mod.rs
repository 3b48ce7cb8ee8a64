//! The rows of each kind of constraint. One that has none here is left to propagation.

mod arithmetic;
mod builder;
mod counting;
mod encodings;
mod floats;
mod graph;
mod linear;
mod routing;
mod scheduling;
mod selection;

use std::sync::atomic::{AtomicBool, Ordering};

use self::builder::Builder;
use super::columns::{Columns, Meaning};
use super::pool::Pool;
use super::structure::Structures;
use crate::engine::{Learning, Store};
use crate::load::Encoding;
use crate::origin::Origin;
use crate::problem::{Affine, Constraint, Global, Goal, Kind, Problem, Task};
use crate::propagators::FloatConstraints;
use crate::simplex::Column;
use crate::views::Either;
use crate::views::float::FloatVar;

/// Writing an entry takes as long as visiting this many.
const WORK_PER_ENTRY: u64 = 150;

/// What the rows are made from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub problem: &'a Problem,
    pub encoding: &'a Encoding,
    pub floats: Option<&'a FloatConstraints>,
    /// How many entries the rows may have.
    pub room: usize,
    /// Whether to leave out the constraints that do not fit, rather than to give up.
    pub may_omit: bool,
    pub stop: &'a AtomicBool,
}

/// The rows need more room.
#[derive(Debug)]
pub struct TooLarge;

pub struct Model {
    pub columns: Columns,
    pub pool: Pool,
    pub structures: Structures,
    /// The column whose product with the sign is minimised.
    pub objective: Option<(Column, i64)>,
    pub fidelity: f64,
    pub work: u64,
}

pub fn linearise<L: Learning>(source: Source, store: &Store<L>) -> Result<Model, TooLarge> {
    let Source { problem, encoding, .. } = source;
    let mut builder = Builder::new(problem, encoding, store, source.room);
    // The atoms of an `inverse` share their columns, which has to be settled before others use them.
    let is_inverse =
        |constraint: &&Constraint| matches!(constraint.global(), Some(Global::Inverse { .. }));
    let constraints = || problem.constraints.iter();
    let mut faithful = 0;
    for constraint in
        constraints().filter(is_inverse).chain(constraints().filter(|each| !is_inverse(each)))
    {
        if source.stop.load(Ordering::Relaxed) || (builder.is_full && !source.may_omit) {
            return Err(TooLarge);
        }
        if problem.needs_justification {
            if !is_row_already(constraint) {
                faithful += usize::from(constraint.origin == Origin::Declaration);
                continue;
            }
            builder.restated = Some(constraint.origin);
        }
        let big_ms = builder.big_ms;
        let is_whole = builder.constraint(constraint).is_some();
        faithful += usize::from(is_whole && builder.big_ms == big_ms);
    }
    source.floats.into_iter().for_each(|floats| builder.floats(floats));
    if builder.is_full && !source.may_omit {
        return Err(TooLarge);
    }
    let objective = builder.objective();
    if !problem.needs_justification {
        builder.link_encodings();
    }
    Ok(Model {
        objective,
        fidelity: faithful as f64 / problem.constraints.len().max(1) as f64,
        work: WORK_PER_ENTRY * (builder.entries + problem.constraints.len()) as u64,
        columns: builder.columns,
        pool: builder.pool,
        structures: builder.structures,
    })
}

/// Only these have rows that a proof can justify.
fn is_row_already(constraint: &Constraint) -> bool {
    match &constraint.kind {
        _ if constraint.origin == Origin::Declaration => false,
        Kind::Linear(linear) => linear.allowed.is_interval() && linear.terms.len() > 1,
        kind => matches!(kind, Kind::Clause(_)),
    }
}

impl<L: Learning> Builder<'_, L> {
    fn objective(&mut self) -> Option<(Column, i64)> {
        let (var, meaning) = match self.problem.goal {
            Goal::Satisfy => return None,
            Goal::Minimize(ref objective) => match self.encoding.view(objective.value).var() {
                Either::Left(var) => (var, Meaning::Discrete(Either::Left(var.id().var()))),
                Either::Right(_) => return None,
            },
            Goal::MinimizeFloat { var, is_negated } => {
                let var = self.encoding.floats[var].as_var()?;
                let plain = FloatVar(var.0.id().var());
                (if is_negated { -var.0 } else { var.0 }, Meaning::Real(plain))
            }
        };
        Some((self.column(meaning), var.orient(1)))
    }

    /// Adds the rows of a constraint. Returns `Some` only if they are about as strong as the
    /// constraint, as do the methods for each kind.
    #[rustfmt::skip]
    fn constraint(&mut self, constraint: &Constraint) -> Option<()> {
        use Global as G;
        let global = match &constraint.kind {
            _ if !self.has_room(1) => return None,
            Kind::Clause(literals) => return self.clause(constraint.control, literals),
            Kind::Global(global) if global.is_over_floats() => {
                return matches!(**global, G::FloatSum { .. } | G::IntAsFloat { .. }).then_some(());
            }
            Kind::Global(global) => constraint.is_unconditional().then_some(global)?,
            kind => return self.linear(constraint.control, &*kind.as_linear()?),
        };
        match &**global {
            G::Maximum { operands, result } => self.maximum(operands, *result),
            G::Absolute { x, result } => self.absolute(*x, *result),
            G::Product { x, y, result } => self.product(*x, *y, *result),
            G::Quotient { x, y, result } => self.quotient(*x, y.as_constant()?, *result),

            G::Element { index, entries, result } => self.element(*index, entries, *result),
            G::ConstantElement { index, base, entries, result } => self.constant_element(*index, *base, entries, *result),
            G::MatrixElement { row, first_row, column, first_column, columns, entries, result } =>
                self.matrix_element([(*row, *first_row), (*column, *first_column)], *columns, entries, *result),
            G::IfThenElse { conditions, values, result } => self.if_then_else(conditions, values, *result),
            G::Table { items, cells } => self.table(items, cells),

            G::AllDifferent { items, exempt } => self.all_different(items, exempt),
            G::Inverse { forward, backward } => self.inverse(forward, backward),
            G::ValueCount { items, count } => self.value_count(items, *count),
            G::Count { items, value, sign, comparison, count } =>
                self.count(items, value.as_constant()?, *sign, *comparison, *count),
            G::Among { items, set, count } => self.among(items, set, *count),
            G::Cardinality { items, cover, counts, .. } => self.cardinality(items, cover, counts),
            G::BoundedCardinality { items, cover, lows, ups, .. } => self.bounded_cardinality(items, cover, lows, ups),
            G::SlidingSum { items, length, bounds } => self.sliding_sum(items, *length as usize, *bounds),
            G::BinPacking { loads, bins, weights } => self.bin_packing(loads, bins, weights),

            G::Circuit { successors } => self.tour(successors, false),
            G::Subcircuit { successors } => self.tour(successors, true),
            G::Rooted { graph, root, weights, limit } => self.rooted(graph, *root, weights, *limit),
            G::Connected { graph } => self.connected(graph),
            G::Acyclic { graph } => self.acyclic(graph),
            G::Cumulative { tasks, capacity } => self.resource(tasks, *capacity),
            G::Disjunctive { tasks, .. } => {
                let one = Affine::constant(1);
                self.resource(&Vec::from_iter(tasks.iter().map(|&task| Task { usage: one, ..task })), one)
            }
            G::NoOverlap { boxes, .. } => self.boxes(boxes),
            _ => None,
        }
    }
}
