//! Cases that random models do not reach, with their answers written out.

use std::collections::BTreeSet;

use crate::form::{Context, agree};
use crate::model::{includes, join};
use crate::tools::{Compiler, Solution, parse, solve};

/// Checks the truth of each formula in each context. One model holds all formulas that can stand in
/// its context, each under a control of its own.
fn check_truths(declarations: &str, truths: &[(&str, bool)]) {
    for context in Context::ALL {
        let (possible, impossible): (Vec<_>, Vec<_>) =
            truths.iter().partition(|&&(_, holds)| !context.controls(holds).is_empty());
        for compiler in Compiler::BOTH {
            check_together(compiler, context, declarations, &possible);
        }
        for formula in impossible {
            check_together(Compiler::Installed, context, declarations, &[formula]);
        }
    }
}

fn check_together(
    compiler: Compiler,
    context: Context,
    declarations: &str,
    truths: &[&(&str, bool)],
) {
    let count = truths.len();
    let mut source = format!(
        "{declarations}
        array [1..{count}] of var bool: control;
        array [0..{count}] of var 0..1: shown :: add_to_output;
        constraint int_times(shown[0], shown[0], 0);
        constraint forall (k in 1..{count}) (shown[k] = control[k]);\n"
    );
    for (index, (formula, _)) in (1..).zip(truths) {
        source +=
            &format!("constraint {};\n", context.around(formula, &format!("control[{index}]")));
    }
    let controls: Vec<_> = truths.iter().map(|&&(_, holds)| context.controls(holds)).collect();
    let mut expected = BTreeSet::new();
    if context == Context::HalfReified {
        // Trying the controls one at a time keeps the solutions few.
        source += "constraint sum(shown) <= 1;\n";
        let chosen = (1..=count).filter(|&index| controls[index - 1].contains(&1));
        let only = |one| (0..=count).map(|index| i64::from(index == one)).collect();
        expected.extend(chosen.map(only).chain([vec![0; count + 1]]));
    } else if controls.iter().all(|values| !values.is_empty()) {
        expected.insert([&[0], &controls.concat()[..]].concat());
    }
    if let Err(error) = agree(&compiler.flatten(&source), "on", &expected) {
        panic!("{compiler:?} MiniZinc: {error}\n{source}");
    }
}

/// Declares a variable whose value the solver can deduce and the compiler cannot.
fn hidden(name: &str, domain: &str, value: i64) -> String {
    format!("var {domain}: {name}; constraint int_times({name} - {value}, {name} - {value}, 0);\n")
}

#[test]
fn a_symbol_outside_the_alphabet_falsifies_an_automaton() {
    let declarations = includes("regular regular_nfa cost_regular")
        + &hidden("zero", "0..4", 0)
        + &hidden("one", "0..4", 1)
        + &hidden("three", "0..4", 3);
    check_truths(
        &declarations,
        &[
            ("regular([one, one], 1, 2, [|1, 1|], 1, {1})", true),
            ("regular([zero, one], 1, 2, [|1, 1|], 1, {1})", false),
            ("regular([one, three], 1, 2, [|1, 1|], 1, {1})", false),
            ("regular([three, zero], 1, 0..1, array2d(1..1, 0..1, [1, 1]), 1, {1})", false),
            ("regular_nfa([one, three], 1, 2, [|{1}, {1}|], 1, {1})", false),
            ("cost_regular([zero], 1, 2, [|1, 1|], 1, {1}, [|0, 0|], zero)", false),
        ],
    );
}

#[test]
fn empty_arrays() {
    let declarations = includes(
        "alldifferent_except among circuit connected cost_mdd cost_regular dag decreasing diffn
        disjunctive_strict increasing inverse mdd member nvalue path regular regular_nfa
        seq_precede_chain sliding_sum sort strictly_decreasing strictly_increasing subcircuit
        symmetric_all_different table tree value_precede value_precede_chain",
    ) + &hidden("one", "0..2", 1)
        + "array [1..0] of var 0..1: none; array [1..0] of var bool: no_flags;
        array [1..0] of var set of 0..1: no_sets;
        array [1..0] of int: nothing = []; array [1..0] of set of int: no_labels = [];";
    check_truths(
        &declarations,
        &[
            ("alldifferent_except(none, {0})", true),
            ("symmetric_all_different(none)", true),
            ("inverse(none, none)", true),
            ("inverse(none, [one])", false),
            ("nvalue(one - 1, none)", true),
            ("nvalue(one, none)", false),
            ("among(one, none, {1})", false),
            ("member(none, one)", false),
            ("sliding_sum(1, 2, 2, none)", true),
            ("table(none, array2d(1..1, 1..0, nothing))", true),
            ("table([one], array2d(1..0, 1..1, nothing))", false),
            ("regular(none, 2, 1, [|2|1|], 1, {1})", true),
            ("regular(none, 2, 1, [|2|1|], 1, {2})", false),
            ("regular_nfa(none, 1, 1, [|{1}|], 1, {1})", true),
            ("cost_regular(none, 1, 1, [|1|], 1, {1}, [|1|], one - 1)", true),
            ("cost_regular(none, 1, 1, [|1|], 1, {1}, [|1|], one)", false),
            ("mdd([one], 1, [1], 0, nothing, no_labels, nothing)", false),
            ("cost_mdd([one], 1, [1], 0, nothing, no_labels, nothing, nothing, 0)", false),
            ("disjunctive_strict(none, none)", true),
            ("diffn(none, none, none, none)", true),
            ("circuit(none)", true),
            ("circuit([one])", false),
            ("subcircuit(none)", true),
            ("increasing(none)", true),
            ("increasing(no_flags)", true),
            ("decreasing(none)", true),
            ("decreasing(no_flags)", true),
            ("strictly_increasing(none)", true),
            ("strictly_increasing(no_flags)", true),
            ("strictly_decreasing(none)", true),
            ("strictly_decreasing(no_flags)", true),
            ("sort(none, none)", true),
            ("value_precede(1, 2, none)", true),
            ("value_precede(1, 2, no_sets)", true),
            ("value_precede_chain([1, 2], none)", true),
            ("value_precede_chain(nothing, [one])", true),
            ("seq_precede_chain(none)", true),
            ("seq_precede_chain(no_sets)", true),
            ("connected(nothing, nothing, [one = 1], no_flags)", true),
            ("dconnected(nothing, nothing, [one = 1, true], no_flags)", false),
            ("connected(nothing, nothing, no_flags, no_flags)", false),
            ("dag(nothing, nothing, [one = 1], no_flags)", true),
            ("dag(nothing, nothing, no_flags, no_flags)", true),
            ("tree(0, 0, nothing, nothing, one, no_flags, no_flags)", false),
            ("tree(1, 0, nothing, nothing, 1, [one = 0], no_flags)", false),
            ("path(1, 0, nothing, nothing, one, one, [true], no_flags)", true),
        ],
    );
}

/// A form whose size grew with the domains would not compile in time.
#[test]
fn wide_and_unbounded_domains() {
    for domain in ["0..100000000", "int"] {
        let declarations = includes(
            "bin_packing circuit cost_mdd cumulative mdd nvalue regular regular_nfa
            seq_precede_chain sort subcircuit table value_precede_chain",
        ) + &hidden("one", domain, 1)
            + &hidden("two", domain, 2)
            + &hidden("far", domain, 900);
        check_truths(
            &declarations,
            &[
                ("table([one, two, far, one, two, far], [|1, 2, 900, 1, 2, 900|])", true),
                ("regular([one, far], 1, 2, [|1, 1|], 1, {1})", false),
                ("regular_nfa([one, two], 1, 2, [|{1}, {1}|], 1, {1})", true),
                ("mdd([far], 1, [1], 1, [1], [{1, 900}], [0])", true),
                ("cost_mdd([far], 1, [1], 2, [1, 1], [{1}, {900}], [1, 2], [0, 0], two)", true),
                ("circuit([two, one])", true),
                ("subcircuit([two, one, far])", false),
                ("nvalue(two, [one, far, one])", true),
                ("sort([far, one, two], [one, two, far])", true),
                ("bin_packing(3, [one, far, far], [2, 2, 2])", false),
                ("cumulative([one, two, far], [2, 2, 2], [1, 1, 2], 2)", true),
                ("seq_precede_chain([one, far])", false),
                ("value_precede_chain([1, 900], [one, far])", true),
            ],
        );
    }
}

/// The other graph globals of MiniZinc 2.6.4 do not compile for nodes of an enumerated type.
#[test]
fn enumerated_types() {
    let declarations = includes("circuit dag reachable tree")
        + &hidden("one", "0..2", 1)
        + "enum Town = {A, B, C};
        array [1..2] of Town: from = [B, B]; array [1..2] of Town: to = [A, C];
        array [Town] of var bool: towns = [one = 1, true, true];
        array [1..2] of var bool: roads = [true, one = 1];
        array [Town] of var Town: next = [B, C, to_enum(Town, one)];";
    check_truths(
        &declarations,
        &[
            ("circuit(next)", true),
            ("dag(from, to, towns, roads)", true),
            ("dreachable(from, to, B, towns, roads)", true),
            ("dtree(from, to, A, towns, roads)", false),
        ],
    );
}

#[test]
fn float_functions() {
    let declarations =
        includes("maximum neural_net piecewise_linear piecewise_linear_non_continuous")
            + &hidden("one", "0..9", 1)
            + &hidden("two", "0..9", 2)
            + &hidden("five", "0..9", 5)
            + "predicate doubles(var float: x, var float: y) = neural_net(
            [x], [1], [y], [2], [0.0, 0.0], [0.0, 2.0], [1, 1], [1, 2], NT_RELU
        );";
    check_truths(
        &declarations,
        &[
            ("piecewise_linear(one, two, [0.0, 2.0, 4.0], [0.0, 4.0, 0.0])", true),
            ("piecewise_linear(two, two, [0.0, 2.0, 4.0], [0.0, 4.0, 0.0])", false),
            ("piecewise_linear(five, five, [0.0, 4.0], [0.0, 4.0])", false),
            ("piecewise_linear(five, one, [0.0, 4.0], [1.0, 6.0], [0.0, 0.0], [1.0, 2.0])", true),
            ("piecewise_linear(two, two, [0.0, 4.0], [1.0, 6.0], [0.0, 0.0], [1.0, 2.0])", false),
            ("doubles(one, two)", true),
            ("doubles(two, five)", false),
            ("maximum(int2float(two), [0.5, one, two])", true),
            ("maximum(int2float(two), [0.5, five, two])", false),
        ],
    );
}

/// Under a condition, MiniZinc 2.10 would half-reify the parts of an array's entries, whatever the
/// array is for. An entry could then pass for false although it is true.
#[test]
fn formulas_as_entries_of_an_array() {
    let declarations = includes("table")
        + &hidden("one", "0..3", 1)
        + &hidden("two", "0..3", 2)
        + "var bool: yes = one > 0; var bool: no = two > 2;";
    check_truths(
        &declarations,
        &[
            ("table([yes /\\ one <= two, no], [|false, false|])", false),
            ("xorall([yes /\\ (no \\/ one != two), yes])", false),
            ("sum([no \\/ (yes /\\ two != 3), yes]) = one", false),
            ("sum([yes /\\ two in {0, 2}, yes]) = two", true),
        ],
    );
}

/// The compiler finds these true only when it optimises the FlatZinc, after it has put them under
/// an implication.
#[test]
fn globals_that_the_compiler_decides() {
    let declarations = includes("cumulative_opt")
        + "var opt 1..4: start; constraint absent(start);"
        + &hidden("one", "1..3", 1)
        + &hidden("two", "1..2", 2);
    check_truths(&declarations, &[("cumulative([start], [one], [two], 2)", true)]);
}

/// MiniZinc 2.6.4 needs a universe for the difference in each of these.
#[test]
fn symmetric_differences_as_arguments() {
    let declarations = hidden("one", "1..2", 1)
        + "var set of 1..3: a; var set of 2..4: b;
        constraint card(a) = 2 /\\ not (one in a) /\\ card(b) = 2 /\\ not (one + 1 in b);";
    check_truths(
        &declarations,
        &[
            ("[a symdiff b, b][one] = {2, 4}", true),
            ("[a symdiff b, b][one + 1] = {2, 4}", false),
            ("array_union([a symdiff b, a]) = 2..4", true),
            ("card(if one = 1 then a symdiff b symdiff {1} else a endif) = 3", true),
        ],
    );
}

/// Calls in which each `X` or `S` is a new array of six integers or sets, and each `N` a new
/// integer. `six` and `rows` are constant.
const CALLS: &str = "
    all_equal(X); alldifferent_except(X, {1}); among(N, X, {2}); bin_packing(9, X, six);
    bin_packing_capa(six, X, six); bin_packing_load(X, X, six); circuit(X);
    cost_regular(X, 3, 2, rows, 1, 1..3, rows, N); count_geq(X, N, 1); count_neq(X, N, 0);
    cumulative(X, X, X, N); diffn(X, X, X, X); diffn_nonstrict(X, X, X, X); disjunctive(X, X);
    global_cardinality(X, six, X); global_cardinality_closed(X, six, X); increasing(X);
    inverse(X, X); knapsack(six, six, X, N, N); lex_less(X, X); lex_lesseq(X, X);
    maximum_arg(X, N); member(X, N); minimum_arg(X, N); nvalue(N, X);
    regular(X, 3, 2, rows, 1, {2}); seq_precede_chain(X); sliding_sum(3, 9, 2, X); sort(X, X);
    strictly_increasing(X); subcircuit(X); symmetric_all_different(X); table([N, N], rows);
    value_precede(2, 1, X); value_precede_chain(six, X); all_different(S); all_disjoint(S);
    at_most1(S); int_set_channel(X, S); inverse_set(S, S); lex_less(S, S); partition_set(S, 1..3);
    value_precede(1, 2, S)";

/// A model of all the calls in one context. Its search is fixed, so equivalent models have the same
/// first solution. `stack` gives the expression that concatenates two matrices.
fn stacked_model(context: Context, stack: impl Fn(&str, &str) -> String) -> String {
    let mut source = includes("globals");
    source += &format!("any: rows = {};\n", stack("[|1, 2|]", "[|3, 1|2, 2|]"));
    source += &format!("any: grid = {};\n", stack("[|1, 2|]", "[|3, 4|5, 6|]"));
    let (mut ints, mut sets) = (Vec::new(), Vec::new());
    for call in CALLS.split(';') {
        let mut formula = String::new();
        for letter in call.trim().chars() {
            let name = format!("v{}", ints.len() + sets.len());
            let (domain, searched) = match letter {
                'N' => {
                    source += &format!("var 1..6: {name};\n");
                    formula += &name;
                    ints.push(format!("[{name}]"));
                    continue;
                }
                'X' => ("0..6", &mut ints),
                'S' => ("set of 1..6", &mut sets),
                _ => {
                    formula.push(letter);
                    continue;
                }
            };
            source += &format!(
                "array [1..1, 1..2] of var {domain}: {name}_top;
                array [1..2, 1..2] of var {domain}: {name}_bottom;
                any: {name} = {};\n",
                stack(&format!("{name}_top"), &format!("{name}_bottom"))
            );
            formula += &format!("array1d({name})");
            searched.push(format!("array1d({name}_top) ++ array1d({name}_bottom)"));
        }
        let formula = formula.replace("six", "array1d(grid)");
        source += &format!("constraint {};\n", context.around(&formula, "control"));
    }
    let (ints, sets) = (ints.join(" ++ "), sets.join(" ++ "));
    source += &format!(
        "var bool: control;
        array [int] of var int: shown :: add_to_output = {ints};
        solve :: seq_search([{}]) satisfy;",
        join([
            "bool_search([control], input_order, indomain_max)".into(),
            "int_search(shown, input_order, indomain_min)".into(),
            format!("set_search({sets}, input_order, outdomain_min)"),
        ])
    );
    source
}

#[test]
fn concatenated_matrices_are_like_any_others() {
    let first_solution = |source: String| -> Solution {
        let output = solve(&Compiler::Current.flatten(&source), &[]);
        let output = output.unwrap_or_else(|error| panic!("{error}\n{source}"));
        output.lines().find_map(parse).unwrap_or_else(|| panic!("{output}\n{source}"))
    };
    let matrices = |top: &str, bottom: &str| format!("{top} ++ {bottom}");
    let cubes = |top: &str, bottom: &str| {
        let top = format!("array3d(1..1, 1..1, 1..2, {top})");
        format!("array2d(1..3, 1..2, {top} ++ array3d(1..2, 1..1, 1..2, {bottom}))")
    };
    let copies = |top: &str, bottom: &str| {
        format!("array2d(1..3, 1..2, [x | x in {top}] ++ [x | x in {bottom}])")
    };
    let expected = first_solution(stacked_model(Context::Root, copies));
    assert_eq!(first_solution(stacked_model(Context::Root, matrices)), expected);
    assert_eq!(first_solution(stacked_model(Context::Root, cubes)), expected);
    assert_eq!(first_solution(stacked_model(Context::Reified, matrices)), expected);
}

#[test]
fn builtins_take_concatenated_matrices() {
    let model = "include \"alldifferent.mzn\";
        array [1..1, 1..2] of var 1..9: top; array [1..1, 1..2] of var 1..9: bottom;
        array [1..2] of var int: shown :: add_to_output = [max(top ++ bottom), sum(top ++ bottom)];
        constraint alldifferent(top ++ bottom) /\\ shown[1] < 6;";
    let expected = BTreeSet::from([[4, 10], [5, 11], [5, 12], [5, 13], [5, 14]].map(Vec::from));
    assert_eq!(agree(&Compiler::Current.flatten(model), "on", &expected), Ok(()));
}
