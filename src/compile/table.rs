//! The one table from FlatZinc predicates to their derivations.
//!
//! A relation's `_reif` and `_imp` forms need no rows: they differ only in their
//! [`Control`](super::post::Control).

use super::Abort;
use super::arguments::Arguments;
use super::derivations::{Derivation, Disjunction, Linear, Posting, Role, Row, Weights};
use super::post::{Automaton, Inverse, Poster, Rounding, Subscript};
use super::sum::Comparison::{self, Equal, Less, LessEqual, NotEqual};
use crate::Error;
use crate::engine::{Learning, Lit};
use crate::propagators::{Extent, Function, Task};
use crate::ranges::Range;
use crate::search::{Command, Source};
use crate::views::AnyView;

const SUMS: &str = "[1, 1], [w, x], 4 | [1, -1], [w, x], 1 | [1, 1, 1], [w, x, y], 2 \
    | [1, -1, 1], [w, x, y], 1 | [1, 1, 1, 1], [w, x, y, z], 2 | [1, 1, -1, -1], [w, x, y, z], 1 \
    | [2, 3, 1], [w, x, y], 4 | [2, 3, -1], [w, x, y], 2 | [5000000000, 3, -1], [w, x, y], 3";
const AUTOMATON: &str = "[w, x, y], 2, 2, 0, [1, 2, 2, 1], 1, {2}";
const FLOAT_SUMS: &str = "[1.0, 1.0, 1.0], [f, g, h], 2.0 | [2.5, -0.1, 1.0], [f, g, h], 0.3";
const COUNTS: &str = "[w, x, y], 1, z | [w, x, y], 1, 1 | [w, x], y, z";

#[rustfmt::skip]
pub fn rows<L: Learning>() -> Vec<Row<L>> {
    vec![
        // Linear constraints
        fixed("int_eq bool_eq bool2int", "x, y", &[1, -1], Equal),
        fixed("int_ne bool_ne bool_not bool_xor", "x, y", &[1, -1], NotEqual),
        fixed("int_le bool_le", "x, y", &[1, -1], LessEqual),
        fixed("int_lt bool_lt", "x, y", &[1, -1], Less),
        fixed("int_ge", "x, y", &[-1, 1], LessEqual),
        fixed("int_gt", "x, y", &[-1, 1], Less),
        fixed("int_plus", "x, y, z", &[1, 1, -1], Equal),
        linear("int_lin_eq bool_lin_eq", SUMS, Weights::Given, Equal),
        linear("int_lin_ne", SUMS, Weights::Given, NotEqual),
        linear("int_lin_le bool_lin_le", SUMS, Weights::Given, LessEqual),

        // Booleans
        or("bool_or", "a, b, c", |a| Ok((a.control()?, vec![a.bool(0)?, a.bool(1)?]))),
        or("bool_and", "a, b, c", |a| Ok((!a.control()?, vec![!a.bool(0)?, !a.bool(1)?]))),
        or("array_bool_or", "[a, b], c", |a| Ok((a.control()?, a.bools(0)?))),
        or("array_bool_and", "[a, b], c", |a| Ok((!a.control()?, not(a.bools(0)?)))),
        or("bool_clause", "[a, b], [c]",
            |a| Ok((a.control()?, [a.bools(0)?, not(a.bools(1)?)].concat()))),
        row("array_bool_xor", "[a, b, c]", |p, a| p.odd(a.control()?, a.bools(0)?)),

        // Arithmetic
        row("int_max", "x, y, z", |p, a| p.maximum(&[a.int(0)?, a.int(1)?], a.int(2)?)),
        row("int_min", "x, y, z", |p, a| p.maximum(&[-a.int(0)?, -a.int(1)?], -a.int(2)?)),
        row("array_int_maximum", "z, [w, x, y]", |p, a| p.maximum(&a.ints(1)?, a.int(0)?)),
        row("array_int_minimum", "z, [w, x, y]", |p, a| p.maximum(&minus(a.ints(1)?), -a.int(0)?)),
        row("int_abs", "x, y", |p, a| p.absolute(a.int(0)?, a.int(1)?)),
        row("int_times", "x, y, z", |p, a| p.times(a.int(0)?, a.int(1)?, a.int(2)?)),
        row("int_div", "x, y, z", |p, a| p.divide(a.int(0)?, a.int(1)?, Some(a.int(2)?), None)),
        row("int_mod", "x, y, z", |p, a| p.divide(a.int(0)?, a.int(1)?, None, Some(a.int(2)?))),
        row("int_pow int_pow_fixed", "x, y, z", |p, a| p.power(a.int(0)?, a.int(1)?, a.int(2)?)),

        // Selection
        row("array_var_int_element array_int_element array_bool_element array_var_bool_element",
            "w, [x, y], z", |p, a| p.element(a.int(0)?, 1, &a.ints(1)?, a.int(2)?, a.strength())),
        row("vantage_element", "w, [x, y], 0, z",
            |p, a| p.element(a.int(0)?, a.constant(2)?, &a.ints(1)?, a.int(3)?, a.strength())),
        row("vantage_element2d", "w, x, [y, 1, 2, 0], 0, 0, 2, z", |p, a| {
            let (entries, columns) = (a.ints(2)?, a.constant(5)?);
            let rows = entries.len() as i64 / columns;
            let row = Subscript { view: a.int(0)?, base: a.constant(3)?, length: rows };
            let column = Subscript { view: a.int(1)?, base: a.constant(4)?, length: columns };
            p.element2d(row, column, &entries, a.int(6)?, a.strength())
        }),
        row("vantage_if_then_else", "[a, true], [x, y], z",
            |p, a| p.if_then_else(&a.bools(0)?, &a.ints(1)?, a.int(2)?)),
        row("vantage_arg_max", "[w, x, y], 0, z",
            |p, a| p.arg_max(&a.ints(0)?, a.constant(1)?, a.int(2)?)),
        row("vantage_arg_min", "[w, x, y], 0, z",
            |p, a| p.arg_max(&minus(a.ints(0)?), a.constant(1)?, a.int(2)?)),

        // Distinctness
        row("fzn_all_different_int", "[x, y, z]",
            |p, a| p.all_different(&a.ints(0)?, &[], a.strength())),
        row("vantage_all_different_except", "[x, y, z], {0}",
            |p, a| p.all_different(&a.ints(0)?, &a.set(1)?, a.strength())),
        row("vantage_inverse", "[w, x], 0, [y, z], 0", |p, a| {
            p.inverse(&a.ints(0)?, a.constant(1)?, &a.ints(2)?, a.constant(3)?, a.strength())
        }),
        role(Role::AllEqual, "vantage_all_equal", "[x, y, z]", |p, a| p.all_equal(&a.ints(0)?)),
        row("vantage_nvalue", "z, [w, x, y]", |p, a| p.count_values(&a.ints(1)?, a.int(0)?)),

        // Counting
        row("vantage_count_eq", COUNTS,
            |p, a| p.count(&a.ints(0)?, a.int(1)?, 1, Equal, a.int(2)?)),
        row("vantage_count_ne", COUNTS,
            |p, a| p.count(&a.ints(0)?, a.int(1)?, 1, NotEqual, a.int(2)?)),
        row("vantage_count_at_most", COUNTS,
            |p, a| p.count(&a.ints(0)?, a.int(1)?, 1, LessEqual, a.int(2)?)),
        row("vantage_count_at_least", COUNTS,
            |p, a| p.count(&a.ints(0)?, a.int(1)?, -1, LessEqual, a.int(2)?)),
        row("vantage_member", "[w, x, y], z",
            |p, a| p.count(&a.ints(0)?, a.int(1)?, -1, LessEqual, AnyView::constant(1))),
        row("vantage_among", "z, [w, x, y], {0, 2}",
            |p, a| p.among(&a.ints(1)?, &a.set(2)?, a.int(0)?)),
        row("vantage_global_cardinality", "[w, x], [0, 1], [y, z], false", |p, a| {
            let (views, cover) = (a.ints(0)?, a.constants(1)?);
            p.global_cardinality(&views, &cover, &a.ints(2)?, a.flag(3)?, a.strength())
        }),
        row("vantage_global_cardinality_low_up", "[w, x, y], [0, 1], [0, 1], [2, 2], true", |p, a| {
            let views = a.ints(0)?;
            let counts = p.counts_within(&a.constants(2)?, &a.constants(3)?, views.len())?;
            p.global_cardinality(&views, &a.constants(1)?, &counts, a.flag(4)?, a.strength())
        }),
        row("vantage_sliding_sum", "1, 2, 3, [w, x, y, z]", |p, a| {
            let bounds = Range::new(a.constant(0)?, a.constant(1)?);
            p.sliding_sum(&a.ints(3)?, a.constant(2)? as usize, bounds)
        }),

        // Tables, automata and diagrams
        row("vantage_table", "[x, y], [0, 0, 0, 1, 1, 1, 2, 2]",
            |p, a| p.table(&a.ints(0)?, &a.constants(1)?)),
        row("vantage_regular vantage_regular_nfa", AUTOMATON,
            |p, a| p.regular(&a.ints(0)?, &automaton(a, Vec::new())?, None)),
        row("vantage_cost_regular", "[w, x, y], 2, 2, 0, [1, 2, 2, 1], 1, {2}, [0, 1, 0, 0], z",
            |p, a| p.regular(&a.ints(0)?, &automaton(a, a.constants(7)?)?, Some(a.int(8)?))),
        row("vantage_mdd", "[x, y], 2, [1, 2], [1, 2], [0..2, 0..2], [2, 0]",
            |p, a| p.mdd(&a.ints(0)?, &a.constants(3)?, &a.sets(4)?, &a.constants(5)?)),

        // Scheduling and packing
        role(Role::Late, "vantage_disjunctive",
            "[true, true, true], [w, x, y], [1, 1, 1], false", |p, a| {
            let starts = a.ints(1)?;
            let usages = vec![AnyView::constant(1); starts.len()];
            p.disjunctive(&tasks(a.bools(0)?, starts, a.ints(2)?, usages), a.flag(3)?)
        }),
        role(Role::Late, "vantage_cumulative",
            "[true, true, true], [w, x, y], [1, 2, 1], [1, 1, 1], 2", |p, a| {
            let tasks = tasks(a.bools(0)?, a.ints(1)?, a.ints(2)?, a.ints(3)?);
            p.cumulative(&tasks, a.int(4)?, a.strength())
        }),
        role(Role::Late, "vantage_diffn", "[w, x], [y, z], [1, 1], [1, 1], true", |p, a| {
            let axes = extents(a.ints(0)?, a.ints(2)?).zip(extents(a.ints(1)?, a.ints(3)?));
            p.no_overlap(&axes.map(Into::into).collect::<Vec<_>>(), a.flag(4)?)
        }),
        row("vantage_bin_packing_load", "[y, z], 0, [w, x], [1, 2]",
            |p, a| p.bin_packing(&a.ints(0)?, a.constant(1)?, &a.ints(2)?, &a.constants(3)?)),
        row("vantage_knapsack", "[1, 2], [2, 1], [w, x], y, z", |p, a| {
            p.knapsack_row(&a.constants(0)?, &a.ints(2)?, a.int(3)?)?;
            p.knapsack_row(&a.constants(1)?, &a.ints(2)?, a.int(4)?)
        }),

        // Routing
        row("vantage_circuit", "[w, x, y, z], 0",
            |p, a| p.circuit(&a.ints(0)?, a.constant(1)?, a.strength())),
        row("vantage_subcircuit", "[w, x, y, z], 0",
            |p, a| p.subcircuit(&a.ints(0)?, a.constant(1)?, a.strength())),

        // Order
        row("vantage_lex_less", "[w, x], [y, z]", |p, a| p.lex(&a.ints(0)?, &a.ints(1)?, true)),
        row("vantage_lex_lesseq", "[w, x], [y, z]", |p, a| p.lex(&a.ints(0)?, &a.ints(1)?, false)),
        row("vantage_increasing", "[x, y, z], false",
            |p, a| p.increasing(&a.ints(0)?, a.flag(1)?)),
        row("vantage_decreasing", "[x, y, z], false",
            |p, a| p.increasing(&minus(a.ints(0)?), a.flag(1)?)),
        row("vantage_value_precede_chain", "[0, 1], [x, y, z]",
            |p, a| p.value_precede_chain(&a.constants(0)?, &a.ints(1)?)),
        row("vantage_seq_precede_chain", "[x, y, z]", |p, a| p.seq_precede_chain(&a.ints(0)?)),
        row("vantage_sort", "[w, x], [y, z]", |p, a| p.sort(&a.ints(0)?, &a.ints(1)?)),

        // Relations between sets
        role(Role::Membership, "set_in", "x, s | x, {0, 2}", |p, a| match a.is_variable(1) {
            true => p.set_member(a.control()?, a.int(0)?, &a.var_set(1)?),
            false => p.member(a.control()?, a.int(0)?, &a.set(1)?),
        }),
        role(Role::SetEquality, "set_eq vantage_set_eq", "s, t",
            |p, a| p.sets_equal(a.control()?, &a.var_set(0)?, &a.var_set(1)?)),
        row("set_ne", "s, t", |p, a| p.sets_equal(!a.control()?, &a.var_set(0)?, &a.var_set(1)?)),
        row("set_subset", "s, t", |p, a| p.subset(a.control()?, &a.var_set(0)?, &a.var_set(1)?)),
        row("set_superset", "s, t", |p, a| p.subset(a.control()?, &a.var_set(1)?, &a.var_set(0)?)),
        row("set_le", "s, t",
            |p, a| p.set_order(a.control()?, &a.var_set(0)?, &a.var_set(1)?, false)),
        row("set_lt", "s, t",
            |p, a| p.set_order(a.control()?, &a.var_set(0)?, &a.var_set(1)?, true)),

        // Operations on sets
        role(Role::Cardinality, "set_card", "s, x",
            |p, a| p.cardinality(&a.var_set(0)?, a.int(1)?)),
        row("set_intersect", "s, t, u",
            |p, a| p.intersection(&[a.var_set(0)?, a.var_set(1)?], &a.var_set(2)?)),
        row("set_diff", "s, t, u",
            |p, a| p.intersection(&[a.var_set(0)?, !&a.var_set(1)?], &a.var_set(2)?)),
        row("set_union", "s, t, u",
            |p, a| p.union(&[a.var_set(0)?, a.var_set(1)?], &a.var_set(2)?)),
        row("set_symdiff", "s, t, u",
            |p, a| p.symmetric_difference(a.var_set(0)?, a.var_set(1)?, a.var_set(2)?)),
        row("vantage_set_intersect", "[s, t, u], v",
            |p, a| p.intersection(&a.var_sets(0)?, &a.var_set(1)?)),
        row("vantage_set_union", "[s, t, u], v", |p, a| p.union(&a.var_sets(0)?, &a.var_set(1)?)),
        row("array_var_set_element array_set_element", "x, [s, t], u",
            |p, a| p.set_element(a.int(0)?, &a.var_sets(1)?, &a.var_set(2)?)),
        row("vantage_set_min", "s, x", |p, a| p.least_member(&a.var_set(0)?, a.int(1)?)),
        row("vantage_set_max", "s, x", |p, a| p.greatest_member(&a.var_set(0)?, a.int(1)?)),

        // Global constraints on sets
        row("vantage_all_disjoint", "[s, t] | [s, t, u]", |p, a| p.all_disjoint(&a.var_sets(0)?)),
        row("vantage_partition_set", "[s, t, u], 0..3",
            |p, a| p.partition(&a.var_sets(0)?, &a.var_set(1)?)),
        row("vantage_at_most1", "[s, t, u]", |p, a| p.at_most_one_common(&a.var_sets(0)?)),
        row("vantage_all_different_set", "[s, t, u]", |p, a| p.all_different_sets(&a.var_sets(0)?)),
        row("vantage_int_set_channel", "[x, y], 0, [s, t], 0", |p, a| {
            p.int_set_channel(&a.indexed(0, Arguments::ints)?, &a.indexed(2, Arguments::var_sets)?)
        }),
        row("vantage_inverse_set", "[s, t], 0, [u, v], 0", |p, a| {
            p.inverse_sets(&a.indexed(0, Arguments::var_sets)?, &a.indexed(2, Arguments::var_sets)?)
        }),
        row("vantage_link_set_to_booleans", "s, [a, b, c], 0",
            |p, a| p.link_to_booleans(&a.var_set(0)?, a.indexed(1, Arguments::bools)?)),
        row("vantage_range", "[x, y], 0, s, t",
            |p, a| p.range(&a.indexed(0, Arguments::ints)?, &a.var_set(2)?, &a.var_set(3)?)),
        row("vantage_roots", "[x, y], 0, s, t",
            |p, a| p.roots(&a.indexed(0, Arguments::ints)?, &a.var_set(2)?, &a.var_set(3)?)),
        row("vantage_same", "[w, x], [y, z]", |p, a| p.same_values(&a.ints(0)?, &a.ints(1)?)),
        row("vantage_sum_set", "[0, 1, 2], [1, 2, 3], s, x", |p, a| {
            p.weigh_members(&a.constants(0)?, &a.constants(1)?, &a.var_set(2)?, a.int(3)?)
        }),
        row("vantage_lex_less_set", "[s, t], [u, v]",
            |p, a| p.lex_of_sets(&a.var_sets(0)?, &a.var_sets(1)?, true)),
        row("vantage_lex_lesseq_set", "[s, t], [u, v]",
            |p, a| p.lex_of_sets(&a.var_sets(0)?, &a.var_sets(1)?, false)),
        row("vantage_value_precede_set", "0, 1, [s, t, u]",
            |p, a| p.member_precede(a.constant(0)?, a.constant(1)?, &a.var_sets(2)?)),

        // Comparisons of floats
        role(Role::FloatEquation, "float_eq", "f, g", |p, a| compare_floats(p, a, Equal)),
        row("float_ne", "f, g", |p, a| compare_floats(p, a, NotEqual)),
        row("float_le", "f, g", |p, a| compare_floats(p, a, LessEqual)),
        row("float_lt", "f, g", |p, a| compare_floats(p, a, Less)),
        role(Role::FloatEquation, "float_lin_eq", FLOAT_SUMS, |p, a| sum_floats(p, a, Equal)),
        row("float_lin_ne", FLOAT_SUMS, |p, a| sum_floats(p, a, NotEqual)),
        row("float_lin_le", FLOAT_SUMS, |p, a| sum_floats(p, a, LessEqual)),
        row("float_lin_lt", FLOAT_SUMS, |p, a| sum_floats(p, a, Less)),
        row("float_in float_dom float_set_in", "f, 0.5, 1.5",
            |p, a| p.float_member(a.control()?, a.float(0)?, &a.float_set(1))),

        // Arithmetic on floats
        row("float_plus", "f, g, h", |p, a| p.float_plus(a.float(0)?, a.float(1)?, a.float(2)?)),
        row("float_times", "f, g, h", |p, a| p.float_times(a.float(0)?, a.float(1)?, a.float(2)?)),
        row("float_div", "f, g, h", |p, a| p.float_divide(a.float(0)?, a.float(1)?, a.float(2)?)),
        row("float_pow", "f, g, h | f, 3.0, h | f, 0.5, h",
            |p, a| p.float_power(a.float(0)?, a.float(1)?, a.float(2)?)),
        row("float_max", "f, g, h",
            |p, a| p.float_maximum(&[a.float(0)?, a.float(1)?], a.float(2)?)),
        row("float_min", "f, g, h",
            |p, a| p.float_maximum(&[-a.float(0)?, -a.float(1)?], -a.float(2)?)),
        row("array_float_maximum", "h, [f, g, 0.5]",
            |p, a| p.float_maximum(&a.floats(1)?, a.float(0)?)),
        row("array_float_minimum", "h, [f, g, 0.5]",
            |p, a| p.float_maximum(&minus(a.floats(1)?), -a.float(0)?)),
        row("float_abs", "f, g", |p, a| p.float_absolute(a.float(0)?, a.float(1)?)),
        row("array_var_float_element array_float_element", "x, [f, g, 0.5], h",
            |p, a| p.float_element(a.int(0)?, &a.floats(1)?, a.float(2)?)),
        role(Role::IntAsFloat, "int2float", "x, f", |p, a| p.int_as_float(a.int(0)?, a.float(1)?)),
        row("float_floor", "f, x", |p, a| p.round(Rounding::Down, a.float(0)?, a.int(1)?)),
        row("float_ceil", "f, x", |p, a| p.round(Rounding::Down, -a.float(0)?, -a.int(1)?)),
        row("float_round", "f, x", |p, a| p.round(Rounding::Nearest, a.float(0)?, a.int(1)?)),

        // Curves
        row("float_exp", "f, g", |p, a| p.curve(Function::Exp, a.float(0)?, a.float(1)?)),
        row("float_ln", "f, g", |p, a| p.curve(Function::Exp, a.float(1)?, a.float(0)?)),
        row("float_log2", "f, g", |p, a| p.logarithm(2.0, a.float(0)?, a.float(1)?)),
        row("float_log10", "f, g", |p, a| p.logarithm(10.0, a.float(0)?, a.float(1)?)),
        row("float_sqrt", "f, g", |p, a| p.invert(Inverse::Sqrt, a.float(0)?, a.float(1)?)),
        row("float_sin", "f, g", |p, a| p.curve(Function::Sin, a.float(0)?, a.float(1)?)),
        row("float_cos", "f, g", |p, a| p.cosine(a.float(0)?, a.float(1)?)),
        row("float_tan", "f, g", |p, a| p.curve(Function::Tan, a.float(0)?, a.float(1)?)),
        row("float_asin", "f, g", |p, a| p.invert(Inverse::Asin, a.float(0)?, a.float(1)?)),
        row("float_acos", "f, g", |p, a| p.invert(Inverse::Acos, a.float(0)?, a.float(1)?)),
        row("float_atan", "f, g", |p, a| p.invert(Inverse::Atan, a.float(0)?, a.float(1)?)),
        row("float_sinh", "f, g", |p, a| p.curve(Function::Sinh, a.float(0)?, a.float(1)?)),
        row("float_cosh", "f, g", |p, a| p.curve(Function::Cosh, a.float(0)?, a.float(1)?)),
        row("float_tanh", "f, g", |p, a| p.curve(Function::Tanh, a.float(0)?, a.float(1)?)),
        row("float_asinh", "f, g", |p, a| p.curve(Function::Sinh, a.float(1)?, a.float(0)?)),
        row("float_acosh", "f, g", |p, a| p.invert(Inverse::Acosh, a.float(0)?, a.float(1)?)),
        row("float_atanh", "f, g", |p, a| p.curve(Function::Tanh, a.float(1)?, a.float(0)?)),

        // Steering the search
        or("vantage_assume", "a", |a| Ok((a.control()?, vec![a.bool(0)?]))),
        row("fzn_on_restart_status", "x",
            |p, a| p.command(Command::Assign { to: a.int(0)?, from: Source::Status })),
        row("fzn_on_restart_sol_int fzn_on_restart_sol_bool", "x, y", |p, a| {
            p.command(Command::Assign { to: a.int(1)?, from: Source::Solution(a.int(0)?) })
        }),
        row("fzn_on_restart_last_val_int fzn_on_restart_last_val_bool", "x, y", |p, a| {
            p.command(Command::Assign { to: a.int(1)?, from: Source::LastValue(a.int(0)?) })
        }),
        row("fzn_on_restart_uniform_int", "1, 3, x", |p, a| {
            let range = Range::new(a.constant(0)?, a.constant(1)?);
            p.command(Command::Assign { to: a.int(2)?, from: Source::Uniform(range) })
        }),
        row("fzn_on_restart_complete", "a", |p, a| p.command(Command::Complete(a.int(0)?))),
    ]
}

type Text = &'static str;

fn row<L>(names: Text, examples: Text, post: Posting<L>) -> Row<L> {
    role(Role::None, names, examples, post)
}

fn role<L>(role: Role, names: Text, examples: Text, post: Posting<L>) -> Row<L> {
    Row { names, examples, derivation: Derivation::Post(role, post) }
}

fn or<L>(names: Text, examples: Text, read: Disjunction) -> Row<L> {
    Row { names, examples, derivation: Derivation::Or(read) }
}

fn fixed<L>(
    names: Text,
    examples: Text,
    weights: &'static [i64],
    comparison: Comparison,
) -> Row<L> {
    linear(names, examples, Weights::Fixed(weights), comparison)
}

fn linear<L>(names: Text, examples: Text, weights: Weights, comparison: Comparison) -> Row<L> {
    Row { names, examples, derivation: Derivation::Linear(Linear { weights, comparison }) }
}

fn not(lits: Vec<Lit>) -> Vec<Lit> {
    lits.into_iter().map(|lit| !lit).collect()
}

fn compare_floats<L: Learning>(
    p: &mut Poster<L>,
    a: &Arguments,
    comparison: Comparison,
) -> Result<(), Abort> {
    p.float_sum(a.control()?, &[1.0], &[a.float(0)?], comparison, a.float(1)?)
}

fn sum_floats<L: Learning>(
    p: &mut Poster<L>,
    a: &Arguments,
    comparison: Comparison,
) -> Result<(), Abort> {
    p.float_sum(a.control()?, &a.numbers(0), &a.floats(1)?, comparison, a.float(2)?)
}

fn minus<V: std::ops::Neg<Output = V>>(views: Vec<V>) -> Vec<V> {
    views.into_iter().map(|view| -view).collect()
}

fn automaton(arguments: &Arguments, costs: Vec<i64>) -> Result<Automaton, Error> {
    let (symbols, first) = (arguments.constant(2)?, arguments.constant(3)?);
    Ok(Automaton {
        symbols: Range::new(first, first + symbols - 1),
        next: arguments.sets(4)?,
        costs,
        start: arguments.constant(5)?,
        accepting: arguments.set(6)?,
    })
}

fn tasks(
    present: Vec<Lit>,
    starts: Vec<AnyView>,
    durations: Vec<AnyView>,
    usages: Vec<AnyView>,
) -> Vec<Task<AnyView>> {
    let task = |index: usize| Task {
        is_present: present[index],
        start: starts[index],
        duration: durations[index],
        usage: usages[index],
    };
    (0..starts.len()).map(task).collect()
}

fn extents(origins: Vec<AnyView>, sizes: Vec<AnyView>) -> impl Iterator<Item = Extent<AnyView>> {
    origins.into_iter().zip(sizes).map(|(origin, size)| Extent { origin, size })
}
