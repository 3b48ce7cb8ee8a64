//! Warm starts, priority search, neighbourhoods, `on_restart`, bounds, and several threads.

use std::collections::BTreeSet;

use super::*;

const PAIR: &str = "var 1..4: x :: output_var; var 1..4: y :: output_var; constraint int_ne(x, y);";

#[test]
fn a_warm_start_is_tried_first_and_binds_nothing() {
    for flags in ["--learning=on", "--learning=off", "-f"] {
        let search = ":: int_search([x, y], input_order, indomain_min, complete)";
        let hinted =
            |hints| format!("{PAIR} solve :: warm_start_array([{hints}]) {search} satisfy;");
        assert_eq!(
            solutions(&solve(flags, &hinted("warm_start([x], [3]), warm_start([y], [2])"))),
            [[3, 2]]
        );
        let all =
            solutions(&solve(&format!("-a {flags}"), &hinted("warm_start([x, y, x], [4, 4, 9])")));
        assert_eq!((all[0][0], all.len(), BTreeSet::from_iter(&all).len()), (4, 12, 12));
    }
}

#[test]
fn priority_search_runs_the_search_of_the_chosen_proxy() {
    for (choice, first) in [("smallest", [3, 4]), ("largest", [4, 3])] {
        let model = format!(
            "{PAIR} var 5..6: p; var 1..2: q;
             solve :: priority_search([p, q], [int_search([x], input_order, indomain_max, complete),
                int_search([y], input_order, indomain_max, complete)], {choice}, complete) satisfy;"
        );
        LEARNING_MODES.iter().for_each(|mode| assert_eq!(solutions(&solve(mode, &model)), [first]));
    }
}

#[test]
fn relax_and_reconstruct_restarts_and_still_proves_the_optimum() {
    let model = pigeons(6, 9)
        + "var 0..999: cost :: output_var;
           constraint int_lin_eq([1, 2, 3, 4, 5, 6, -1], [p0, p1, p2, p3, p4, p5, cost], 0);
           solve :: relax_and_reconstruct([p0, p1, p2, p3, p4, p5], 70) :: restart_constant(20)
                 :: int_search([p0, p1, p2, p3, p4, p5], input_order, indomain_min, complete) minimize cost;";
    for mode in LEARNING_MODES {
        let output = solve(&format!("-s {mode}"), &model);
        assert!(
            answer(&output).contains(&format!("cost = 56;\n{SEPARATOR}{COMPLETE}")),
            "{output}"
        );
        assert!(statistic::<u64>(&output, "restarts") > 5);
    }
}

#[test]
fn on_restart_steers_the_search() {
    // Each run takes the last solution's value plus one, until that fails.
    let model =
        "var 1..4: x :: output_var; var 1..5: status :: output_var; var 1..4: last; var 7..9: draw;
        var bool: is_first; var bool: is_stuck; var bool: goes_on;
        constraint fzn_on_restart_status(status);
        constraint fzn_on_restart_sol_int(x, last);
        constraint fzn_on_restart_uniform_int(7, 9, draw);
        constraint fzn_on_restart_complete(is_stuck);
        constraint int_eq_reif(status, 1, is_first);
        constraint int_eq_reif(status, 3, is_stuck);
        constraint int_eq_reif(status, 4, goes_on);
        constraint int_eq_imp(x, 2, is_first);
        constraint int_lin_eq_imp([1, -1], [x, last], 1, goes_on);
        solve satisfy;";
    for flags in ["-a --learning=on", "-a --learning=off", "-a -f -p 3"] {
        let output = solve(flags, model);
        assert_eq!(solutions(&output), [[2, 1], [3, 4], [4, 4]], "{flags}");
        assert!(output.ends_with(COMPLETE));
    }
}

/// `x >= 8 -> complete()`, with the half reification that MiniZinc gives it.
const GOOD_ENOUGH: &str = "var 0..9: x :: output_var; var bool: done; var bool: is_low;
    constraint fzn_on_restart_complete(done);
    constraint int_le_imp(x, 7, is_low);
    constraint bool_clause([done, is_low], []);";

#[test]
fn complete_waits_for_a_solution_that_makes_it_true() {
    for flags in ["-a --learning=on", "-a --learning=off"] {
        let search = "int_search([x], input_order, indomain_min, complete)";
        let output = solve(flags, &format!("{GOOD_ENOUGH} solve :: {search} maximize x;"));
        assert_eq!(solutions(&output).concat(), Vec::from_iter(0..=8), "{flags}");
        assert!(output.ends_with(COMPLETE));

        // The model alone makes it true here, which is no reason to call it unsatisfiable.
        let model = format!("{GOOD_ENOUGH} constraint int_le(8, x); solve :: {search} maximize x;");
        assert_eq!(solve(flags, &model), format!("x = 8;\n{SEPARATOR}{COMPLETE}"));
    }
}

#[test]
fn complete_is_not_made_true_by_what_was_learned_from_the_bound() {
    // Only search shows that a sum above 6 takes a pigeon in the fourth hole.
    let model = pigeons(3, 4)
        + "var 0..99: sum :: output_var; var bool: done; var 1..4: top; var bool: is_low;
           var 1..5: status; var 0..9: draw;
           constraint int_lin_eq([1, 1, 1, -1], [p0, p1, p2, sum], 0);
           constraint array_int_maximum(top, [p0, p1, p2]);
           constraint int_le_imp(top, 3, is_low);
           constraint bool_clause([done, is_low], []);
           constraint fzn_on_restart_complete(done);
           constraint fzn_on_restart_status(status);
           constraint fzn_on_restart_uniform_int(0, 9, draw);
           solve :: bool_search([is_low], input_order, indomain_max, complete)
                 :: int_search([p0, p1, p2], input_order, indomain_min, complete)
                 :: restart_constant(1) maximize sum;";
    let last = solutions(&solve("--learning=on", &model)).pop().unwrap();
    assert!(last[..3].contains(&4), "{last:?}");
}

#[test]
fn complete_is_not_made_true_by_a_free_choice_of_the_search() {
    // `done` may be true or false in every solution below 9, whichever way the condition is reified.
    for (condition, clause) in
        [("int_le_imp(x, 8, c)", "[done, c], []"), ("int_le_reif(9, x, c)", "[done], [c]")]
    {
        for mode in LEARNING_MODES {
            let model = format!(
                "var bool: c; var bool: done; var 0..9: x :: output_var;
                 constraint {condition}; constraint bool_clause({clause});
                 constraint fzn_on_restart_complete(done); solve maximize x;"
            );
            assert_eq!(solutions(&solve(mode, &model)), [[9]], "{condition} {mode}");
        }
    }
}

#[test]
fn complete_follows_from_assumptions_that_the_bound_refutes() {
    // Each later run repeats the incumbent, and the one after a refuted run is the last.
    let model = "var 0..9: x :: output_var; var 1..5: status; var 0..9: last; var bool: done;
        var bool: is_later;
        constraint fzn_on_restart_status(status);
        constraint fzn_on_restart_sol_int(x, last);
        constraint fzn_on_restart_complete(done);
        constraint int_eq_reif(status, 3, done);
        constraint int_ne_reif(status, 1, is_later);
        constraint int_eq_imp(x, last, is_later);
        solve :: int_search([x], input_order, indomain_min, complete) maximize x;";
    for mode in LEARNING_MODES {
        assert_eq!(
            solve(&format!("-t 20000 {mode}"), model),
            format!("x = 0;\n{SEPARATOR}{COMPLETE}")
        );
    }
}

#[test]
fn a_script_that_gives_up_without_a_solution_proves_nothing() {
    let model = pigeons(6, 5)
        + "var 1..5: status; var bool: done;
           constraint fzn_on_restart_status(status);
           constraint int_eq_reif(status, 2, done);
           constraint fzn_on_restart_complete(done);
           solve :: restart_constant(1) satisfy;";
    LEARNING_MODES.iter().for_each(|mode| assert_eq!(solve(mode, &model), UNKNOWN));
}

#[test]
fn threads_print_each_solution_once() {
    let model = pigeons(7, 8)
        + "solve :: int_search([p0, p1, p2], first_fail, indomain_min, complete) satisfy;";
    for flags in ["-p 2 --learning=off", "-p 16 --learning=off", "-p 5 --learning=on", "-p 3"] {
        let output = solve(&format!("-a {flags}"), &model);
        let all = solutions(&output);
        assert_eq!((all.len(), BTreeSet::from_iter(&all).len()), (40_320, 40_320), "{flags}");
        assert!(output.ends_with(COMPLETE));
    }
    assert_eq!(solutions(&solve("-n 100 -p 8", &model)).len(), 100);
}

#[test]
fn threads_obey_the_time_limit_and_report_a_bound() {
    let names = (0..30).map(|pigeon| format!("p{pigeon}")).collect::<Vec<_>>().join(", ");
    let model = pigeons(30, 60)
        + &format!(
            "var 0..99: top; constraint array_int_maximum(top, [{names}]); solve minimize top;"
        );
    for flags in ["-p 1", "-p 12", "-p 12 --learning=off"] {
        let output = solve(&format!("-s -t 600 {flags}"), &model);
        assert!(
            output.contains(COMPLETE)
                || (1..=30).contains(&statistic::<i64>(&output, "objectiveBound")),
            "{output}"
        );
    }
}

#[test]
fn restarts_below_a_hint_lose_no_solution() {
    let model =
        pigeons(7, 7) + "constraint int_lin_eq([1, 2, -3, 1, -1], [p1, p2, p3, p4, p6], 1);";
    let count = |solve_item: &str| {
        solutions(&solve("-a --learning=off", &(model.clone() + solve_item))).len()
    };
    assert_eq!(
        count("solve :: relax_and_reconstruct([p0], 50, [4]) satisfy;"),
        count("solve :: restart_none satisfy;")
    );
}

#[test]
fn free_search_copes_with_wide_and_unbounded_integers() {
    let creeps_if_true = "var bool: b; var 0..1000000000000: x; var 0..1000000000000: y; var 0..1000000000000: z;
        constraint int_lin_eq_imp([1, -2], [x, y], 0, b); constraint int_lin_eq_imp([1, -2], [x, z], 1, b); solve satisfy;";
    assert_eq!(solve("-t 20000", creeps_if_true), SEPARATOR);
    let wide = "var 0..1000000000: x; var 0..1000000000: y; var int: sum :: output_var;
        constraint int_lin_eq([2, 3, -1], [x, y, sum], 0); solve maximize sum;";
    for flags in ["", "-p 2", "-p 2 --learning=off"] {
        assert_eq!(
            solve(&format!("-t 20000 {flags}"), wide),
            format!("sum = 5000000000;\n{SEPARATOR}{COMPLETE}")
        );
    }
}

#[test]
fn on_restart_reads_and_draws_floats() {
    for source in ["sol", "last_val"] {
        let model = format!(
            "var 0.0..9.0: f :: output_var; var 0.0..9.0: last; var 0.0..2.0: step;
            var 1..5: status; var bool: is_first; var bool: is_far;
            constraint fzn_on_restart_status(status);
            constraint fzn_on_restart_{source}_float(f, last);
            constraint fzn_on_restart_uniform_float(1.0, 1.5, step);
            constraint int_eq_reif(status, 1, is_first);
            constraint float_eq_imp(last, 0.0, is_first);
            constraint float_lin_eq([1.0, -1.0, -1.0], [f, last, step], 0.0);
            constraint float_le_reif(6.0, f, is_far);
            constraint fzn_on_restart_complete(is_far);
            solve satisfy;"
        );
        let output = solve("-a", &model);
        let values = output.lines().filter_map(|line| line.strip_prefix("f = ")?.strip_suffix(';'));
        let walk = Vec::from_iter(
            [0.0].into_iter().chain(values.map(|value| value.parse::<f64>().unwrap())),
        );
        let steps = Vec::from_iter(walk.windows(2).map(|pair| pair[1] - pair[0]));
        assert!(steps.iter().all(|step| (0.9999..1.5001).contains(step)), "{output}");
        assert!(output.ends_with(COMPLETE) && walk[steps.len()] >= 4.5, "{output}");
        assert!((steps[0] - steps[1]).abs() > 1e-3, "{output}");
    }
}
