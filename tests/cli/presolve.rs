//! What presolve does for models that are too large to search, and what it must leave alone.

use crate::{
    COMPLETE, SEPARATOR, UNSATISFIABLE, answer, lines, pigeons, solutions, solve, solver, statistic,
};

fn log(flags: &str, model: &str) -> String {
    String::from_utf8(
        solver(&format!("-v {flags}"), model).assert().success().get_output().stderr.clone(),
    )
    .unwrap()
}

#[test]
fn fixed_remainders_cost_nothing_over_a_wide_domain() {
    let (moduli, least) = ([10_007, 10_009, 10_037, 9973], 7_654_321_098_765_432_i64);
    let remainders = lines(4, |index| {
        format!("constraint int_mod(x, {}, {});", moduli[index], least % moduli[index])
    });
    let output = solve(
        "-s",
        &format!("var 0..100000000000000000: x :: output_var; {remainders} solve minimize x;"),
    );
    assert!(answer(&output).contains(&format!("x = {least};\n{SEPARATOR}{COMPLETE}")), "{output}");
    assert_eq!(statistic::<u64>(&output, "propagations"), 0, "{output}");
}

#[test]
fn a_diophantine_equation_becomes_a_view() {
    let model =
        "var 1..1000000000000000: x :: output_var; var 1..1000000000000000: y :: output_var;
        constraint int_lin_eq([1000000007, -998244353], [x, y], 1); solve minimize x;";
    let output = solve("-s", model);
    let [x, y] = solutions(&solve("", model))[0][..] else { panic!("{output}") };
    assert!(x < 998_244_353 && 1_000_000_007 * x - 998_244_353 * y == 1, "{output}");
    assert_eq!(statistic::<u64>(&output, "propagators"), 0);
}

#[test]
fn variables_on_a_cycle_of_inequalities_merge() {
    let model =
        "var 0..99: x :: output_var; var 0..99: y :: output_var; var 0..99: z :: output_var;
        constraint int_lin_le([1, -1], [x, y], -2); constraint int_le(y, z);
        constraint int_lin_le([1, -1], [z, x], 2); solve satisfy;";
    let output = solve("-a -s", model);
    assert_eq!(
        (statistic::<u64>(&output, "intVariables"), statistic::<u64>(&output, "solutions")),
        (1, 98)
    );
}

/// Resolution needs exponentially many steps for this, unless the colours are known to be alike.
#[test]
fn interchangeable_values_are_tried_once() {
    assert_eq!(solve("-t 60000", &(pigeons(25, 24) + "solve satisfy;")), UNSATISFIABLE);
}

#[test]
fn interchangeable_bins_are_tried_once() {
    let (items, bins) = (21, 10);
    let cells =
        |cell: &dyn Fn(usize) -> String, count| Vec::from_iter((0..count).map(cell)).join(", ");
    let variables =
        lines(items * bins, |index| format!("var 0..1: x{}_{};", index / bins, index % bins));
    let placed = lines(items, |item| {
        format!(
            "constraint int_lin_eq([{}], [{}], 1);",
            cells(&|_| "1".into(), bins),
            cells(&|bin| format!("x{item}_{bin}"), bins)
        )
    });
    let loads = lines(bins, |bin| {
        format!(
            "constraint int_lin_le([{}], [{}], 100);",
            cells(&|_| "34".into(), items),
            cells(&|item| format!("x{item}_{bin}"), items)
        )
    });
    assert_eq!(
        solve("-t 60000", &format!("{variables}{placed}{loads} solve satisfy;")),
        UNSATISFIABLE
    );
}

#[test]
fn enumeration_and_the_models_own_search_keep_symmetric_and_dominated_solutions() {
    let model = |solve: &str| {
        format!(
            "var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..2: z :: output_var;
            constraint int_ne(x, y); solve {solve} satisfy;"
        )
    };
    assert_eq!(solutions(&solve("-a", &model(""))).len(), 12);
    let descending = model(":: int_search([x, y, z], input_order, indomain_max, complete)");
    assert_eq!(solutions(&solve("", &descending)), [[3, 2, 2]]);
    assert_eq!(solutions(&solve("-f", &model(":: warm_start([x, y, z], [3, 1, 2])"))), [[3, 1, 2]]);
}

#[test]
fn a_float_does_not_switch_it_off_and_the_flag_does() {
    let model =
        "var 0.0..1.0: f :: output_var; var 0..9: x :: output_var; var 0..9: y :: output_var;
        constraint float_le(0.5, f); constraint int_lin_le([2, 4], [x, y], 9); solve maximize x;";
    assert!(log("", model).contains("dual fixing"));
    assert!(!log("--presolve off", model).contains("presolve"));
    for flags in ["", "--presolve off"] {
        assert!(solve(flags, model).contains("x = 4;\ny = 0;"));
    }
}

#[test]
fn threads_share_one_presolve() {
    let model = "var 0..9: x :: output_var; var 0..9: y; constraint int_lin_le([2, 4], [x, y], 9); solve maximize x;";
    assert_eq!(log("-p 4", model).matches("presolve leaves").count(), 1);
}

#[test]
fn a_failure_before_the_search_names_its_constraint() {
    let variables = "var 1..2: x;\nvar 1..2: y;\nvar 1..2: z;\nconstraint int_le(x, 2);\n";
    for culprit in ["int_lin_le([1, 1, 1], [x, y, z], 2)", "fzn_all_different_int([x, y, z])"] {
        for flags in ["", "--presolve off"] {
            let text = log(flags, &format!("{variables}constraint {culprit};\nsolve satisfy;"));
            assert!(text.contains("the constraint on line 5 fails"), "{culprit} {flags}: {text}");
        }
    }
}

#[test]
fn a_value_beyond_the_limit_is_not_interchangeable_with_others() {
    let model = "var {-9223372036854775807, 1, 2, 3}: x :: output_var;
        var {-9223372036854775807, 1, 2, 3}: y :: output_var;
        constraint fzn_all_different_int([x, y]); solve satisfy;";
    assert!(solve("", model).contains("----------"));
}
