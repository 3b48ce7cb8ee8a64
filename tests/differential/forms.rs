//! Every form of every native global, by family.
//!
//! An array has at least one element wherever the standard library of MiniZinc 2.6.4 aborts on an
//! empty one, which it does whenever it takes the least index or bound. `cumulatives` is missing
//! because that version lacks it.

use crate::compare;
use crate::model::{Model, Range, join};

/// Tests a form whose file and native predicate are named after the global.
pub fn global(name: &str, arguments: impl Fn(&mut Model) -> Vec<String>) {
    form(name, name, name, arguments);
}

/// The first word of `name` is the predicate to call, and the others tell its forms apart.
pub fn form(name: &str, files: &str, native: &str, arguments: impl Fn(&mut Model) -> Vec<String>) {
    let predicate = name.split(' ').next().unwrap();
    compare(name, files, &format!("vantage_{native}"), |m| {
        format!("{predicate}({}){}", join(arguments(m)), m.strength())
    });
}

/// The indices of an array, now and then with one too many at each end.
pub fn indices(m: &mut Model, base: i64, length: i64) -> Range {
    let excess = i64::from(length == 0 || m.rarely(3));
    base - excess..=base + length - 1 + excess
}

/// An array whose values are its own indices.
fn successors(m: &mut Model, lengths: Range) -> Vec<String> {
    let (base, length) = (m.base(), m.length(lengths));
    let range = indices(m, base, length);
    vec![m.ints(base, length, range)]
}

#[test]
fn distinctness() {
    compare("all_different", "all_different", "fzn_all_different_int", |m| {
        format!("all_different({}){}", m.any_ints(0..=5, -1..=3), m.strength())
    });
    form("alldifferent_except", "alldifferent_except", "all_different_except", |m| {
        vec![m.any_ints(1..=5, -1..=2), m.set(-1..=1)]
    });
    form("alldifferent_except_0", "alldifferent_except_0", "all_different_except", |m| {
        vec![m.any_ints(1..=5, -1..=2)]
    });
    global("inverse", |m| {
        let (f_base, g_base, f_length) = (m.base(), m.base(), m.length(0..=3));
        let g_length = f_length + i64::from(f_length > 0 && m.rarely(8));
        let (f_range, g_range) = (indices(m, g_base, g_length), indices(m, f_base, f_length));
        vec![m.ints(f_base, f_length, f_range), m.ints(g_base, g_length, g_range)]
    });
    form("symmetric_all_different", "symmetric_all_different", "inverse", |m| successors(m, 0..=5));
    global("all_equal", |m| vec![m.any_ints(0..=4, -1..=2)]);
    global("nvalue", |m| vec![m.int(0..=4), m.any_ints(1..=5, -1..=2)]);
}

#[test]
fn counts() {
    for (name, native) in [
        ("count_eq", "count_eq"),
        ("count_neq", "count_ne"),
        ("count_leq", "count_at_least"),
        ("count_lt", "count_at_least"),
        ("count_geq", "count_at_most"),
        ("count_gt", "count_at_most"),
    ] {
        form(name, name, native, |m| {
            let (value, count) = (m.quantity(-1..=1), m.quantity(-1..=4));
            vec![m.any_ints(0..=5, -1..=1), value, count]
        });
    }
    global("among", |m| vec![m.quantity(-1..=4), m.any_ints(0..=5, -1..=2), m.set(-1..=2)]);
    global("member", |m| vec![m.any_ints(0..=4, -1..=2), m.quantity(-2..=2)]);
    form("member bool", "member", "member", |m| vec![m.any_bools(1..=4), m.bool()]);
    global("sliding_sum", |m| {
        let window = if m.rarely(4) { m.constant(0..=6) } else { m.constant(2..=3) };
        vec![m.constant(-1..=2), m.constant(1..=4), window, m.any_ints(1..=6, -1..=2)]
    });
}

/// Values to count, in any order, and now and then with a repeat.
fn cover(m: &mut Model, base: i64, length: i64) -> String {
    let mut values = vec![-1, 0, 1, 2];
    m.rng.shuffle(&mut values);
    m.array(base, length, |m| {
        if m.rarely(5) { m.constant(-1..=3) } else { values.remove(0).to_string() }
    })
}

#[test]
fn cardinalities() {
    for name in ["global_cardinality", "global_cardinality_closed"] {
        form(name, name, "global_cardinality", |m| {
            let (values, base, length) = (m.any_ints(0..=4, -1..=2), m.base(), m.length(1..=4));
            vec![values, cover(m, base, length), m.ints(base, length, 0..=2)]
        });
        form(&format!("{name} low up"), name, "global_cardinality_low_up", |m| {
            let (values, base, length) = (m.any_ints(1..=5, -1..=2), m.base(), m.length(1..=4));
            let cover = cover(m, base, length);
            vec![values, cover, m.constants(base, length, -1..=1), m.constants(base, length, 1..=3)]
        });
    }
}

/// The standard decomposition aborts on a table without rows.
fn table(
    m: &mut Model,
    variable: fn(&mut Model) -> String,
    entry: fn(&mut Model) -> String,
) -> Vec<String> {
    let (base, width, rows) = (m.base(), m.length(1..=4), 3 * m.length(1..=5));
    vec![m.array(base, width, variable), m.matrix(1..=rows, base..=base + width - 1, entry)]
}

#[test]
fn tables() {
    global("table", |m| table(m, |m| m.int(-1..=2), |m| m.constant(-1..=3)));
    form("table bool", "table", "table", |m| table(m, Model::bool, |m| m.rng.bool().to_string()));
}

/// The arguments of `regular`, whose alphabet is a set or else a size, and the shape of its matrix.
fn automaton(m: &mut Model, has_set: bool, is_deterministic: bool) -> (Vec<String>, Range, Range) {
    let (states, symbols) = (m.length(1..=4), m.length(1..=3));
    let first = if has_set { m.base() } else { 1 };
    let last = first + symbols - 1;
    let alphabet = if has_set { format!("{first}..{last}") } else { symbols.to_string() };
    let letters = indices(m, first, symbols);
    let transitions = m.matrix(1..=states, first..=last, |m| {
        if is_deterministic { m.constant(0..=states) } else { m.set(1..=states) }
    });
    let (word, start, accepting) =
        (m.any_ints(1..=5, letters), m.constant(1..=states), m.set(1..=states));
    (
        vec![word, states.to_string(), alphabet, transitions, start, accepting],
        1..=states,
        first..=last,
    )
}

#[test]
fn automata() {
    for (suffix, has_set) in [("", false), (" set", true)] {
        for (name, is_deterministic) in [("regular", true), ("regular_nfa", false)] {
            form(&format!("{name}{suffix}"), name, name, |m| {
                automaton(m, has_set, is_deterministic).0
            });
        }
    }
    global("cost_regular", |m| {
        let total = m.int(-2..=5);
        let (mut arguments, states, symbols) = automaton(m, false, true);
        arguments.extend([m.matrix(states, symbols, |m| m.constant(-1..=2)), total]);
        arguments
    });
}

/// The root, then two nodes a level. The array starts at 1, since the standard decomposition
/// indexes it by level.
fn diagram(m: &mut Model, is_deterministic: bool) -> Vec<String> {
    let depth = m.length(1..=4);
    let (nodes, level) = (2 * depth - 1, |node: i64| node / 2 + 1);
    let (mut sources, mut labels, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    for node in 1..=nodes {
        let choices: Vec<_> = (0..=2).map(|value| (value, m.rng.i64(0..=1))).collect();
        for branch in 0..=1 {
            if m.rarely(8) && !sources.is_empty() {
                continue;
            }
            let own = choices.iter().filter(|choice| choice.1 == branch).map(|choice| choice.0);
            labels.push(if is_deterministic { format!("{{{}}}", join(own)) } else { m.set(0..=2) });
            sources.push(node);
            targets.push(if level(node) == depth { 0 } else { 2 * level(node) + branch });
        }
    }
    let list = |items: String| format!("[{items}]");
    vec![
        m.ints(1, depth, -1..=2),
        nodes.to_string(),
        list(join((1..=nodes).map(level))),
        sources.len().to_string(),
        list(join(sources)),
        list(join(labels)),
        list(join(targets)),
    ]
}

#[test]
fn diagrams() {
    global("mdd", |m| diagram(m, true));
    form("mdd_nondet", "mdd_nondet", "mdd", |m| diagram(m, false));
}

fn starts(m: &mut Model, base: i64, length: i64, are_optional: bool) -> String {
    let first = m.base();
    let draw = if are_optional { Model::optional } else { Model::int };
    m.array(base, length, |m| draw(m, first..=first + 3))
}

#[test]
fn scheduling() {
    for (suffix, are_optional) in [("", false), ("_opt", true)] {
        for name in ["disjunctive", "disjunctive_strict"] {
            let file = format!("{name}{suffix}");
            form(&format!("{name} {suffix}"), &file, "disjunctive", |m| {
                let (base, length) = (m.base(), m.length(1..=4));
                let shortest = if m.rarely(4) { -1 } else { i64::from(m.rarely(3)) };
                vec![
                    starts(m, base, length, are_optional),
                    m.quantities(base, length, shortest..=2),
                ]
            });
        }
        // These arrays start at 1, as the standard wrapper takes a position for an index.
        form(&format!("cumulative {suffix}"), &format!("cumulative{suffix}"), "cumulative", |m| {
            let (length, least) = (m.length(1..=4), if m.rarely(4) { -1 } else { 2 });
            let (capacity, starts) = (m.quantity(least..=3), starts(m, 1, length, are_optional));
            vec![starts, m.quantities(1, length, 0..=3), m.quantities(1, length, 0..=2), capacity]
        });
    }
}

/// The bins and the weights of some items.
fn items(m: &mut Model, bins: Range) -> [String; 2] {
    let (base, length) = (m.base(), m.length(1..=4));
    [m.ints(base, length, bins), m.constants(base, length, 0..=3)]
}

#[test]
fn packing() {
    for name in ["diffn", "diffn_nonstrict"] {
        form(name, name, "diffn", |m| {
            let (base, length) = (m.base(), m.length(1..=4));
            let least = if m.rarely(4) { -1 } else { i64::from(m.rarely(2)) };
            let (x, width) = (m.ints(base, length, 0..=2), m.quantities(base, length, least..=2));
            let (y, height) = (m.ints(base, length, 0..=2), m.quantities(base, length, least..=2));
            vec![x, y, width, height]
        });
    }
    for (name, is_fixed) in [("bin_packing_load", false), ("bin_packing_capa", true)] {
        form(name, name, "bin_packing_load", |m| {
            let (base, length) = (m.base(), m.length(1..=3));
            let range = indices(m, base, length);
            let [bins, weights] = items(m, range);
            let loads = if is_fixed {
                m.constants(base, length, 1..=5)
            } else {
                m.ints(base, length, -1..=5)
            };
            vec![loads, bins, weights]
        });
    }
    form("bin_packing", "bin_packing", "bin_packing_load", |m| {
        let [bins, weights] = items(m, -1..=1);
        vec![m.constant(2..=5), bins, weights]
    });
    form("bin_packing wide", "bin_packing", "cumulative", |m| {
        let bins = m.array(1, 4, |m| format!("40 * {}", m.int(-1..=1)));
        vec![m.constant(3..=4), bins, m.constants(1, 4, 0..=3)]
    });
    global("knapsack", |m| {
        let (base, length) = (m.base(), m.length(1..=3));
        let (weights, profits) =
            (m.constants(base, length, 0..=3), m.constants(base, length, 0..=3));
        vec![weights, profits, m.ints(base, length, -1..=2), m.int(-1..=6), m.int(-1..=6)]
    });
}

#[test]
fn routing() {
    global("circuit", |m| successors(m, 1..=5));
    global("subcircuit", |m| successors(m, 1..=5));
}

#[test]
fn lexicographic_order() {
    for name in ["lex_less", "lex_lesseq"] {
        global(name, |m| vec![m.any_ints(0..=4, -1..=1), m.any_ints(0..=4, -1..=1)]);
        form(&format!("{name} bool"), name, name, |m| vec![m.any_bools(1..=4), m.any_bools(1..=4)]);
    }
}

#[test]
fn monotone_order() {
    for native in ["increasing", "decreasing"] {
        for name in [native, &format!("strictly_{native}")] {
            form(name, name, native, |m| vec![m.any_ints(1..=4, -2..=2)]);
            form(&format!("{name} bool"), name, native, |m| vec![m.any_bools(1..=3)]);
        }
    }
    global("sort", |m| {
        let (x_base, y_base, length) = (m.base(), m.base(), m.length(1..=4));
        vec![m.ints(x_base, length, -1..=1), m.ints(y_base, length, -1..=1)]
    });
}

#[test]
fn value_precedence() {
    form("value_precede", "value_precede", "value_precede_chain", |m| {
        vec![m.constant(-1..=2), m.constant(-1..=2), m.any_ints(1..=5, -1..=2)]
    });
    // No value repeats in the chain: the standard decomposition would add up its positions.
    global("value_precede_chain", |m| {
        let mut values = vec![-1, 0, 1, 2, 3];
        m.rng.shuffle(&mut values);
        let (base, length) = (m.base(), m.length(1..=4));
        vec![m.array(base, length, |_| values.remove(0).to_string()), m.any_ints(1..=5, -1..=2)]
    });
    // Some value can reach 0: the standard decomposition wrongly fails if all are negative.
    global("seq_precede_chain", |m| {
        let (before, after) = (m.length(0..=3), m.rng.i64(0..=2));
        let parts = [m.ints(1, before, -1..=3), m.ints(1, 1, 0..=3), m.ints(1, after, -1..=4)];
        vec![parts.join(" ++ ")]
    });
}

type Draw = fn(&mut Model) -> String;

const TYPES: [(&str, Draw); 2] = [("int", |m| m.int(-1..=1)), ("bool", Model::bool)];

/// An index variable and an array for it.
fn indexed(m: &mut Model, draw: Draw) -> (String, String) {
    let (base, length) = (m.base(), m.length(1..=4));
    let range = indices(m, base, length);
    (m.int(range), m.array(base, length, draw))
}

#[test]
fn extremum_indices() {
    for (predicate, name) in [("maximum_arg", "arg_max"), ("minimum_arg", "arg_min")] {
        let native = format!("vantage_{name}");
        for (kind, draw) in TYPES {
            // The standard `arg_min.mzn` does not compile without `arg_max.mzn`.
            compare(&format!("{predicate} {kind}"), "arg_max arg_min", &native, |m| {
                let (index, array) = indexed(m, draw);
                let call = format!("{predicate}({array}, {index})");
                if m.rarely(3) { format!("{} <-> {call}", m.bool()) } else { call }
            });
        }
    }
}

#[test]
fn selection() {
    for (kind, draw) in TYPES {
        compare(&format!("element {kind}"), "", "vantage_element", |m| {
            let (result, (index, array)) = (draw(m), indexed(m, draw));
            let relation = format!("{array}[{index}] = {result}");
            if m.rarely(4) { format!("{} <-> ({relation})", m.bool()) } else { relation }
        });
        compare(&format!("element2d {kind}"), "", "vantage_element2d", |m| {
            let (top, left, height, width) = (m.base(), m.base(), 2, m.length(1..=3));
            let (rows, columns) = (indices(m, top, height), indices(m, left, width));
            let (row, column, result) = (m.int(rows), m.int(columns), draw(m));
            let matrix = m.matrix(top..=top + height - 1, left..=left + width - 1, draw);
            format!("{matrix}[{row}, {column}] = {result}")
        });
    }
}

#[test]
fn conditionals() {
    let fixed: [Draw; 2] = [|m| m.constant(-1..=1), |m| m.rng.bool().to_string()];
    for ((kind, variable), constant) in TYPES.into_iter().zip(fixed) {
        for (values, draw) in [("variable", variable), ("constant", constant)] {
            form(&format!("if_then_else {kind} {values}"), "", "if_then_else", |m| {
                // The compiler ends the conditions with `true`, but a direct call need not.
                let length = m.length(1..=4);
                let last = if m.rarely(3) { m.bool() } else { "true".into() };
                let conditions = format!("{} ++ [{last}]", m.array(1, length - 1, Model::bool));
                vec![conditions, m.array(1, length, draw), variable(m)]
            });
        }
    }
    compare("if expression", "", "vantage_if_then_else", |m| {
        let (first, second, result) = (m.bool(), m.bool(), m.int(-1..=2));
        let [a, b, c] = [(); 3].map(|()| m.quantity(-1..=2));
        format!("{result} = if {first} then {a} elseif {second} then {b} else {c} endif")
    });
}

/// These go to the standard decompositions, which must still find all that they call.
#[test]
fn reified_globals() {
    compare("reified", "globals", "vantage_member", |m| {
        let (x, y, n) = (m.ints(1, 3, 1..=3), m.ints(1, 3, 1..=3), m.int(0..=3));
        let calls = [
            format!("alldifferent_except({x}, {{1}})"),
            format!("inverse({x}, {y})"),
            format!("nvalue({n}, {x})"),
            format!("count_geq({x}, 2, {n})"),
            format!("global_cardinality({x}, [1, 2], [{n}, 1])"),
            format!("table({x}, [| 1, 2, 3 | 2, 2, 1 |])"),
            format!("disjunctive({x}, {y})"),
            format!("cumulative({x}, {y}, [1, 2, 1], {n})"),
            format!("diffn({x}, {y}, [1, 2, 1], [2, 1, 1])"),
            format!("bin_packing(3, {x}, [1, 2, 2])"),
            format!("lex_less({x}, {y})"),
            format!("increasing({x})"),
            format!("sort({x}, {y})"),
        ];
        format!("member({x} ++ {y}, 2) /\\ xorall([{}])", join(calls))
    });
}
