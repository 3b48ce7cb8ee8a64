//! The one table from FlatZinc predicates to the problem's kinds of constraint.
//!
//! A relation's `_reif` and `_imp` forms need no rows: they differ only in their control.

use std::ops::{Neg, Not};
use std::sync::Arc;

use super::arguments::{Arguments, Lowered, Lowering, constant};
use crate::api::Error;
use crate::problem::Comparison::{self, Equal, Less, LessEqual, NotEqual};
use crate::problem::Global as G;
use crate::problem::{
    Affine, Automaton, Command, Cuboid, Curve, Domain, Ends, Extent, FloatArgument, FloatSource,
    Graph, Indexed, Kind, Linear, Literal, Literals, Rounding, Source, Task,
};
use crate::ranges::Range;

#[rustfmt::skip]
pub fn lowering(predicate: &str) -> Option<Lowering> {
    Some(match predicate {
        // Linear constraints
        "int_eq" | "bool_eq" | "bool2int" => |a| compare(a, [1, -1], Equal),
        "int_ne" | "bool_ne" | "bool_not" | "bool_xor" => |a| compare(a, [1, -1], NotEqual),
        "int_le" | "bool_le" => |a| compare(a, [1, -1], LessEqual),
        "int_lt" | "bool_lt" => |a| compare(a, [1, -1], Less),
        "int_ge" => |a| compare(a, [-1, 1], LessEqual),
        "int_gt" => |a| compare(a, [-1, 1], Less),
        "int_plus" => |a| compare(a, [1, 1, -1], Equal),
        "int_lin_eq" | "bool_lin_eq" => |a| linear(a, Equal),
        "int_lin_ne" => |a| linear(a, NotEqual),
        "int_lin_le" | "bool_lin_le" => |a| linear(a, LessEqual),
        "vantage_all_equal" => |a| chain(a, a.list(0)?, Equal),
        "vantage_increasing" => |a| chain(a, a.list(0)?, if a.get(1)? { Less } else { LessEqual }),
        "vantage_decreasing" =>
            |a| chain(a, minus(a.list(0)?), if a.get(1)? { Less } else { LessEqual }),
        "vantage_knapsack" => knapsack,
        "set_in" => member,

        // Booleans
        "bool_or" => |a| a.is(Kind::Clause(Literals::from_slice(&[a.get(0)?, a.get(1)?]))),
        "bool_and" =>
            |a| a.is_not(Kind::Clause(not(Literals::from_slice(&[a.get(0)?, a.get(1)?])))),
        "array_bool_or" => |a| a.is(Kind::Clause(a.list(0)?)),
        "array_bool_and" => |a| a.is_not(Kind::Clause(not(a.list(0)?))),
        "bool_clause" => |a| {
            let mut literals: Literals = a.list(0)?;
            literals.extend(not(a.list(1)?));
            a.is(Kind::Clause(literals))
        },
        "array_bool_xor" => |a| a.is(G::Parity { literals: a.list(0)? }),

        // Arithmetic
        "int_max" => |a| a.is(G::Maximum { operands: vec![a.get(0)?, a.get(1)?], result: a.get(2)? }),
        "int_min" => |a| minimum(a, vec![a.get(0)?, a.get(1)?], a.get(2)?),
        "array_int_maximum" => |a| a.is(G::Maximum { operands: a.list(1)?, result: a.get(0)? }),
        "array_int_minimum" => |a| minimum(a, a.list(1)?, a.get(0)?),
        "int_abs" => |a| a.is(G::Absolute { x: a.get(0)?, result: a.get(1)? }),
        "int_times" => |a| a.is(G::Product { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "int_div" => |a| a.is(G::Quotient { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "int_mod" => |a| a.is(G::Remainder { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "int_pow" | "int_pow_fixed" =>
            |a| a.is(G::Power { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),

        // Selection
        "array_var_int_element" | "array_int_element" | "array_bool_element"
            | "array_var_bool_element" => |a| element(a, 1, a.get(2)?),
        "vantage_element" => |a| element(a, a.get(2)?, a.get(3)?),
        "vantage_element2d" => |a| a.is(G::MatrixElement {
            row: a.get(0)?, column: a.get(1)?, entries: a.list(2)?, first_row: a.get(3)?,
            first_column: a.get(4)?, columns: a.get(5)?, result: a.get(6)?,
        }),
        "vantage_if_then_else" =>
            |a| a.is(G::IfThenElse { conditions: a.list(0)?, values: a.list(1)?, result: a.get(2)? }),
        "vantage_arg_max" => |a| a.is(G::ArgMax { items: a.indexed(0)?, index: a.get(2)? }),
        "vantage_arg_min" => |a| {
            let items = Indexed { items: minus(a.list(0)?), base: a.get(1)? };
            a.is(G::ArgMax { items, index: a.get(2)? })
        },

        // Distinctness and counting
        "fzn_all_different_int" =>
            |a| a.is(G::AllDifferent { items: a.list(0)?, exempt: Domain::default() }),
        "vantage_all_different_except" =>
            |a| a.is(G::AllDifferent { items: a.list(0)?, exempt: a.get(1)? }),
        "vantage_inverse" => |a| a.is(G::Inverse { forward: a.indexed(0)?, backward: a.indexed(2)? }),
        "vantage_nvalue" => |a| a.is(G::ValueCount { items: a.list(1)?, count: a.get(0)? }),
        "vantage_count_eq" => |a| count(a, 1, Equal, a.get(2)?),
        "vantage_count_ne" => |a| count(a, 1, NotEqual, a.get(2)?),
        "vantage_count_at_most" => |a| count(a, 1, LessEqual, a.get(2)?),
        "vantage_count_at_least" => |a| count(a, -1, LessEqual, a.get(2)?),
        "vantage_member" => |a| count(a, -1, LessEqual, Affine::constant(1)),
        "vantage_among" => |a| a.is(G::Among { items: a.list(1)?, set: a.get(2)?, count: a.get(0)? }),
        "vantage_global_cardinality" => |a| a.is(G::Cardinality {
            items: a.list(0)?, cover: a.numbers(1)?, counts: a.list(2)?, is_closed: a.get(3)?,
        }),
        "vantage_global_cardinality_low_up" => |a| a.is(G::BoundedCardinality {
            items: a.list(0)?, cover: a.numbers(1)?, lows: a.numbers(2)?, ups: a.numbers(3)?,
            is_closed: a.get(4)?,
        }),
        "vantage_sliding_sum" => |a| a.is(G::SlidingSum {
            items: a.list(3)?, length: a.get(2)?, bounds: Range::new(a.get(0)?, a.get(1)?),
        }),

        // Tables, automata and diagrams
        "vantage_table" => |a| a.is(G::Table { items: a.list(0)?, cells: a.numbers(1)? }),
        "vantage_regular" | "vantage_regular_nfa" => |a| regular(a, Arc::default(), None),
        "vantage_cost_regular" => |a| regular(a, a.numbers(7)?, Some(a.get(8)?)),
        "vantage_mdd" => |a| a.is(G::Diagram {
            items: a.list(0)?, from: a.numbers(3)?, labels: a.constant_sets(4)?, to: a.numbers(5)?,
        }),

        // Scheduling, packing and routing
        "vantage_disjunctive" =>
            |a| a.is(G::Disjunctive { tasks: tasks(a, None)?, is_strict: a.get(3)?, is_implied: false }),
        "vantage_cumulative" =>
            |a| a.is(G::Cumulative { tasks: tasks(a, Some(a.list(3)?))?, capacity: a.get(4)? }),
        "vantage_diffn" => rectangles,
        "vantage_boxes" => boxes,
        "vantage_bin_packing_load" =>
            |a| a.is(G::BinPacking { loads: a.indexed(0)?, bins: a.list(2)?, weights: a.numbers(3)? }),
        "vantage_circuit" => |a| a.is(G::Circuit { successors: a.indexed(0)? }),
        "vantage_subcircuit" => |a| a.is(G::Subcircuit { successors: a.indexed(0)? }),

        // Graphs
        "vantage_rooted" => |a| {
            let root = a.get(4)?;
            subgraph(a, |graph| G::Rooted { graph, root, weights: Arc::default(), limit: None })
        },
        "vantage_rooted_within" => |a| {
            let (root, weights, limit) = (a.get(4)?, a.numbers(5)?, Some(a.get(6)?));
            subgraph(a, |graph| G::Rooted { graph, root, weights, limit })
        },
        "vantage_connected" => |a| subgraph(a, |graph| G::Connected { graph }),
        "vantage_acyclic" => |a| subgraph(a, |graph| G::Acyclic { graph }),

        // Order
        "vantage_lex_less" => |a| a.is(G::Lex { left: a.list(0)?, right: a.list(1)?, is_strict: true }),
        "vantage_lex_lesseq" =>
            |a| a.is(G::Lex { left: a.list(0)?, right: a.list(1)?, is_strict: false }),
        "vantage_value_precede_chain" =>
            |a| a.is(G::ValuePrecedeChain { order: a.numbers(0)?, items: a.list(1)? }),
        "vantage_seq_precede_chain" => |a| a.is(G::SequentialPrecedeChain { items: a.list(0)? }),
        "vantage_sort" => |a| a.is(G::Sort { items: a.list(0)?, sorted: a.list(1)? }),

        // Relations between sets
        "set_eq" | "vantage_set_eq" => |a| a.is(G::SetEqual { x: a.get(0)?, y: a.get(1)? }),
        "set_ne" => |a| a.is_not(G::SetEqual { x: a.get(0)?, y: a.get(1)? }),
        "set_subset" => |a| a.is(G::Subset { x: a.get(0)?, y: a.get(1)? }),
        "set_superset" => |a| a.is(G::Subset { x: a.get(1)?, y: a.get(0)? }),
        "set_le" => |a| a.is(G::SetOrder { x: a.get(0)?, y: a.get(1)?, is_strict: false }),
        "set_lt" => |a| a.is(G::SetOrder { x: a.get(0)?, y: a.get(1)?, is_strict: true }),

        // Operations on sets
        "set_card" => |a| a.is(G::SetSize { set: a.get(0)?, size: a.get(1)? }),
        "set_intersect" =>
            |a| a.is(G::Intersection { sets: vec![a.get(0)?, a.get(1)?], result: a.get(2)? }),
        "set_union" => |a| a.is(G::Union { sets: vec![a.get(0)?, a.get(1)?], result: a.get(2)? }),
        "set_diff" => |a| a.is(G::Difference { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "set_symdiff" =>
            |a| a.is(G::SymmetricDifference { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "vantage_set_intersect" => |a| a.is(G::Intersection { sets: a.list(0)?, result: a.get(1)? }),
        "vantage_set_union" => |a| a.is(G::Union { sets: a.list(0)?, result: a.get(1)? }),
        "array_var_set_element" | "array_set_element" =>
            |a| a.is(G::SetElement { index: a.get(0)?, entries: a.list(1)?, result: a.get(2)? }),
        "vantage_set_min" => |a| a.is(G::LeastMember { set: a.get(0)?, result: a.get(1)? }),
        "vantage_set_max" => |a| a.is(G::GreatestMember { set: a.get(0)?, result: a.get(1)? }),

        // Global constraints on sets
        "vantage_all_disjoint" => |a| a.is(G::AllDisjoint { sets: a.list(0)? }),
        "vantage_partition_set" => |a| a.is(G::Partition { sets: a.list(0)?, whole: a.get(1)? }),
        "vantage_at_most1" => |a| a.is(G::AtMostOneCommon { sets: a.list(0)? }),
        "vantage_all_different_set" => |a| a.is(G::AllDifferentSets { sets: a.list(0)? }),
        "vantage_int_set_channel" =>
            |a| a.is(G::IntSetChannel { ints: a.indexed(0)?, sets: a.indexed(2)? }),
        "vantage_inverse_set" =>
            |a| a.is(G::InverseSets { forward: a.indexed(0)?, backward: a.indexed(2)? }),
        "vantage_link_set_to_booleans" =>
            |a| a.is(G::SetAsBooleans { set: a.get(0)?, booleans: a.indexed(1)? }),
        "vantage_range" =>
            |a| a.is(G::Image { items: a.indexed(0)?, indices: a.get(2)?, values: a.get(3)? }),
        "vantage_roots" =>
            |a| a.is(G::Preimage { items: a.indexed(0)?, indices: a.get(2)?, values: a.get(3)? }),
        "vantage_same" => |a| a.is(G::SameValues { left: a.list(0)?, right: a.list(1)? }),
        "vantage_sum_set" => |a| a.is(G::SetWeight {
            values: a.numbers(0)?, weights: a.numbers(1)?, set: a.get(2)?, total: a.get(3)?,
        }),
        "vantage_lex_less_set" =>
            |a| a.is(G::LexSets { left: a.list(0)?, right: a.list(1)?, is_strict: true }),
        "vantage_lex_lesseq_set" =>
            |a| a.is(G::LexSets { left: a.list(0)?, right: a.list(1)?, is_strict: false }),
        "vantage_value_precede_set" =>
            |a| a.is(G::MemberPrecede { first: a.get(0)?, second: a.get(1)?, sets: a.list(2)? }),

        // Comparisons of floats
        "float_eq" => |a| compare_floats(a, Equal),
        "float_ne" => |a| compare_floats(a, NotEqual),
        "float_le" => |a| compare_floats(a, LessEqual),
        "float_lt" => |a| compare_floats(a, Less),
        "float_lin_eq" => |a| sum_floats(a, Equal),
        "float_lin_ne" => |a| sum_floats(a, NotEqual),
        "float_lin_le" => |a| sum_floats(a, LessEqual),
        "float_lin_lt" => |a| sum_floats(a, Less),
        "float_in" | "float_dom" | "float_set_in" =>
            |a| a.is(G::FloatMember { x: a.get(0)?, ranges: a.float_ranges(1)? }),

        // Arithmetic on floats
        "float_plus" => |a| a.is(G::FloatPlus { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "float_times" => |a| a.is(G::FloatProduct { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "float_div" => |a| a.is(G::FloatQuotient { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "float_pow" => |a| a.is(G::FloatPower { x: a.get(0)?, y: a.get(1)?, result: a.get(2)? }),
        "float_max" => |a| a.is(G::FloatExtremum {
            operands: vec![a.get(0)?, a.get(1)?], is_minimum: false, result: a.get(2)?,
        }),
        "float_min" => |a| a.is(G::FloatExtremum {
            operands: vec![a.get(0)?, a.get(1)?], is_minimum: true, result: a.get(2)?,
        }),
        "array_float_maximum" =>
            |a| a.is(G::FloatExtremum { operands: a.list(1)?, is_minimum: false, result: a.get(0)? }),
        "array_float_minimum" =>
            |a| a.is(G::FloatExtremum { operands: a.list(1)?, is_minimum: true, result: a.get(0)? }),
        "float_abs" => |a| a.is(G::FloatAbsolute { x: a.get(0)?, result: a.get(1)? }),
        "array_var_float_element" | "array_float_element" =>
            |a| a.is(G::FloatElement { index: a.get(0)?, entries: a.list(1)?, result: a.get(2)? }),
        "int2float" => |a| a.is(G::IntAsFloat { x: a.get(0)?, result: a.get(1)? }),
        "float_floor" => |a| round(a, Rounding::Down),
        "float_ceil" => |a| round(a, Rounding::Up),
        "float_round" => |a| round(a, Rounding::Nearest),

        // Curves
        "float_exp" => |a| curve(a, Curve::Exp),
        "float_ln" => |a| curve(a, Curve::Ln),
        "float_log2" => |a| curve(a, Curve::Log2),
        "float_log10" => |a| curve(a, Curve::Log10),
        "float_sqrt" => |a| curve(a, Curve::Sqrt),
        "float_sin" => |a| curve(a, Curve::Sin),
        "float_cos" => |a| curve(a, Curve::Cos),
        "float_tan" => |a| curve(a, Curve::Tan),
        "float_asin" => |a| curve(a, Curve::Asin),
        "float_acos" => |a| curve(a, Curve::Acos),
        "float_atan" => |a| curve(a, Curve::Atan),
        "float_sinh" => |a| curve(a, Curve::Sinh),
        "float_cosh" => |a| curve(a, Curve::Cosh),
        "float_tanh" => |a| curve(a, Curve::Tanh),
        "float_asinh" => |a| curve(a, Curve::Asinh),
        "float_acosh" => |a| curve(a, Curve::Acosh),
        "float_atanh" => |a| curve(a, Curve::Atanh),

        // Steering the search
        "vantage_assume" => |a| a.is(Kind::Clause(Literals::from_slice(&[a.get(0)?]))),
        "fzn_on_restart_status" => |a| assign(a.get(0)?, Source::Status),
        "fzn_on_restart_sol_int" | "fzn_on_restart_sol_bool" =>
            |a| assign(a.get(1)?, Source::Solution(a.get(0)?)),
        "fzn_on_restart_last_val_int" | "fzn_on_restart_last_val_bool" =>
            |a| assign(a.get(1)?, Source::LastValue(a.get(0)?)),
        "fzn_on_restart_uniform_int" =>
            |a| assign(a.get(2)?, Source::Uniform(Range::new(a.get(0)?, a.get(1)?))),
        "fzn_on_restart_sol_float" => |a| assign_float(a.get(1)?, FloatSource::Solution(a.get(0)?)),
        "fzn_on_restart_last_val_float" => |a| assign_float(a.get(1)?, FloatSource::LastValue(a.get(0)?)),
        "fzn_on_restart_uniform_float" => |a| assign_float(a.get(2)?, FloatSource::Uniform(a.get(0)?, a.get(1)?)),
        "fzn_on_restart_complete" => |a| Ok(Lowered::Command(Command::Complete(a.get(0)?))),

        _ => return None,
    })
}

type Outcome = Result<Lowered, Error>;

/// Compares the weighted sum of the arguments with 0.
fn compare<const N: usize>(a: &Arguments, weights: [i64; N], comparison: Comparison) -> Outcome {
    let views = (0..N).filter_map(|position| a.constraint.scalar(position));
    a.is(a.sum(weights.into_iter().zip(views.map(|term| a.summand(term))), comparison.with_zero()))
}

/// The arguments are the weights, the terms and the right side.
fn linear(a: &Arguments, comparison: Comparison) -> Outcome {
    let weights = a.array(0)?.iter().filter_map(|&weight| constant(weight));
    let terms = weights
        .zip(a.array(1)?.iter().copied())
        .chain(a.constraint.scalar(2).map(|right| (-1, right)));
    a.is(a.sum(terms.map(|(weight, term)| (weight, a.summand(term))), comparison.with_zero()))
}

/// Compares each item with the next.
fn chain(a: &Arguments, items: Vec<Affine>, comparison: Comparison) -> Outcome {
    let link =
        |pair: &[Affine]| a.sum([(1, pair[0]), (-1, pair[1])].into_iter(), comparison.with_zero());
    Ok(Lowered::Many(items.windows(2).map(link).collect()))
}

/// Two weighted sums of amounts, with none of the amounts or the totals negative.
fn knapsack(a: &Arguments) -> Outcome {
    let (amounts, totals): (Vec<Affine>, [Affine; 2]) = (a.list(2)?, [a.get(3)?, a.get(4)?]);
    let non_negative = |&view| a.sum([(1, view)].into_iter(), Domain::at_least(0));
    let mut kinds: Vec<Kind> = amounts.iter().chain(&totals).map(non_negative).collect();
    for (weights, total) in [a.numbers(0)?, a.numbers(1)?].iter().zip(totals) {
        let terms = weights.iter().copied().zip(amounts.iter().copied()).chain([(-1, total)]);
        kinds.push(a.sum(terms, Domain::single(0)));
    }
    Ok(Lowered::Many(kinds))
}

fn member(a: &Arguments) -> Outcome {
    let x: Affine = a.get(0)?;
    if a.is_variable(1) {
        return a.is(G::SetMember { x, set: a.get(1)? });
    }
    let set: Domain = a.get(1)?;
    match Linear::new([(1, x)], &set) {
        Some(linear) if set.is_modest() && !a.names.has_huge([x].into_iter()) => {
            a.is(Kind::Linear(linear))
        }
        _ => a.is(G::WideMember { x, set }),
    }
}

fn minimum(a: &Arguments, operands: Vec<Affine>, result: Affine) -> Outcome {
    a.is(G::Maximum { operands: minus(operands), result: -result })
}

fn element(a: &Arguments, base: i64, result: Affine) -> Outcome {
    let is_small = |&term| constant(term).is_some_and(|value| Domain::single(value).is_bounded());
    match a.array(1)?.iter().all(is_small) {
        true => a.is(G::ConstantElement { index: a.get(0)?, base, entries: a.numbers(1)?, result }),
        false => a.is(G::Element {
            index: a.get(0)?,
            entries: Indexed { items: a.list(1)?, base },
            result,
        }),
    }
}

fn count(a: &Arguments, sign: i64, comparison: Comparison, count: Affine) -> Outcome {
    a.is(G::Count { items: a.list(0)?, value: a.get(1)?, sign, comparison, count })
}

fn regular(a: &Arguments, costs: Arc<[i64]>, cost: Option<Affine>) -> Outcome {
    let (symbols, first): (i64, i64) = (a.get(2)?, a.get(3)?);
    let automaton = Automaton {
        symbols: Range::new(first, first + symbols - 1),
        next: a.constant_sets(4)?,
        costs,
        start: a.get(5)?,
        accepting: a.get(6)?,
    };
    a.is(G::Regular { items: a.list(0)?, automaton, cost })
}

/// The first three arguments are the presences, the starts and the durations.
fn tasks(a: &Arguments, usages: Option<Vec<Affine>>) -> Result<Vec<Task>, Error> {
    let present: Vec<Literal> = a.list(0)?;
    let (starts, durations): (Vec<Affine>, Vec<Affine>) = (a.list(1)?, a.list(2)?);
    let task = |index: usize| Task {
        is_present: present[index],
        start: starts[index],
        duration: durations[index],
        usage: usages.as_ref().map_or(Affine::constant(1), |usages| usages[index]),
    };
    Ok((0..starts.len()).map(task).collect())
}

/// The first arguments are the ends of the edges, and which nodes and edges are chosen.
fn subgraph(a: &Arguments, global: impl FnOnce(Graph) -> G) -> Outcome {
    let ends = |(&from, &to): (&i64, &i64)| Ends { from: from as usize - 1, to: to as usize - 1 };
    let ends = a.numbers(0)?.iter().zip(a.numbers(1)?.iter()).map(ends).collect();
    let graph = Graph { nodes: a.list(2)?, edges: a.list(3)?, ends };
    let mut kinds = Vec::new();
    for (ends, &edge) in graph.ends.iter().zip(&graph.edges) {
        let has_end = |node| Kind::Clause(Literals::from_slice(&[!edge, graph.nodes[node]]));
        let optional =
            [ends.from, ends.to].into_iter().filter(|&at| graph.nodes[at] != Literal::TRUE);
        kinds.extend(optional.map(has_end));
    }
    kinds.push(global(graph).into());
    Ok(Lowered::Many(kinds))
}

fn extents(origins: Vec<Affine>, sizes: Vec<Affine>) -> Vec<Extent> {
    origins.into_iter().zip(sizes).map(|(origin, size)| Extent { origin, size }).collect()
}

fn rectangles(a: &Arguments) -> Outcome {
    let (across, down) = (extents(a.list(0)?, a.list(2)?), extents(a.list(1)?, a.list(3)?));
    let cuboid = |(object, (across, down))| Cuboid {
        is_present: Literal::TRUE,
        object,
        extents: vec![across, down],
    };
    let boxes = (0..).zip(across.into_iter().zip(down)).map(cuboid).collect();
    a.is(G::NoOverlap { boxes, is_strict: a.get(4)? })
}

fn boxes(a: &Arguments) -> Outcome {
    let (present, objects): (Vec<Literal>, _) = (a.list(0)?, a.numbers(1)?);
    let (extents, axes) = (extents(a.list(2)?, a.list(3)?), a.get::<i64>(4)?);
    let cuboid = |(index, extents): (usize, &[Extent])| Cuboid {
        is_present: present[index],
        object: objects[index],
        extents: extents.to_vec(),
    };
    let boxes = extents.chunks(axes as usize).enumerate().map(cuboid).collect();
    a.is(G::NoOverlap { boxes, is_strict: a.get(5)? })
}

fn compare_floats(a: &Arguments, comparison: Comparison) -> Outcome {
    a.is(G::FloatSum { weights: vec![1.0], items: vec![a.get(0)?], comparison, right: a.get(1)? })
}

fn sum_floats(a: &Arguments, comparison: Comparison) -> Outcome {
    a.is(G::FloatSum { weights: a.list(0)?, items: a.list(1)?, comparison, right: a.get(2)? })
}

fn round(a: &Arguments, rounding: Rounding) -> Outcome {
    a.is(G::Round { rounding, x: a.get(0)?, result: a.get(1)? })
}

fn curve(a: &Arguments, curve: Curve) -> Outcome {
    a.is(G::Curve { curve, x: a.get(0)?, result: a.get(1)? })
}

fn assign(to: Affine, from: Source) -> Outcome {
    Ok(Lowered::Command(Command::Assign { to, from }))
}

fn assign_float(to: FloatArgument, from: FloatSource) -> Outcome {
    Ok(Lowered::Command(Command::AssignFloat { to, from }))
}

fn not(literals: Literals) -> Literals {
    literals.into_iter().map(Not::not).collect()
}

fn minus(views: Vec<Affine>) -> Vec<Affine> {
    views.into_iter().map(Neg::neg).collect()
}
