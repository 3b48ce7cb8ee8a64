//! The table of predicates: for each, how it is called, what it takes and when it holds.

use std::cmp::Ordering::{Greater, Less};
use std::fmt;

use super::predicate::Predicate;
use super::row::Form::{Connective, ConnectiveOrRelation, Plain, Relation};
use super::row::Row;
use super::shape::{even_length, non_empty, same_length};
use super::{
    boolean, contract, counting, distinct, element, extensional, float, graph, integer, order,
    packing, routing, scheduling, selection, set, set_channel, set_family,
};
use crate::types::{Parameter, Type};

impl Predicate {
    /// Its FlatZinc name, without `_reif` or `_imp`.
    #[inline]
    pub fn name(&self) -> &'static str {
        self.row().name
    }

    #[inline]
    pub(crate) fn row(self) -> &'static Row {
        &TABLE[self.index()]
    }
}

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

// A plural is an array.
const BOOL: Parameter = Parameter::constant(Type::Bool);
const BOOLS: Parameter = BOOL.array();
const VAR_BOOL: Parameter = Parameter::variable(Type::Bool);
const VAR_BOOLS: Parameter = VAR_BOOL.array();
const INT: Parameter = Parameter::constant(Type::Int);
const INTS: Parameter = INT.array();
const VAR_INT: Parameter = Parameter::variable(Type::Int);
const VAR_INTS: Parameter = VAR_INT.array();
const FLOAT: Parameter = Parameter::constant(Type::Float);
const FLOATS: Parameter = FLOAT.array();
const VAR_FLOAT: Parameter = Parameter::variable(Type::Float);
const VAR_FLOATS: Parameter = VAR_FLOAT.array();
const SET: Parameter = Parameter::constant(Type::Set);
const SETS: Parameter = SET.array();
const VAR_SET: Parameter = Parameter::variable(Type::Set);
const VAR_SETS: Parameter = VAR_SET.array();
const FLOAT_SET: Parameter = Parameter::constant(Type::FloatSet);

#[rustfmt::skip]
pub(super) static TABLE: &[Row] = &[
    // Integers
    Row::new(Relation, "int_eq", &[VAR_INT, VAR_INT], |a| a.int(0) == a.int(1)),
    Row::new(Relation, "int_ne", &[VAR_INT, VAR_INT], |a| a.int(0) != a.int(1)),
    Row::new(Relation, "int_le", &[VAR_INT, VAR_INT], |a| a.int(0) <= a.int(1)),
    Row::new(Relation, "int_lt", &[VAR_INT, VAR_INT], |a| a.int(0) < a.int(1)),
    Row::new(Relation, "int_ge", &[VAR_INT, VAR_INT], |a| a.int(0) >= a.int(1)),
    Row::new(Relation, "int_gt", &[VAR_INT, VAR_INT], |a| a.int(0) > a.int(1)),
    Row::new(Relation, "int_lin_eq", &[INTS, VAR_INTS, INT], |a| integer::linear(a).is_eq())
        .shaped(same_length::<0, 1>),
    Row::new(Relation, "int_lin_ne", &[INTS, VAR_INTS, INT], |a| integer::linear(a).is_ne())
        .shaped(same_length::<0, 1>),
    Row::new(Relation, "int_lin_le", &[INTS, VAR_INTS, INT], |a| integer::linear(a).is_le())
        .shaped(same_length::<0, 1>),
    Row::new(Plain, "int_abs", &[VAR_INT, VAR_INT], |a| a.wide(0).abs() == a.wide(1)),
    Row::new(Plain, "int_plus", &[VAR_INT; 3],
        |a| a.wide(0) + a.wide(1) == a.wide(2)),
    Row::new(Plain, "int_times", &[VAR_INT; 3],
        |a| a.wide(0) * a.wide(1) == a.wide(2)),
    Row::new(Plain, "int_div", &[VAR_INT; 3], integer::divide),
    Row::new(Plain, "int_mod", &[VAR_INT; 3], integer::modulo),
    Row::new(Plain, "int_pow", &[VAR_INT; 3], integer::power),
    Row::new(Plain, "int_pow_fixed", &[VAR_INT, INT, VAR_INT], integer::power),
    Row::new(Plain, "int_min", &[VAR_INT; 3],
        |a| a.int(0).min(a.int(1)) == a.int(2)),
    Row::new(Plain, "int_max", &[VAR_INT; 3],
        |a| a.int(0).max(a.int(1)) == a.int(2)),
    Row::new(Plain, "array_int_minimum", &[VAR_INT, VAR_INTS], integer::minimum)
        .shaped(non_empty::<1>),
    Row::new(Plain, "array_int_maximum", &[VAR_INT, VAR_INTS], integer::maximum)
        .shaped(non_empty::<1>),

    // Booleans
    Row::new(Plain, "bool2int", &[VAR_BOOL, VAR_INT], |a| a.int(0) == a.int(1)),
    Row::new(Relation, "bool_eq", &[VAR_BOOL, VAR_BOOL], |a| a.bool(0) == a.bool(1)),
    Row::new(Relation, "bool_ne", &[VAR_BOOL, VAR_BOOL], |a| a.bool(0) != a.bool(1)),
    Row::new(Relation, "bool_not", &[VAR_BOOL, VAR_BOOL], |a| a.bool(0) != a.bool(1)),
    Row::new(Relation, "bool_le", &[VAR_BOOL, VAR_BOOL], |a| a.int(0) <= a.int(1)),
    Row::new(Relation, "bool_lt", &[VAR_BOOL, VAR_BOOL], |a| a.int(0) < a.int(1)),
    Row::new(Connective, "bool_and", &[VAR_BOOL, VAR_BOOL], |a| a.bool(0) && a.bool(1)),
    Row::new(Connective, "bool_or", &[VAR_BOOL, VAR_BOOL], |a| a.bool(0) || a.bool(1)),
    Row::new(ConnectiveOrRelation, "bool_xor", &[VAR_BOOL, VAR_BOOL], |a| a.bool(0) != a.bool(1)),
    Row::new(Connective, "array_bool_and", &[VAR_BOOLS], boolean::all),
    Row::new(Connective, "array_bool_or", &[VAR_BOOLS], boolean::any),
    Row::new(Relation, "array_bool_xor", &[VAR_BOOLS], boolean::odd),
    Row::new(Relation, "bool_clause", &[VAR_BOOLS, VAR_BOOLS], boolean::clause),
    Row::new(Relation, "bool_lin_eq", &[INTS, VAR_BOOLS, VAR_INT], |a| integer::linear(a).is_eq())
        .shaped(same_length::<0, 1>),
    Row::new(Relation, "bool_lin_le", &[INTS, VAR_BOOLS, INT], |a| integer::linear(a).is_le())
        .shaped(same_length::<0, 1>),

    // Elements of arrays
    Row::new(Plain, "array_bool_element", &[VAR_INT, BOOLS, VAR_BOOL], element::int),
    Row::new(Plain, "array_var_bool_element", &[VAR_INT, VAR_BOOLS, VAR_BOOL], element::int),
    Row::new(Plain, "array_int_element", &[VAR_INT, INTS, VAR_INT], element::int),
    Row::new(Plain, "array_var_int_element", &[VAR_INT, VAR_INTS, VAR_INT], element::int),
    Row::new(Plain, "array_float_element", &[VAR_INT, FLOATS, VAR_FLOAT], element::float),
    Row::new(Plain, "array_var_float_element", &[VAR_INT, VAR_FLOATS, VAR_FLOAT], element::float),
    Row::new(Plain, "array_set_element", &[VAR_INT, SETS, VAR_SET], element::set),
    Row::new(Plain, "array_var_set_element", &[VAR_INT, VAR_SETS, VAR_SET], element::set),

    // Sets
    Row::new(Relation, "set_in", &[VAR_INT, VAR_SET], set::member),
    Row::new(Relation, "set_eq", &[VAR_SET, VAR_SET], |a| a.set(0) == a.set(1)),
    Row::new(Relation, "set_ne", &[VAR_SET, VAR_SET], |a| a.set(0) != a.set(1)),
    Row::new(Relation, "set_subset", &[VAR_SET, VAR_SET], set::subset),
    Row::new(Relation, "set_superset", &[VAR_SET, VAR_SET], set::superset),
    Row::new(Relation, "set_le", &[VAR_SET, VAR_SET], |a| set::order(a).is_le()),
    Row::new(Relation, "set_lt", &[VAR_SET, VAR_SET], |a| set::order(a).is_lt()),
    Row::new(Plain, "vantage_set_eq", &[VAR_SET, VAR_SET], |a| a.set(0) == a.set(1)),
    Row::new(Plain, "set_card", &[VAR_SET, VAR_INT], set::cardinality),
    Row::new(Plain, "set_union", &[VAR_SET; 3], |a| set::combines(a, |s, t| s || t)),
    Row::new(Plain, "set_intersect", &[VAR_SET; 3], |a| set::combines(a, |s, t| s && t)),
    Row::new(Plain, "set_diff", &[VAR_SET; 3], |a| set::combines(a, |s, t| s && !t)),
    Row::new(Plain, "set_symdiff", &[VAR_SET; 3], |a| set::combines(a, |s, t| s != t)),

    // Floats
    Row::new(Relation, "float_eq", &[VAR_FLOAT, VAR_FLOAT], |a| float::pair(a).equal()),
    Row::new(Relation, "float_ne", &[VAR_FLOAT, VAR_FLOAT], |a| float::pair(a).differ()),
    Row::new(Relation, "float_le", &[VAR_FLOAT, VAR_FLOAT], |a| float::pair(a).at_most()),
    Row::new(Relation, "float_lt", &[VAR_FLOAT, VAR_FLOAT], |a| float::pair(a).less()),
    Row::new(Relation, "float_lin_eq", &[FLOATS, VAR_FLOATS, FLOAT], |a| float::linear(a).equal())
        .shaped(same_length::<0, 1>),
    Row::new(Relation, "float_lin_ne", &[FLOATS, VAR_FLOATS, FLOAT], |a| float::linear(a).differ())
        .shaped(same_length::<0, 1>),
    Row::new(Relation, "float_lin_le", &[FLOATS, VAR_FLOATS, FLOAT],
        |a| float::linear(a).at_most()).shaped(same_length::<0, 1>),
    Row::new(Relation, "float_lin_lt", &[FLOATS, VAR_FLOATS, FLOAT], |a| float::linear(a).less())
        .shaped(same_length::<0, 1>),
    Row::new(Relation, "float_in", &[VAR_FLOAT, FLOAT, FLOAT], float::in_range),
    Row::new(Plain, "float_dom", &[VAR_FLOAT, FLOATS], float::in_ranges).shaped(even_length::<1>),
    Row::new(Relation, "float_set_in", &[VAR_FLOAT, FLOAT_SET], float::in_set),
    Row::new(Plain, "float_plus", &[VAR_FLOAT; 3], float::plus),
    Row::new(Plain, "float_times", &[VAR_FLOAT; 3], |a| float::binary(a, |x, y| x * y)),
    Row::new(Plain, "float_div", &[VAR_FLOAT; 3], |a| float::binary(a, |x, y| x / y)),
    Row::new(Plain, "float_pow", &[VAR_FLOAT; 3], float::power),
    Row::new(Plain, "float_min", &[VAR_FLOAT; 3], |a| float::binary(a, f64::min)),
    Row::new(Plain, "float_max", &[VAR_FLOAT; 3], |a| float::binary(a, f64::max)),
    Row::new(Plain, "float_abs", &[VAR_FLOAT; 2], float::absolute),
    Row::new(Plain, "float_sqrt", &[VAR_FLOAT; 2], |a| float::unary(a, f64::sqrt)),
    Row::new(Plain, "float_exp", &[VAR_FLOAT; 2], |a| float::unary(a, f64::exp)),
    Row::new(Plain, "float_ln", &[VAR_FLOAT; 2], |a| float::unary(a, f64::ln)),
    Row::new(Plain, "float_log2", &[VAR_FLOAT; 2], |a| float::unary(a, f64::log2)),
    Row::new(Plain, "float_log10", &[VAR_FLOAT; 2], |a| float::unary(a, f64::log10)),
    Row::new(Plain, "float_sin", &[VAR_FLOAT; 2], |a| float::unary(a, f64::sin)),
    Row::new(Plain, "float_cos", &[VAR_FLOAT; 2], |a| float::unary(a, f64::cos)),
    Row::new(Plain, "float_tan", &[VAR_FLOAT; 2], |a| float::unary(a, f64::tan)),
    Row::new(Plain, "float_asin", &[VAR_FLOAT; 2], |a| float::unary(a, f64::asin)),
    Row::new(Plain, "float_acos", &[VAR_FLOAT; 2], |a| float::unary(a, f64::acos)),
    Row::new(Plain, "float_atan", &[VAR_FLOAT; 2], |a| float::unary(a, f64::atan)),
    Row::new(Plain, "float_sinh", &[VAR_FLOAT; 2], |a| float::unary(a, f64::sinh)),
    Row::new(Plain, "float_cosh", &[VAR_FLOAT; 2], |a| float::unary(a, f64::cosh)),
    Row::new(Plain, "float_tanh", &[VAR_FLOAT; 2], |a| float::unary(a, f64::tanh)),
    Row::new(Plain, "float_asinh", &[VAR_FLOAT; 2], |a| float::unary(a, f64::asinh)),
    Row::new(Plain, "float_acosh", &[VAR_FLOAT; 2], |a| float::unary(a, f64::acosh)),
    Row::new(Plain, "float_atanh", &[VAR_FLOAT; 2], |a| float::unary(a, f64::atanh)),
    Row::new(Plain, "array_float_minimum", &[VAR_FLOAT, VAR_FLOATS],
        |a| float::extremum(a, f64::min)).shaped(non_empty::<1>),
    Row::new(Plain, "array_float_maximum", &[VAR_FLOAT, VAR_FLOATS],
        |a| float::extremum(a, f64::max)).shaped(non_empty::<1>),
    Row::new(Plain, "int2float", &[VAR_INT, VAR_FLOAT], float::from_int),
    Row::new(Plain, "float_ceil", &[VAR_FLOAT, VAR_INT], |a| float::to_int(a, f64::ceil)),
    Row::new(Plain, "float_floor", &[VAR_FLOAT, VAR_INT], |a| float::to_int(a, f64::floor)),
    Row::new(Plain, "float_round", &[VAR_FLOAT, VAR_INT], |a| float::to_int(a, f64::round)),

    // Distinctness
    Row::new(Plain, "fzn_all_different_int", &[VAR_INTS], distinct::all_different),
    Row::new(Plain, "vantage_all_different_except", &[VAR_INTS, SET],
        distinct::all_different_except),
    Row::new(Plain, "vantage_inverse", &[VAR_INTS, INT, VAR_INTS, INT], distinct::inverse)
        .shaped(contract::inverse),
    Row::new(Plain, "vantage_all_equal", &[VAR_INTS], distinct::all_equal),
    Row::new(Plain, "vantage_nvalue", &[VAR_INT, VAR_INTS], distinct::nvalue),
    Row::new(Plain, "vantage_same", &[VAR_INTS, VAR_INTS], distinct::same),

    // Counting
    Row::new(Plain, "vantage_count_eq", &[VAR_INTS, VAR_INT, VAR_INT],
        |a| counting::count(a).is_eq()),
    Row::new(Plain, "vantage_count_ne", &[VAR_INTS, VAR_INT, VAR_INT],
        |a| counting::count(a).is_ne()),
    Row::new(Plain, "vantage_count_at_least", &[VAR_INTS, VAR_INT, VAR_INT],
        |a| counting::count(a).is_ge()),
    Row::new(Plain, "vantage_count_at_most", &[VAR_INTS, VAR_INT, VAR_INT],
        |a| counting::count(a).is_le()),
    Row::new(Plain, "vantage_among", &[VAR_INT, VAR_INTS, SET], counting::among),
    Row::new(Plain, "vantage_global_cardinality", &[VAR_INTS, INTS, VAR_INTS, BOOL],
        counting::cardinality).shaped(same_length::<1, 2>),
    Row::new(Plain, "vantage_global_cardinality_low_up", &[VAR_INTS, INTS, INTS, INTS, BOOL],
        counting::cardinality_between).shaped(contract::cardinality_between),
    Row::new(Plain, "vantage_member", &[VAR_INTS, VAR_INT], counting::member),
    Row::new(Plain, "vantage_sliding_sum", &[INT, INT, INT, VAR_INTS], counting::sliding_sum)
        .shaped(contract::sliding_sum),

    // Tables, automata and diagrams
    Row::new(Plain, "vantage_table", &[VAR_INTS, INTS], extensional::table).shaped(contract::table),
    Row::new(Plain, "vantage_regular", &[VAR_INTS, INT, INT, INT, INTS, INT, SET],
        extensional::regular).shaped(contract::regular),
    Row::new(Plain, "vantage_regular_nfa", &[VAR_INTS, INT, INT, INT, SETS, INT, SET],
        extensional::regular_nfa).shaped(contract::regular_nfa),
    Row::new(Plain, "vantage_cost_regular",
        &[VAR_INTS, INT, INT, INT, INTS, INT, SET, INTS, VAR_INT], extensional::cost_regular)
        .shaped(contract::cost_regular),
    Row::new(Plain, "vantage_mdd", &[VAR_INTS, INT, INTS, INTS, SETS, INTS], extensional::mdd)
        .shaped(contract::mdd),

    // Scheduling
    Row::new(Plain, "vantage_disjunctive", &[VAR_BOOLS, VAR_INTS, VAR_INTS, BOOL],
        scheduling::disjunctive).shaped(contract::parallel::<3>),
    Row::new(Plain, "vantage_cumulative", &[VAR_BOOLS, VAR_INTS, VAR_INTS, VAR_INTS, VAR_INT],
        scheduling::cumulative).shaped(contract::parallel::<4>),

    // Packing
    Row::new(Plain, "vantage_diffn", &[VAR_INTS, VAR_INTS, VAR_INTS, VAR_INTS, BOOL],
        packing::diffn).shaped(contract::parallel::<4>),
    Row::new(Plain, "vantage_boxes", &[VAR_BOOLS, INTS, VAR_INTS, VAR_INTS, INT, BOOL],
        packing::boxes).shaped(contract::boxes),
    Row::new(Plain, "vantage_bin_packing_load", &[VAR_INTS, INT, VAR_INTS, INTS],
        packing::bin_loads).shaped(contract::bin_loads),
    Row::new(Plain, "vantage_knapsack", &[INTS, INTS, VAR_INTS, VAR_INT, VAR_INT],
        packing::knapsack).shaped(contract::parallel::<3>),

    // Routing
    Row::new(Plain, "vantage_circuit", &[VAR_INTS, INT], routing::circuit)
        .shaped(contract::indexed),
    Row::new(Plain, "vantage_subcircuit", &[VAR_INTS, INT], routing::subcircuit)
        .shaped(contract::indexed),

    // Graphs
    Row::new(Plain, "vantage_rooted", &[INTS, INTS, VAR_BOOLS, VAR_BOOLS, VAR_INT], graph::rooted)
        .shaped(contract::graph),
    Row::new(Plain, "vantage_rooted_within",
        &[INTS, INTS, VAR_BOOLS, VAR_BOOLS, VAR_INT, INTS, VAR_INT], graph::rooted_within)
        .shaped(contract::weighted_graph),
    Row::new(Plain, "vantage_connected", &[INTS, INTS, VAR_BOOLS, VAR_BOOLS], graph::connected)
        .shaped(contract::graph),
    Row::new(Plain, "vantage_acyclic", &[INTS, INTS, VAR_BOOLS, VAR_BOOLS], graph::acyclic)
        .shaped(contract::graph),

    // Order
    Row::new(Plain, "vantage_lex_less", &[VAR_INTS, VAR_INTS], |a| order::lexicographic(a).is_lt()),
    Row::new(Plain, "vantage_lex_lesseq", &[VAR_INTS, VAR_INTS],
        |a| order::lexicographic(a).is_le()),
    Row::new(Plain, "vantage_increasing", &[VAR_INTS, BOOL], |a| order::monotone(a, Less)),
    Row::new(Plain, "vantage_decreasing", &[VAR_INTS, BOOL], |a| order::monotone(a, Greater)),
    Row::new(Plain, "vantage_value_precede_chain", &[INTS, VAR_INTS], order::value_precede_chain),
    Row::new(Plain, "vantage_seq_precede_chain", &[VAR_INTS], order::seq_precede_chain),
    Row::new(Plain, "vantage_sort", &[VAR_INTS, VAR_INTS], order::sort).shaped(same_length::<0, 1>),

    // Selection
    Row::new(Plain, "vantage_arg_max", &[VAR_INTS, INT, VAR_INT],
        |a| selection::extremum_index(a, i64::max)).shaped(contract::indexed),
    Row::new(Plain, "vantage_arg_min", &[VAR_INTS, INT, VAR_INT],
        |a| selection::extremum_index(a, i64::min)).shaped(contract::indexed),
    Row::new(Plain, "vantage_element", &[VAR_INT, VAR_INTS, INT, VAR_INT], selection::element)
        .shaped(contract::base::<2>),
    Row::new(Plain, "vantage_element2d", &[VAR_INT, VAR_INT, VAR_INTS, INT, INT, INT, VAR_INT],
        selection::element2d).shaped(contract::element2d),
    Row::new(Plain, "vantage_if_then_else", &[VAR_BOOLS, VAR_INTS, VAR_INT],
        selection::if_then_else).shaped(contract::if_then_else),

    // These steer the search, and hold in every solution.
    Row::new(Plain, "fzn_on_restart_status", &[VAR_INT], |_| true),
    Row::new(Plain, "fzn_on_restart_sol_int", &[VAR_INT; 2], |_| true),
    Row::new(Plain, "fzn_on_restart_sol_bool", &[VAR_BOOL; 2], |_| true),
    Row::new(Plain, "fzn_on_restart_last_val_int", &[VAR_INT; 2], |_| true),
    Row::new(Plain, "fzn_on_restart_last_val_bool", &[VAR_BOOL; 2], |_| true),
    Row::new(Plain, "fzn_on_restart_uniform_int", &[INT, INT, VAR_INT], |_| true),
    Row::new(Plain, "fzn_on_restart_sol_float", &[VAR_FLOAT; 2], |_| true),
    Row::new(Plain, "fzn_on_restart_last_val_float", &[VAR_FLOAT; 2], |_| true),
    Row::new(Plain, "fzn_on_restart_uniform_float", &[FLOAT, FLOAT, VAR_FLOAT], |_| true),
    Row::new(Plain, "fzn_on_restart_complete", &[VAR_BOOL], |_| true),

    // Functions of a set
    Row::new(Plain, "vantage_set_min", &[VAR_SET, VAR_INT], set::minimum),
    Row::new(Plain, "vantage_set_max", &[VAR_SET, VAR_INT], set::maximum),
    Row::new(Plain, "vantage_sum_set", &[INTS, INTS, VAR_SET, VAR_INT], set::weight)
        .shaped(same_length::<0, 1>),

    // Families of sets
    Row::new(Plain, "vantage_set_union", &[VAR_SETS, VAR_SET], set_family::union),
    Row::new(Plain, "vantage_set_intersect", &[VAR_SETS, VAR_SET], set_family::intersection)
        .shaped(non_empty::<0>),
    Row::new(Plain, "vantage_all_disjoint", &[VAR_SETS], set_family::all_disjoint),
    Row::new(Plain, "vantage_partition_set", &[VAR_SETS, SET],
        |a| set_family::all_disjoint(a) && set_family::union(a)),
    Row::new(Plain, "vantage_at_most1", &[VAR_SETS], set_family::share_at_most_one),
    Row::new(Plain, "vantage_all_different_set", &[VAR_SETS], set_family::all_different),
    Row::new(Plain, "vantage_lex_less_set", &[VAR_SETS, VAR_SETS],
        |a| set_family::lexicographic(a).is_lt()),
    Row::new(Plain, "vantage_lex_lesseq_set", &[VAR_SETS, VAR_SETS],
        |a| set_family::lexicographic(a).is_le()),
    Row::new(Plain, "vantage_value_precede_set", &[INT, INT, VAR_SETS], set_family::value_precede),

    // Assumptions
    Row::new(Plain, "vantage_assume", &[VAR_BOOL], |a| a.bool(0)),

    // Sets of indices
    Row::new(Plain, "vantage_int_set_channel", &[VAR_INTS, INT, VAR_SETS, INT],
        set_channel::integers).shaped(contract::two_bases),
    Row::new(Plain, "vantage_inverse_set", &[VAR_SETS, INT, VAR_SETS, INT], set_channel::inverse)
        .shaped(contract::two_bases),
    Row::new(Plain, "vantage_link_set_to_booleans", &[VAR_SET, VAR_BOOLS, INT],
        set_channel::booleans).shaped(contract::base::<2>),
    Row::new(Plain, "vantage_range", &[VAR_INTS, INT, VAR_SET, VAR_SET], set_channel::range)
        .shaped(contract::base::<1>),
    Row::new(Plain, "vantage_roots", &[VAR_INTS, INT, VAR_SET, VAR_SET], set_channel::roots)
        .shaped(contract::base::<1>),
];
