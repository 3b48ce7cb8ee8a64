//! Set variables that are declared without a universe.

use predicates::str::contains;

use super::*;

const KNOWN: &str =
    "var set of 1..2: a; var set of 2..3: b; var 1..2: i; var 4..5: j; var bool: p;";

/// The sets `s` and `t` are over `universe`, and `t` is printed if a constraint has it.
fn model(universe: &str, constraints: &[&str]) -> String {
    let constraints: String =
        constraints.iter().map(|text| format!("constraint {text};")).collect();
    let shown = if constraints.contains(" t)") || constraints.contains("t,") {
        ":: output_var"
    } else {
        ""
    };
    format!(
        "{KNOWN} var int: n; var bool: q; var bool: r;
         var set of {universe}: s :: output_var; var set of {universe}: t {shown};
         {constraints} solve satisfy;"
    )
}

fn sorted_solutions(flags: &str, model: &str) -> Vec<String> {
    let output = solve(&format!("-a {flags}"), model);
    assert!(output.ends_with(COMPLETE), "{model}\n{output}");
    let mut solutions: Vec<String> = output.split(SEPARATOR).map(str::to_owned).collect();
    solutions.pop();
    solutions.sort();
    solutions
}

#[test]
fn an_inferred_universe_gives_the_solutions_of_an_ample_one() {
    for (constraints, count) in [
        ("set_symdiff(a, b, s)", 8),
        ("set_symdiff(s, a, b)", 8),
        ("set_symdiff(a, s, {5})", 4),
        ("set_union(a, b, s)", 8),
        ("set_union(s, t, a)", 16),
        ("set_intersect(a, b, s)", 2),
        ("set_intersect(s, s, a)", 4),
        ("set_diff(a, b, s)", 4),
        ("set_diff(s, a, {5})", 4),
        ("set_eq(a, s)", 4),
        ("set_ne_reif(s, a, false)", 4),
        ("set_subset(s, {1, 5})", 4),
        ("set_superset(b, s)", 4),
        ("set_card(s, 0)", 1),
        ("array_set_element(i, [{1}, {4, 5}], s)", 2),
        ("array_var_set_element(i, [a, b], s)", 6),
        ("array_var_set_element(i, [a, b, s], s)", 6),
        ("array_var_set_element(2, [a, s], b)", 4),
        ("vantage_set_union([a, b, {5}], s)", 8),
        ("vantage_set_union([s, a, {2}], b)", 4),
        ("vantage_set_intersect([a, b, 0..5], s)", 2),
        ("vantage_partition_set([s, t], 1..3)", 8),
        ("vantage_int_set_channel([i, i], 3, [s, t], 1)", 2),
        ("vantage_inverse_set([s], 1, [t, {}], 4)", 2),
        ("vantage_link_set_to_booleans(s, [p, q], 4)", 4),
        ("vantage_range([i, j], 0, s, t)", 9),
        ("vantage_roots([i, j], 4, s, {1, 5})", 4),
        ("vantage_set_min(s, i); vantage_set_max(s, 3)", 3),
        ("vantage_set_min(s, 1); vantage_set_max(s, n); int_lt(n, 4)", 4),
        ("set_subset(s, t); set_symdiff(a, b, t); set_in(3, s)", 9),
        ("set_eq(s, t); set_eq(t, s); set_subset(t, a)", 4),
        // What MiniZinc makes of `if p then a symdiff b else {5} endif`.
        (
            "set_symdiff(a, b, t); set_eq_reif(s, t, q); set_eq_imp(s, {5}, r); \
             bool_clause([q], [p]); bool_clause([p, r], [])",
            16,
        ),
        ("set_subset_imp(s, a, q); int_le_reif(i, j, q)", 4),
    ] {
        let mut constraints: Vec<&str> = constraints.split("; ").collect();
        let expected = sorted_solutions("", &model("0..5", &constraints));
        assert_eq!(expected.len(), count, "{constraints:?}");
        for flags in ["--learning=on", "--learning=off -p 2"] {
            assert_eq!(sorted_solutions(flags, &model("int", &constraints)), expected);
            constraints.reverse();
        }
    }
}

#[test]
fn a_set_that_its_constraints_leave_unbounded_is_refused() {
    for constraints in [
        &["set_subset(a, s)"][..],
        &["set_diff(a, s, b)"],
        &["set_intersect(s, a, b)"],
        &["set_eq(s, t)"],
        &["vantage_set_min(s, i)"],
        &["set_eq_imp(s, a, p)", "set_eq_reif(s, b, q)", "bool_clause([p, q, r], [])"],
    ] {
        solver("", model("int", constraints))
            .assert()
            .code(1)
            .stderr(contains("`s` needs a universe"));
    }
}

#[test]
fn a_long_chain_is_followed_against_the_order_of_its_constraints() {
    let length = 20_000;
    let mut model = "var set of 1..2: s0;".to_owned();
    (1..=length).for_each(|link| write!(model, "var set of int: s{link};").unwrap());
    write!(model, "var 0..9: size :: output_var; constraint set_card(s{length}, size);").unwrap();
    for link in (1..=length).rev() {
        write!(model, "constraint set_union(s{}, {{3}}, s{link});", link - 1).unwrap();
    }
    model += "constraint set_in(1, s0); constraint set_in(2, s0); solve satisfy;";
    assert_eq!(solutions(&solve("", &model)), [[3]]);
}

#[test]
fn an_explanation_keeps_the_constraint_that_gives_a_set_its_universe() {
    let output = solve(
        "--explain-unsat",
        &model("int", &["set_subset(s, a)", "set_in(5, s)", "int_le(i, 1)"]),
    );
    assert!(output.contains("set_subset") && output.contains("set_in"), "{output}");
    assert!(!output.contains("int_le") && output.ends_with(UNSATISFIABLE), "{output}");
}
