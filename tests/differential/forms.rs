//! Every form of every native global, by family.
//!
//! An array has at least one element wherever the oracle aborts on an empty one, which the standard
//! library does whenever it takes the least index or bound. `corners` has those cases.

use crate::form::Form;
use crate::model::{Model, Range, join};

/// Tests formulas that include `files`, and have to reach the predicate `native`.
pub fn compare(name: &str, files: &str, native: &str, draw: impl Fn(&mut Model) -> String) {
    Form::new(name, files).reaching(native).check(draw);
}

/// Tests a form whose file and native predicate are named after the global.
pub fn global(name: &str, arguments: impl Fn(&mut Model) -> Vec<String>) {
    form(name, name, name, arguments);
}

/// The first word of `name` is the predicate to call, and the others tell its forms apart.
pub fn form(name: &str, files: &str, native: &str, arguments: impl Fn(&mut Model) -> Vec<String>) {
    Form::new(name, files).reaching(&format!("vantage_{native}")).call(arguments);
}

/// As `global`, with a plain definition for the oracle.
fn defined(name: &str, native: &str, arguments: impl Fn(&mut Model) -> Vec<String>) {
    Form::new(name, name).reaching(&format!("vantage_{native}")).by_definition().call(arguments);
}

/// The indices of an array. About half of the time, the range has one more value at each end.
pub fn indices(m: &mut Model, base: i64, length: i64) -> Range {
    let excess = i64::from(length == 0 || m.rarely(2));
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

fn table(
    m: &mut Model,
    variable: fn(&mut Model) -> String,
    entry: fn(&mut Model) -> String,
) -> Vec<String> {
    let (base, width, rows) = (m.base(), m.length(1..=6), 3 * m.length(1..=5));
    let first_row = m.base();
    vec![
        m.array(base, width, variable),
        m.matrix(first_row..=first_row + rows - 1, base..=base + width - 1, entry),
    ]
}

#[test]
fn tables() {
    defined("table", "table", |m| table(m, |m| m.int(-1..=2), |m| m.constant(-1..=3)));
    form("table bool", "table", "table", |m| table(m, Model::bool, |m| m.rng.bool().to_string()));
    Form::new("table optional", "table")
        .call(|m| table(m, |m| m.optional(0..=1), |m| m.pick(&["<>", "0", "1", "1", "2"]).into()));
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
    form("regular expression", "regular_regexp", "regular", |m| {
        let (first, pattern) = (m.rng.i64(0..=1), m.pick(&["1* 2 .*", "(1 2 | 3)+", "[^2]* 3?"]));
        // The compiler takes the alphabet from the domains, and refuses a symbol beyond them.
        let word = format!("{} ++ [1, 3]", m.ints(1, 3, first..=3));
        vec![word, format!("\"{pattern} 1 3\"")]
    });
}

/// The root, then two nodes a level.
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
    let base = m.base();
    let word = m.ints(base, depth, -1..=2);
    let list = |items: String| format!("[{items}]");
    vec![
        word,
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
    defined("mdd", "mdd", |m| diagram(m, true));
    defined("mdd_nondet", "mdd", |m| diagram(m, false));
    defined("cost_mdd", "cost_regular", |m| {
        let mut arguments = diagram(m, true);
        let edges = arguments[3].parse().unwrap();
        arguments.insert(6, m.constants(1, edges, -1..=2));
        arguments.push(m.int(-1..=3));
        arguments
    });
}

pub fn starts(m: &mut Model, base: i64, length: i64, are_optional: bool) -> String {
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

#[test]
fn machines() {
    for (name, file, are_optional) in
        [("cumulatives", "cumulatives", false), ("cumulatives optional", "cumulatives_opt", true)]
    {
        Form::new(name, &format!("cumulatives {file}")).by_definition().only_current().call(|m| {
            let (base, first, least) = (m.base(), m.base(), -i64::from(m.rarely(3)));
            let starts = starts(m, base, 2, are_optional);
            let (machines, bounds) =
                (m.ints(base, 2, first..=first + 1), m.quantities(first, 2, -1..=2));
            let (durations, uses) =
                (m.quantities(base, 2, 0..=2), m.quantities(base, 2, least..=2));
            vec![starts, durations, uses, machines, bounds, (!m.rarely(3)).to_string()]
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
    for name in ["diffn_k", "diffn_nonstrict_k"] {
        form(name, name, "boxes", |m| {
            let (boxes, axes) = (1..=m.length(1..=3), 1..=m.length(1..=3));
            let origins = m.matrix(boxes.clone(), axes.clone(), |m| m.int(0..=1));
            vec![origins, m.matrix(boxes, axes, |m| m.quantity(0..=2))]
        });
    }
    form("geost", "geost", "boxes", |m| {
        let objects = m.length(1..=3);
        let [sizes, offsets] =
            [0..=2, -1..=1].map(|range| m.matrix(1..=3, 1..=2, |m| m.constant(range.clone())));
        let origins = m.matrix(1..=objects, 1..=2, |m| m.int(0..=1));
        let kinds = m.array(1, objects, |m| format!("1 + {}", m.bool()));
        vec!["2".to_owned(), sizes, offsets, "[{1, 2}, {3}]".to_owned(), origins, kinds]
    });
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
    let optional = Form::new("bin_packing_load optional", "bin_packing_load");
    optional.by_definition().only_current().call(|m| {
        let first = m.base();
        let range = indices(m, first, 2);
        let bins = m.array(0, 2, |m| m.optional(range.clone()));
        vec![m.ints(first, 2, -1..=3), bins, m.constants(0, 2, 0..=2)]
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
    defined("value_precede_chain", "value_precede_chain", |m| {
        let mut values = vec![-1, 0, 1, 2, 3];
        m.rng.shuffle(&mut values);
        let (base, length) = (m.base(), m.length(1..=4));
        let order = m.array(base, length, |m| {
            if m.rarely(8) { m.constant(-1..=2) } else { values.remove(0).to_string() }
        });
        vec![order, m.any_ints(1..=5, -1..=2)]
    });
    defined("seq_precede_chain", "seq_precede_chain", |m| vec![m.any_ints(1..=5, -1..=3)]);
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
                format!("{predicate}({array}, {index})")
            });
        }
    }
}

#[test]
fn extrema() {
    for name in ["maximum", "minimum"] {
        compare(name, name, &format!("array_int_{name}"), |m| {
            format!("{name}({}, {})", m.int(-2..=3), m.any_ints(1..=4, -1..=2))
        });
    }
}

#[test]
fn selection() {
    for (kind, draw) in TYPES {
        compare(&format!("element {kind}"), "", "vantage_element", |m| {
            let (result, (index, array)) = (draw(m), indexed(m, draw));
            format!("{array}[{index}] = {result}")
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
