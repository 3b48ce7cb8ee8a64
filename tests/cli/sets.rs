//! Set variables, and the list of propagators.

use predicates::str::contains;

use super::*;

const MODES: [&str; 3] = ["--learning=on", "--learning=off", "--set-domains=bdd"];

fn printed(flags: &str, model: &str) -> Vec<String> {
    let output = solve(flags, model);
    output
        .lines()
        .filter_map(|line| line.strip_prefix("s = ")?.strip_suffix(';'))
        .map(str::to_owned)
        .collect()
}

#[test]
fn sets_are_ordered_as_ascending_lists() {
    let ascending = ["{}", "1..1", "1..2", "1..3", "{1,3}", "2..2", "2..3", "3..3"];
    for (count, bound) in ascending.iter().enumerate() {
        let model = format!(
            "var set of 1..3: s :: output_var; constraint set_lt(s, {bound}); solve satisfy;"
        );
        for mode in MODES {
            assert_eq!(printed(&format!("-a {mode}"), &model).len(), count, "{bound} {mode}");
        }
    }
}

#[test]
fn set_search_includes_or_excludes_the_chosen_value() {
    for (choice, first) in [
        ("indomain_min", "1..1"),
        ("indomain_max", "3..3"),
        ("indomain_median", "2..2"),
        ("outdomain_min", "3..3"),
        ("outdomain_max", "1..1"),
    ] {
        let model = format!(
            "var set of 1..3: s :: output_var; constraint set_card(s, 1);
             solve :: set_search([s], input_order, {choice}, complete) satisfy;"
        );
        MODES.iter().for_each(|mode| assert_eq!(printed(mode, &model), [first], "{choice} {mode}"));
    }
}

#[test]
fn a_universe_of_any_width_is_cheap() {
    let model = "var set of 1..1000000000000: s :: output_var;
        var set of 1..1000000000000: t;
        var 1..1000000000000: x;
        constraint set_union(s, t, 5..999999999999);
        constraint set_diff(t, s, 7..999999999999);
        constraint set_intersect(s, t, {});
        constraint set_in(x, t);
        solve satisfy;";
    assert_eq!(printed("", model), ["5..6"]);
    solver("--learning=on", model).assert().code(1).stderr(contains("use --learning off"));
}

#[test]
fn a_complete_domain_prunes_what_an_interval_cannot() {
    let model = "var set of 1..6: s :: output_var;
        var 1..3: choice;
        var set of 1..6: t;
        constraint array_set_element(choice, [{1, 2}, {3, 4}, {5}], s);
        constraint set_card(s, 2);
        constraint set_eq(s, t);
        solve :: set_search([t], input_order, indomain_max, complete) satisfy;";
    assert_eq!(printed("-a --set-domains=bdd", model), ["3..4", "1..2"]);
    assert_eq!(statistic::<u64>(&solve("-a -s --set-domains=bdd", model), "failures"), 0);
    solver("--set-domains=bdd --learning=on", model)
        .assert()
        .code(1)
        .stderr(contains("use --learning off"));
}

#[test]
fn booleans_of_which_one_is_true_become_the_values_of_their_sum() {
    let model = "var bool: a; var bool: b; var bool: c; var 0..9: x :: output_var;
        constraint bool_lin_eq([1, 1, 1], [a, b, c], 1);
        constraint bool_lin_eq([2, 5, 7], [a, b, c], x);
        solve :: int_search([x], input_order, indomain_min, complete) satisfy;";
    let output = solve("-a -s", model);
    assert_eq!(statistic::<u64>(&output, "boolVariables"), 0);
    assert_eq!(solutions(&solve("-a", model)), [[2], [5], [7]]);
}

#[test]
fn the_list_of_propagators_ends_with_the_ratio() {
    let run = Command::new(BINARY).arg("propagators").assert().success();
    let text = String::from_utf8_lossy(&run.get_output().stdout);
    let figures: Vec<f64> = text
        .lines()
        .last()
        .unwrap()
        .split_whitespace()
        .skip(1)
        .map(|word| word.parse().unwrap())
        .collect();
    assert_eq!(text.lines().filter(|line| line.starts_with("  ")).count() as f64, figures[1]);
    assert!((figures[1] / figures[0] - figures[2]).abs() < 0.01);
}

#[test]
fn a_write_that_settles_more_of_a_complete_domain_is_followed_up() {
    let model = "var set of 1..2: s :: output_var; var set of 1..2: z; var 1..2: i;
        constraint set_in(1, s); constraint array_set_element(i, [{1, 2}, {}], z);
        constraint set_intersect(s, 1..2, z); solve :: restart_none satisfy;";
    MODES.iter().for_each(|mode| assert_eq!(printed(&format!("-a {mode}"), model), ["1..2"]));
}

#[test]
fn nothing_walks_a_wide_universe_value_by_value() {
    let sets =
        "var set of 1..1000000000000: s :: output_var; var set of 1..1000000000000: u; var int: n;";
    for (flags, rest, solutions, status) in [
        ("-n 2", "solve satisfy;", 2, SEPARATOR),
        ("", "constraint set_card(s, n); solve maximize n;", 1, COMPLETE),
        (
            "-a",
            "constraint set_in(n, s); constraint set_subset(s, {1, 1000000000000}); solve satisfy;",
            3,
            COMPLETE,
        ),
        (
            "",
            "constraint set_card(s, n); constraint set_card(u, n); constraint set_diff(s, {1}, u); constraint set_in(1, s); solve satisfy;",
            0,
            UNSATISFIABLE,
        ),
        ("", "constraint set_eq(s, u); constraint set_ne(s, u); solve satisfy;", 0, UNSATISFIABLE),
        ("", "constraint set_lt(s, s); solve satisfy;", 0, UNSATISFIABLE),
    ] {
        let output = solve(&format!("-t 5000 {flags}"), &format!("{sets} {rest}"));
        assert!(
            output.matches(SEPARATOR).count() == solutions && output.ends_with(status),
            "{rest}: {output}"
        );
    }
}
