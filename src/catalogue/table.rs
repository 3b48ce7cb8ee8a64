//! Arguments for one predicate of each way to lower a constraint.
//!
//! `w` to `z` are integers, `a` to `c` Booleans, `f` to `h` floats, and `s` to `v` sets.

pub struct Call {
    pub predicate: &'static str,
    /// One or more argument lists, separated by `|`.
    pub arguments: &'static str,
    /// Further constraints, which some propagator needs beside this one.
    pub context: &'static str,
}

const fn call(predicate: &'static str, arguments: &'static str) -> Call {
    Call { predicate, arguments, context: "" }
}

const SUMS: &str = "[1, 1], [w, x], 4 | [1, -1], [w, x], 1 | [1, 1, 1], [w, x, y], 2 \
    | [1, -1, 1], [w, x, y], 1 | [1, 1, 1, 1], [w, x, y, z], 2 | [1, 1, -1, -1], [w, x, y, z], 1 \
    | [2, 3, 1], [w, x, y], 4 | [2, 3, -1], [w, x, y], 2 | [5000000000, 3, -1], [w, x, y], 3";
const AUTOMATON: &str = "[w, x, y], 2, 2, 0, [1, 2, 2, 1], 1, {2}";
const FLOAT_SUMS: &str = "[1.0, 1.0, 1.0], [f, g, h], 2.0 | [2.5, -0.1, 1.0], [f, g, h], 0.3";
const COUNTS: &str = "[w, x, y], 1, z | [w, x, y], 1, 1 | [w, x], y, z";

pub const CALLS: &[Call] = &[
    // Linear constraints
    call("int_eq", "x, y"),
    call("int_ne", "x, y"),
    call("int_le", "x, y"),
    call("int_lt", "x, y"),
    call("int_ge", "x, y"),
    call("int_gt", "x, y"),
    call("int_plus", "x, y, z"),
    call("int_lin_eq", SUMS),
    call("int_lin_ne", SUMS),
    call("int_lin_le", SUMS),
    // Booleans
    call("bool_or", "a, b, c"),
    call("bool_and", "a, b, c"),
    call("array_bool_or", "[a, b], c"),
    call("array_bool_and", "[a, b], c"),
    call("bool_clause", "[a, b], [c]"),
    Call { context: "constraint array_bool_xor([a, b]);", ..call("array_bool_xor", "[a, b, c]") },
    // Arithmetic
    call("int_max", "x, y, z"),
    call("int_min", "x, y, z"),
    call("array_int_maximum", "z, [w, x, y]"),
    call("array_int_minimum", "z, [w, x, y]"),
    call("int_abs", "x, y"),
    call("int_times", "x, y, z"),
    call("int_div", "x, y, z"),
    call("int_mod", "x, y, z"),
    call("int_pow", "x, y, z"),
    // Selection
    call("array_var_int_element", "w, [x, y], z"),
    call("vantage_element", "w, [x, y], 0, z"),
    call("vantage_element2d", "w, x, [y, 1, 2, 0], 0, 0, 2, z"),
    call("vantage_if_then_else", "[a, true], [x, y], z"),
    call("vantage_arg_max", "[w, x, y], 0, z"),
    call("vantage_arg_min", "[w, x, y], 0, z"),
    // Distinctness
    call("fzn_all_different_int", "[x, y, z]"),
    call("vantage_all_different_except", "[x, y, z], {0}"),
    call("vantage_inverse", "[w, x], 0, [y, z], 0"),
    call("vantage_all_equal", "[x, y, z]"),
    call("vantage_nvalue", "z, [w, x, y]"),
    // Counting
    call("vantage_count_eq", COUNTS),
    call("vantage_count_ne", COUNTS),
    call("vantage_count_at_most", COUNTS),
    call("vantage_count_at_least", COUNTS),
    call("vantage_member", "[w, x, y], z"),
    call("vantage_among", "z, [w, x, y], {0, 2}"),
    call("vantage_global_cardinality", "[w, x], [0, 1], [y, z], false"),
    call("vantage_global_cardinality_low_up", "[w, x, y], [0, 1], [0, 1], [2, 2], true"),
    call("vantage_sliding_sum", "1, 2, 3, [w, x, y, z]"),
    // Tables, automata and diagrams
    call("vantage_table", "[x, y], [0, 0, 0, 1, 1, 1, 2, 2]"),
    call("vantage_regular", AUTOMATON),
    call("vantage_cost_regular", "[w, x, y], 2, 2, 0, [1, 2, 2, 1], 1, {2}, [0, 1, 0, 0], z"),
    call("vantage_mdd", "[x, y], 2, [1, 2], [1, 2], [0..2, 0..2], [2, 0]"),
    // Scheduling and packing
    call("vantage_disjunctive", "[true, true, true], [w, x, y], [1, 1, 1], false"),
    Call {
        context: "constraint int_lt(w, z); constraint int_lt(x, z);",
        ..call("vantage_disjunctive", "[true, true, true], [w, x, y], [1, 1, 1], false")
    },
    call("vantage_cumulative", "[true, true, true], [w, x, y], [1, 2, 1], [1, 1, 1], 2"),
    call("vantage_diffn", "[w, x], [y, z], [1, 1], [1, 1], true"),
    call("vantage_boxes", "[a, true], [1, 2], [w, x, y, z], [1, 1, 1, 1], 2, true"),
    call("vantage_bin_packing_load", "[y, z], 0, [w, x], [1, 2]"),
    call("vantage_knapsack", "[1, 2], [2, 1], [w, x], y, z"),
    // Routing
    call("vantage_circuit", "[w, x, y, z], 0"),
    call("vantage_subcircuit", "[w, x, y, z], 0"),
    // Graphs
    call("vantage_rooted", "[1, 2, 3], [2, 3, 1], [true, true, true], [a, b, c], x"),
    call(
        "vantage_rooted_within",
        "[1, 2, 3], [2, 3, 1], [true, true, true], [a, b, c], x, [1, 0, 2], y",
    ),
    call("vantage_connected", "[1, 2], [2, 3], [true, true, c], [a, b]"),
    call("vantage_acyclic", "[1, 2, 3], [2, 3, 1], [true, true, true], [a, b, c]"),
    // Order
    call("vantage_lex_less", "[w, x], [y, z]"),
    call("vantage_lex_lesseq", "[w, x], [y, z]"),
    call("vantage_increasing", "[x, y, z], false"),
    call("vantage_decreasing", "[x, y, z], false"),
    call("vantage_value_precede_chain", "[0, 1], [x, y, z]"),
    call("vantage_seq_precede_chain", "[x, y, z]"),
    call("vantage_sort", "[w, x], [y, z]"),
    // Relations between sets
    call("set_in", "x, s | x, {0, 2}"),
    call("set_eq", "s, t"),
    call("set_ne", "s, t"),
    call("set_subset", "s, t"),
    call("set_superset", "s, t"),
    call("set_le", "s, t"),
    call("set_lt", "s, t"),
    // Operations on sets
    call("set_card", "s, x"),
    call("set_intersect", "s, t, u"),
    call("set_diff", "s, t, u"),
    call("set_union", "s, t, u"),
    call("set_symdiff", "s, t, u"),
    call("vantage_set_intersect", "[s, t, u], v"),
    call("vantage_set_union", "[s, t, u], v"),
    call("array_var_set_element", "x, [s, t], u"),
    call("vantage_set_min", "s, x"),
    call("vantage_set_max", "s, x"),
    // Global constraints on sets
    call("vantage_all_disjoint", "[s, t] | [s, t, u]"),
    call("vantage_partition_set", "[s, t, u], 0..3"),
    call("vantage_at_most1", "[s, t, u]"),
    call("vantage_all_different_set", "[s, t, u]"),
    call("vantage_int_set_channel", "[x, y], 0, [s, t], 0"),
    call("vantage_inverse_set", "[s, t], 0, [u, v], 0"),
    call("vantage_link_set_to_booleans", "s, [a, b, c], 0"),
    call("vantage_range", "[x, y], 0, s, t"),
    call("vantage_roots", "[x, y], 0, s, t"),
    call("vantage_same", "[w, x], [y, z]"),
    call("vantage_sum_set", "[0, 1, 2], [1, 2, 3], s, x"),
    call("vantage_lex_less_set", "[s, t], [u, v]"),
    call("vantage_lex_lesseq_set", "[s, t], [u, v]"),
    call("vantage_value_precede_set", "0, 1, [s, t, u]"),
    // Comparisons of floats
    call("float_eq", "f, g"),
    call("float_ne", "f, g"),
    call("float_le", "f, g"),
    call("float_lt", "f, g"),
    call("float_lin_eq", FLOAT_SUMS),
    call("float_lin_ne", FLOAT_SUMS),
    call("float_lin_le", FLOAT_SUMS),
    call("float_lin_lt", FLOAT_SUMS),
    call("float_in", "f, 0.5, 1.5"),
    // Arithmetic on floats
    call("float_plus", "f, g, h"),
    call("float_times", "f, g, h"),
    call("float_div", "f, g, h"),
    call("float_pow", "f, g, h | f, 3.0, h | f, 0.5, h"),
    call("float_max", "f, g, h"),
    call("float_min", "f, g, h"),
    call("array_float_maximum", "h, [f, g, 0.5]"),
    call("array_float_minimum", "h, [f, g, 0.5]"),
    call("float_abs", "f, g"),
    call("array_var_float_element", "x, [f, g, 0.5], h"),
    call("int2float", "x, f"),
    call("float_floor", "f, x"),
    call("float_ceil", "f, x"),
    call("float_round", "f, x"),
    // Curves
    call("float_exp", "f, g"),
    call("float_ln", "f, g"),
    call("float_log2", "f, g"),
    call("float_log10", "f, g"),
    call("float_sqrt", "f, g"),
    call("float_sin", "f, g"),
    call("float_cos", "f, g"),
    call("float_tan", "f, g"),
    call("float_asin", "f, g"),
    call("float_acos", "f, g"),
    call("float_atan", "f, g"),
    call("float_sinh", "f, g"),
    call("float_cosh", "f, g"),
    call("float_tanh", "f, g"),
    call("float_asinh", "f, g"),
    call("float_acosh", "f, g"),
    call("float_atanh", "f, g"),
    // Steering the search
    call("vantage_assume", "a"),
    call("fzn_on_restart_status", "x"),
    call("fzn_on_restart_sol_int", "x, y"),
    call("fzn_on_restart_last_val_int", "x, y"),
    call("fzn_on_restart_uniform_int", "1, 3, x"),
    call("fzn_on_restart_sol_float", "f, g"),
    call("fzn_on_restart_last_val_float", "f, g"),
    call("fzn_on_restart_uniform_float", "0.5, 1.5, f"),
    call("fzn_on_restart_complete", "a"),
];
