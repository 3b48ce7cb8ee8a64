//! Float variables: answers that are known from arithmetic, and the edges of what floats can say.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

use crate::*;

const UNBOUNDED: &str = "=====UNBOUNDED=====\n";
const MODES: [&str; 3] = ["--learning=on", "--learning=off", "-p 2"];

/// Each printed value, in order.
fn values(output: &str) -> Vec<f64> {
    let value = |line: &str| line.split_once(" = ")?.1.trim_end_matches(';').parse().ok();
    output.lines().filter_map(value).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs().max(1.0);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} for {expected:?}"
    );
}

/// Over `x`, which is printed, and `y`, `z`, `i` and `b`.
fn model(domain: &str, constraints: &str, goal: &str) -> String {
    let constraints: String =
        constraints.split(';').map(|constraint| format!("constraint {constraint};")).collect();
    format!(
        "var {domain}: x :: output_var; var float: y; var float: z; var -9..9: i; var bool: b; {constraints} solve {goal};"
    )
}

#[test]
fn optima_are_found_and_proved() {
    for (domain, constraints, goal, optimum) in [
        ("float", "float_times(x, x, 2.0)", "minimize x", -SQRT_2),
        (
            "float",
            "float_plus(y, z, 10.0); float_times(y, z, x); float_in(y, 0.0, 10.0)",
            "maximize x",
            25.0,
        ),
        ("0.0..100.0", "float_cos(x, -1.0)", "maximize x", 31.0 * PI),
        ("float", "float_asin(y, x)", "maximize x", FRAC_PI_2),
        ("float", "float_log10(x, y); float_le(y, 30.0)", "maximize x", 1e30),
        ("float", "float_pow(-2.0, y, x); float_in(y, -1.5, 3.5)", "minimize x", -8.0),
        ("float", "float_div(1.0, y, x); float_in(y, -4.0, 0.0)", "maximize x", -0.25),
        ("0.0..1e300", "float_plus(y, z, x); float_le(y, 1e200)", "maximize x", 1e300),
        ("-1.0..0.5 union 2.0..3.0", "float_le(x, 1.9)", "maximize x", 0.5),
        ("0.0..1e9", "float_lt(x, y); float_le(y, 1e9)", "maximize x", 1e9),
        ("float", "float_plus(x, y, 1e10); float_lt(y, x)", "minimize x", 5e9),
        (
            "float",
            "float_times(y, y, z); float_lin_eq([1.0, -4.0, -1.0], [z, y, x], -1.0)",
            "minimize x",
            -3.0,
        ),
        (
            "0.0..100.0",
            "float_le_reif(1e-7, x, b); bool2int(b, i); int2float(i, y); float_le(y, 0.5)",
            "maximize x",
            1e-7,
        ),
        ("float", "float_round(x, -3)", "maximize x", -2.5),
        ("float", "float_ceil(x, i); int_le(i, 2)", "maximize x", 2.0),
        (
            "float",
            "int2float(i, y); float_lin_eq([1.0, -0.3], [x, y], 0.1); float_lt(x, 1.0)",
            "maximize x",
            0.7,
        ),
        (
            "float",
            "float_lin_eq([1.0, 1.0], [y, z], 3.0); array_float_maximum(x, [y, z, 1.0])",
            "minimize x",
            1.5,
        ),
        ("float", "array_float_element(i, [2.5, -0.1, 7.0], x)", "minimize x", -0.1),
    ] {
        for mode in MODES {
            let output = solve(mode, &model(domain, constraints, goal));
            assert!(output.ends_with(COMPLETE), "{constraints} {mode}: {output}");
            assert_near(&values(&output), &[optimum], 1e-5);
        }
    }
}

#[test]
fn what_has_no_real_solution_is_refuted() {
    for constraints in [
        "float_times(x, x, -1.0)",
        "float_lt(x, y); float_lt(y, x)",
        "float_plus(0.1, 0.2, x); float_ne(x, 0.3)",
        "float_plus(0.1, 0.2, x); float_le_reif(x, 0.3, false)",
        "float_lin_le([1.0, 1.0, 1.0], [x, y, z], 1.0); float_lin_le([-0.1, -0.1, -0.1], [x, y, z], -0.11)",
        "float_times(x, x, y); float_lin_eq([1.0, -1.0], [y, x], -1.0)",
        "float_div(x, 0.0, y)",
        "float_sqrt(x, y); float_lt(x, 0.0)",
        "int2float(i, x); float_in(x, 0.2, 0.9)",
    ] {
        for mode in MODES {
            assert_eq!(
                solve(mode, &model("float", constraints, "satisfy")),
                UNSATISFIABLE,
                "{constraints} {mode}"
            );
        }
    }
}

#[test]
fn ties_between_strict_and_closed_inequalities_are_refuted() {
    for (domain, constraints) in [
        ("float", "float_lt(x, y); float_le(y, x)"),
        ("float", "float_lt(x, 1.0); float_le(1.0, x)"),
        ("float", "float_lt(x, 0.1); float_le(0.1, x)"),
        ("0.0..0.7", "float_le_reif(x, 0.7, false)"),
        ("-1e12..1e12", "float_lt(x, y); float_le(y, z); float_le(z, x)"),
        (
            "float",
            "float_lin_lt([0.1, 0.7], [x, y], 0.3); float_lin_le([-0.3, -2.1], [x, y], -0.9)",
        ),
        ("float", "float_eq(x, y); float_ne(x, y)"),
        ("{0.1, 0.2}", "float_ne(x, 0.1); float_ne(x, 0.2)"),
        ("float", "array_float_element(i, [0.1, 0.3], x); float_in_reif(x, 0.1, 0.3, false)"),
        ("float", "float_floor(x, 2); float_times(y, 0.1, x); float_le(30.0, y)"),
        ("float", "int2float(i, y); float_times(y, 0.1, x); float_lt(0.2, x); float_lt(x, 0.3)"),
        ("float", "float_max(y, 0.3, x); float_lt(x, 0.3)"),
    ] {
        for mode in MODES {
            let output = solve(mode, &model(domain, constraints, "satisfy"));
            assert_eq!(output, UNSATISFIABLE, "{constraints} {mode}");
        }
    }
}

#[test]
fn an_optimum_just_beyond_a_strict_bound_is_kept() {
    for gap in ["1.0000001", "1.000000001", "1.0000000000001"] {
        for comparison in [
            "float_le_reif(x, 1.0, b)",
            "float_eq_reif(x, 1.0, b)",
            "float_in_reif(x, 0.0, 1.0, b)",
            "float_lt(1.0, x)",
            "float_ne(x, 1.0)",
            "float_ceil(x, 2)",
            "float_in(y, 1.0, 9.0); float_lt(y, x)",
        ] {
            let constraints = format!("array_float_element(i, [1.75, {gap}], x); {comparison}");
            for mode in MODES {
                let output = solve(mode, &model("0.0..8.0", &constraints, "minimize x"));
                assert!(output.ends_with(COMPLETE), "{constraints} {mode}: {output}");
                assert_near(&values(&output), &[gap.parse().unwrap()], 1e-14);
            }
        }
    }
}

#[test]
fn a_steep_objective_is_not_held_back_by_a_margin() {
    for constraints in [
        "float_lt(0.0, y); float_lin_eq([1.0, -1e9], [x, y], 0.0)",
        "float_lt(z, y); float_le(0.0, z); float_lin_eq([1.0, -1e12], [x, y], 0.0)",
    ] {
        let output = solve("", &model("-5.0..1e15", constraints, "minimize x"));
        assert!(output.ends_with(COMPLETE), "{constraints}: {output}");
        assert_near(&values(&output), &[0.0], 1e-6);
    }
}

#[test]
fn enumeration_keeps_values_beside_a_strict_bound() {
    let model = "var 1..3: i :: output_var; var float: x; var bool: b;
        constraint array_float_element(i, [2.0, 2.0000000001, 1.9999999999], x);
        constraint float_eq_reif(x, 2.0, b); solve satisfy;";
    for mode in MODES {
        let output = solve(&format!("-a {mode}"), model);
        assert!(values(&output).len() == 3 && output.ends_with(COMPLETE), "{mode}: {output}");
    }
}

/// `x ≤ y + 1` and `y ≤ (1 − 10⁻ⁿ)·x` meet at `x = 10ⁿ`.
#[test]
fn lines_that_are_nearly_parallel_meet() {
    for digits in [6, 9, 11, 12, 13] {
        let (slope, corner) = (format!("0.{}", "9".repeat(digits)), 10_f64.powi(digits as i32));
        let wedge = format!(
            "float_lin_le([1.0, -1.0], [x, y], 1.0); float_lin_le([-{slope}, 1.0], [x, y], 0.0)"
        );
        let output = solve("", &model("float", &wedge, "maximize x"));
        assert!(!output.contains(UNBOUNDED), "{slope}");
        assert_near(&values(&output), &[corner], 0.01);

        // Beyond the corner they have changed sides.
        for beyond in [
            format!(
                "float_lin_le([-1.0, 1.0], [x, y], -1.0); float_lin_le([{slope}, -1.0], [x, y], 0.0)"
            ),
            format!("float_lin_le([-1.0, {slope}], [x, x], -1.0)"),
        ] {
            assert_ne!(solve("", &model("float", &beyond, "satisfy")), UNSATISFIABLE, "{beyond}");
        }
    }
}

#[test]
fn a_limit_beyond_the_floats_is_still_a_limit() {
    for (domain, constraints) in [
        ("float", "float_lin_le([1e-200], [x], 1e200)"),
        ("float", "float_lin_eq([1e-3, -1.0], [x, y], 0.0); float_in(y, 0.0, 1e307)"),
        ("0.0..1.7976931348623157e308", "float_le(y, x)"),
    ] {
        let output = solve("-n 1", &model(domain, constraints, "maximize x"));
        assert!(output.ends_with(SEPARATOR), "{constraints}: {output}");
    }
}

#[test]
fn huge_terms_do_not_swallow_a_small_constant() {
    let model = "var 1e17..1e18: x :: output_var; var 1e17..1e18: y :: output_var;
        constraint float_lin_le([-1.0, 1.0], [x, y], -3.0); solve satisfy;";
    let found = values(&solve("", model));
    assert!(found[0] - found[1] >= 3.0, "{found:?}");
}

#[test]
fn a_tie_on_a_curve_ends_without_a_solution() {
    let below_tangent = "float_times(x, x, y); float_lin_lt([1.0, -2.0], [y, x], -1.0)";
    let output = solve("", &model("-5.0..5.0", below_tangent, "satisfy"));
    assert!(output == UNKNOWN || output == UNSATISFIABLE, "{output}");
}

#[test]
fn sixteen_digits_and_narrow_gaps_are_no_contradiction() {
    for constraints in [
        "float_plus(0.1, 0.2, x); float_eq(x, 0.3)",
        "float_times(x, 3.0, 1.0); float_eq(x, 0.3333333333333333)",
        "float_sin(3.141592653589793, 0.0)",
        "float_lt(0.0, x); float_lt(x, 1e-9)",
        "float_lt(1.0, x); float_lt(x, y); float_lt(y, 1.0000001)",
        "float_ln(x, -200.0)",
        "float_lt(0.0, x); float_lt(x, y); float_lt(y, 1e-30)",
        "float_lt(1.0, x); float_lt(x, 1.000000000000001)",
        "float_lt(x, y); float_lin_le([1.0, -1.0], [y, x], 1e-13)",
        "float_lt(0.0, x); float_lin_le_reif([4e11], [x], 1.0, b); bool_eq(b, true)",
        "float_lt(0.0, x); float_times(x, x, y); float_lt(y, 1e-24)",
        "float_floor(x, 2); float_le(2.9999999999999, x)",
        "float_round(x, 0); float_le(x, -0.4999999999999)",
        "float_dom(x, [0.0, 1.0, 1.000000000001, 2.0]); float_lt(1.0, x); float_lt(x, 1.00000000001)",
    ] {
        assert!(
            solve("", &model("float", constraints, "satisfy")).ends_with(SEPARATOR),
            "{constraints}"
        );
    }
}

#[test]
fn an_objective_without_a_limit_is_unbounded() {
    for constraints in [
        "float_le(y, x)",
        "float_times(y, y, z); float_le(z, x)",
        "float_le_reif(x, 5.0, b)",
        "float_lin_eq([0.3, -0.7, 0.1], [x, y, z], 0.2); float_lin_eq([0.9, 1.3], [y, z], 1.0)",
        "int2float(i, y); float_times(y, z, x)",
    ] {
        for mode in MODES {
            let output = solve(mode, &model("float", constraints, "maximize x"));
            assert!(output.ends_with(UNBOUNDED), "{constraints} {mode}: {output}");
        }
    }
}

#[test]
fn a_solution_beyond_the_floats_is_neither_printed_nor_denied() {
    let run = solver("", model("float", "float_exp(1000.0, x)", "satisfy")).assert();
    run.success().stdout(UNKNOWN).stderr(predicates::str::contains("proves nothing"));
}

#[test]
fn each_isolated_solution_is_enumerated_once() {
    for mode in MODES {
        let output =
            solve(&format!("-a {mode}"), &model("-7.0..7.0", "float_sin(x, 0.0)", "satisfy"));
        let mut roots = values(&output);
        roots.sort_by(f64::total_cmp);
        assert!(output.ends_with(COMPLETE));
        assert_near(&roots, &[-2.0 * PI, -PI, 0.0, PI, 2.0 * PI], 1e-9);
    }
}

#[test]
fn enumeration_looks_at_the_printed_view_and_keeps_small_values() {
    let scaled = "var 0.0..1.0: x; var float: y :: output_var; var float: z; constraint float_lin_eq([1.0, -1000.0], [y, x], 0.0);
        constraint float_times(y, y, z); constraint float_lin_eq([1.0, -0.0003], [z, y], -2e-8); solve satisfy;";
    assert_near(&values(&solve("-a", scaled)), &[0.0001, 0.0002], 1e-8);
    let positive = model("{0.0, 1e-7, 1.0}", "float_lt(0.0, x)", "satisfy");
    assert_eq!(values(&solve("-a", &positive)).len(), 2);
}

#[test]
fn annotations_choose_the_solution() {
    let search =
        |value| format!(":: float_search([x], 0.001, input_order, {value}, complete) satisfy");
    for (goal, expected) in [
        (search("indomain_split"), 1.0),
        (search("indomain_reverse_split"), 4.0),
        (":: warm_start([x], [2.7]) satisfy".to_owned(), 2.7),
    ] {
        assert_near(
            &values(&solve("", &model("1.0..4.0", "float_times(x, y, 1.0)", &goal))),
            &[expected],
            1e-3,
        );
    }
}

#[test]
fn the_precision_sets_the_margin_of_a_strict_bound() {
    let model = model("0.0..5.0", "float_lt(x, 3.0)", "maximize x");
    assert_near(&values(&solve("", &model)), &[2.99999999], 1e-12);
    assert_near(&values(&solve("--float-precision 0.01", &model)), &[2.9999], 1e-12);
    solver("--float-precision nan", model).assert().code(2);
}

#[test]
fn conversions_and_images_are_views() {
    let model = "var 1..5: i; var float: x; var float: y :: output_var;
        constraint int2float(i, x); constraint float_lin_eq([1.0, -0.1], [y, x], 2.0); solve maximize i;";
    let output = solve("-s", model);
    assert!(output.starts_with("y = 2.5;"), "{output}");
    assert_eq!(
        ["floatVariables", "propagators"].map(|name| statistic::<u64>(&output, name)),
        [0, 0]
    );
}
