//! Wide domains, arithmetic beyond 64 bits, and unbounded variables.

use predicates::str::contains;

use crate::*;

#[track_caller]
fn assert_solutions<const N: usize>(model: &str, expected: &[[i64; N]]) {
    for mode in LEARNING_MODES {
        let output = solver(&format!("-a {mode}"), format!("{model} solve satisfy;"))
            .assert()
            .success()
            .stderr("");
        let output = String::from_utf8_lossy(&output.get_output().stdout).into_owned();
        let mut found = solutions(&output);
        found.sort();
        assert_eq!(found, expected, "{mode}");
        assert!(
            output.ends_with(if expected.is_empty() { UNSATISFIABLE } else { COMPLETE }),
            "{output}"
        );
    }
}

#[track_caller]
fn assert_refuted(model: &str) {
    assert_solutions::<0>(model, &[]);
}

#[test]
fn sums_pass_64_and_128_bits() {
    assert_solutions(
        "var 0..3: x :: output_var; var 0..3: y :: output_var;
         constraint int_lin_eq([9223372036854775807, -9223372036854775806], [x, y], 3);",
        &[[3, 3]],
    );
    let near_limit = "var 9223372036854775802..9223372036854775803";
    assert_solutions(
        &format!(
            "{near_limit}: a :: output_var; {near_limit}: b :: output_var; {near_limit}: c; {near_limit}: d;
             constraint int_lin_le([9223372036854775807, 9223372036854775806, 9223372036854775805, 9223372036854775804,
                 -9223372036854775807, -9223372036854775806, -9223372036854775805, -9223372036854775804],
                 [a, b, c, d, 9223372036854775802, 9223372036854775802, 9223372036854775802, 9223372036854775802],
                 9223372036854775806);"
        ),
        &[[9223372036854775802, 9223372036854775802], [9223372036854775802, 9223372036854775803]],
    );
}

#[test]
fn products_and_powers_do_not_wrap() {
    let wide = "var -9000000000000000000..9000000000000000000: z;";
    assert_refuted(&format!(
        "var 4294967296..4294967299: x; var 4294967296..4294967299: y; {wide} constraint int_times(x, y, z);"
    ));
    assert_solutions(
        &format!("var 61..66: y :: output_var; {wide} constraint int_pow(-2, y, z);"),
        &[[61], [62]],
    );
}

#[test]
fn a_cycle_through_boxes_is_refuted_at_once() {
    assert_refuted(
        "var 0..1000000000000: x; var 0..1000000000000: y; constraint int_le(y, x);
         constraint vantage_diffn([x, y], [0, 0], [1, 2000000000000], [1, 1], true);",
    );
}

#[test]
fn domain_strength_does_not_depend_on_the_distance_between_values() {
    let model = "var {1, 9000000000}: x; var {1, 9000000000}: y; var {1, 9000000000}: z;
        constraint fzn_all_different_int([x, y, z]) :: domain; solve satisfy;";
    let output = solve("-s", model);
    assert!(output.starts_with(UNSATISFIABLE));
    assert_eq!(statistic::<u64>(&output, "nodes"), 0);
}

#[test]
fn negative_exponents_are_not_tried_one_by_one() {
    assert_refuted("var -1000000000000..-1: y; constraint int_pow(2, y, 1);");
}

#[test]
fn cycles_over_wide_domains_are_refuted_at_once() {
    for domain in ["0..4000000000000000000", "-1000000000000..1000000000000"] {
        let variables =
            format!("var {domain}: x; var {domain}: y; var {domain}: z; var 1..5: d; var bool: b;");
        for cycle in [
            "constraint int_lt(x, y); constraint int_lt(y, z); constraint int_lt(z, x);",
            "constraint int_lin_le([1, 1, -1], [x, d, y], 0); constraint int_le(y, x);",
            "constraint int_lin_le([2, -3], [x, y], 0); constraint int_lin_le([3, -2], [y, x], -1);",
            "constraint int_max(x, y, z); constraint int_lt(z, x);",
            "constraint int_le_reif(x, y, b); constraint int_lt_reif(y, x, b);",
            "constraint int_eq_imp(x, y, b); constraint int_lt_reif(x, y, b); constraint bool_clause([b], []);",
            "constraint int_lin_eq([2, -2], [x, y], 1);",
            "constraint vantage_lex_less([1, x], [1, y]); constraint int_le(y, x);",
            "constraint vantage_sort([x, d], [z, y]); constraint int_lt(y, x);",
            "constraint int_le(1, z); constraint int_times(x, y, z); constraint int_lt(z, x);",
            "constraint int_max(x, d, z); constraint int_lt(x, z); constraint int_lt(5, z);",
            "constraint int_max(x, y, z); constraint int_lt(x, z); constraint int_lt(y, z);",
            "constraint int_min(x, y, z); constraint int_lt(z, x); constraint int_lt(z, y);",
            "constraint int_lin_eq([1, -2], [x, y], 0); constraint int_lin_eq([1, -2], [x, z], 1);",
            "constraint int_lin_eq([1, -6], [x, y], 0); constraint int_lin_eq([1, -15], [x, z], 1);",
        ] {
            assert_refuted(&format!("{variables} {cycle}"));
            let model = format!("{variables} {cycle} solve satisfy;");
            assert_eq!(
                solve("--presolve off --views off", &model),
                crate::UNSATISFIABLE,
                "{cycle}"
            );
        }
    }
}

#[test]
fn unbounded_integers_of_opposite_parity_are_refuted() {
    assert_refuted(
        "var int: x; var int: y; var int: z;
        constraint int_lin_eq([1, -2], [x, y], 0); constraint int_lin_eq([1, -2], [x, z], 1);",
    );
}

#[test]
fn a_maximum_that_would_creep_drops_to_its_fixed_operand() {
    let model = "var 0..1000000000000000: x; var 0..1000000000000000: y; var 0..1000000000000000: z :: output_var;
        constraint array_int_maximum(z, [x, y, 7]); constraint int_lt(x, z); constraint int_lt(y, z);
        solve maximize z;";
    for flags in LEARNING_MODES {
        assert_eq!(solve(flags, model), format!("z = 7;\n{SEPARATOR}{COMPLETE}"));
    }
}

#[test]
fn unbounded_variables_get_proofs_that_do_not_rest_on_their_range() {
    let variables = "var int: x :: output_var; var int: y :: output_var;";
    assert_solutions(
        &format!("{variables} constraint int_times(x, y, 3);"),
        &[[-3, -1], [-1, -3], [1, 3], [3, 1]],
    );
    assert_refuted(&format!(
        "{variables} constraint int_le(0, x); constraint int_lt(x, y); constraint int_lt(y, x);"
    ));
    let model = format!(
        "{variables} constraint int_le(-5000000000, x); constraint int_lin_le([1000000000, -1], [x, y], 0); solve minimize y;"
    );
    assert_eq!(
        solve("", &model),
        format!("x = -5000000000;\ny = -5000000000000000000;\n{SEPARATOR}{COMPLETE}")
    );
}

#[test]
fn no_proof_is_claimed_where_the_range_decided() {
    for (model, output) in [
        (
            "var int: x :: output_var; solve maximize x;",
            format!("x = 9223372036854775806;\n{SEPARATOR}"),
        ),
        (
            "var 4294967296..4294967299: x; var int: y; constraint int_times(x, x, y); solve satisfy;",
            UNKNOWN.into(),
        ),
        (
            "var 4..9: x; var int: y; constraint int_lin_eq([4611686018427387904, -1], [x, y], 0); solve satisfy;",
            UNKNOWN.into(),
        ),
        (
            "var int: z; var {0, 100}: y :: output_var; constraint int_pow(2, y, z); solve maximize y;",
            format!("y = 0;\n{SEPARATOR}"),
        ),
        (
            "var {0, 9223372036854775807}: x :: output_var; solve maximize x;",
            format!("x = 0;\n{SEPARATOR}"),
        ),
        (
            "var {-9223372036854775807, 0}: x; constraint int_ne(x, 0); solve satisfy;",
            UNKNOWN.into(),
        ),
        (
            "var int: x; constraint int_le(9223372036854775805, x); constraint set_in_reif(x, {0, 9223372036854775805, 9223372036854775806}, false); solve satisfy;",
            UNKNOWN.into(),
        ),
        (
            "var int: x; var int: y; var int: z; constraint vantage_lex_less([x], [y]); constraint int_le(4611686018427387904, z); constraint int_lin_le([4, -1], [z, x], 0); solve satisfy;",
            UNKNOWN.into(),
        ),
        ("var int: x; constraint int_eq(x, 9223372036854775807); solve satisfy;", UNKNOWN.into()),
        ("var int: x; constraint int_lt(x, -9223372036854775807); solve satisfy;", UNKNOWN.into()),
        ("var 9223372036854775807..9223372036854775807: x; solve satisfy;", UNKNOWN.into()),
    ] {
        for mode in LEARNING_MODES {
            solver(mode, model)
                .assert()
                .success()
                .stdout(output.clone())
                .stderr(contains("end of its range"));
        }
    }
}

#[test]
fn holes_in_a_wide_domain_cost_nothing_for_its_width() {
    assert_solutions(
        "var {-4000000000000000000, 0, 1, 4000000000000000000}: x :: output_var; var 0..1: y;
         constraint fzn_all_different_int([x, y, 1]);",
        &[[-4000000000000000000], [4000000000000000000]],
    );
}
