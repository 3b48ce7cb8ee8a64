//! Search annotations, enumeration and seeds.

use std::collections::HashSet;

use crate::*;

#[test]
fn value_choices_give_their_order() {
    for (choice, order) in [
        ("indomain", [-4, -3, 0, 5, 9]),
        ("indomain_min", [-4, -3, 0, 5, 9]),
        ("indomain_max", [9, 5, 0, -3, -4]),
        ("indomain_median", [0, -3, 5, -4, 9]),
        ("indomain_middle", [0, 5, -3, -4, 9]),
        ("indomain_split", [-4, -3, 0, 5, 9]),
        ("indomain_reverse_split", [9, 5, 0, -3, -4]),
        ("indomain_interval", [-4, -3, 0, 5, 9]),
        ("outdomain_min", [9, 5, 0, -3, -4]),
        ("outdomain_max", [-4, -3, 0, 5, 9]),
        ("outdomain_median", [9, -4, 5, -3, 0]),
    ] {
        // The second model branches through a view with a negative factor.
        let search = format!("solve :: int_search([x], input_order, {choice}, complete) satisfy;");
        let declared = "var {-4, -3, 0, 5, 9}: x :: output_var;";
        let viewed =
            format!("var -20..20: y; {declared} constraint int_lin_eq([1, 1], [x, y], 3);");
        for model in [declared, &viewed] {
            for mode in LEARNING_MODES {
                let found = solutions(&solve(&format!("-a {mode}"), &format!("{model} {search}")));
                assert_eq!(found.concat(), order, "{choice} {mode}");
            }
        }
    }
}

#[test]
fn variable_choices_pick_their_variable() {
    let names = ["a", "b", "c", "d", "e", "f"];
    for (choice, first) in [
        ("input_order", "a"),
        ("first_fail", "b"),
        ("anti_first_fail", "c"),
        ("smallest", "c"),
        ("largest", "d"),
        ("max_regret", "d"),
        ("occurrence", "e"),
        ("most_constrained", "f"),
        ("dom_w_deg", "f"),
    ] {
        // Only the variable that is branched on first can take its minimum.
        let minima = [3, 4, -9, 0, 1, 6];
        let mut model = "var 3..6: a :: output_var; var 4..6: b :: output_var; var -9..9: c :: output_var;
            var {0, 7, 8, 50}: d :: output_var; var 1..9: e :: output_var; var 6..8: f :: output_var;".to_owned();
        for (name, min) in names.iter().zip(minima) {
            model += &format!(
                "var bool: {name}_least; constraint int_le_reif({name}, {min}, {name}_least);"
            );
        }
        model += "constraint bool_lin_le([1, 1, 1, 1, 1, 1], [a_least, b_least, c_least, d_least, e_least, f_least], 1);
            constraint int_le(e, 20); constraint int_le(e, 21); constraint int_le(f, 22);";
        model += &format!(
            "solve :: int_search([a, b, c, d, e, f], {choice}, indomain_min, complete) satisfy;"
        );
        let found = solutions(&solve("", &model)).concat();
        let at_minimum: Vec<_> = (0..6)
            .filter(|&index| found[index] == minima[index])
            .map(|index| names[index])
            .collect();
        assert_eq!(at_minimum, [first], "{choice}");
    }
}

#[test]
fn phases_run_from_left_to_right() {
    let model = pigeons(3, 3)
        + "solve :: seq_search([int_search([p2], input_order, indomain_min, complete),
            seq_search([int_search([p1, p0], input_order, indomain_max, complete)])]) satisfy;";
    assert_eq!(solutions(&solve("", &model)), [[2, 3, 1]]);
}

#[test]
fn restart_annotations_restart_and_stay_complete() {
    for mode in LEARNING_MODES {
        for policy in [
            "restart_none",
            "restart_constant(2)",
            "restart_linear(2)",
            "restart_luby(2)",
            "restart_geometric(1.5, 2)",
        ] {
            let search =
                "int_search([p0, p1, p2, p3, p4, p5], dom_w_deg, indomain_random, complete)";
            let output = solve(
                &format!("-s {mode}"),
                &format!("{} solve :: {search} :: {policy} satisfy;", pigeons(6, 5)),
            );
            assert!(output.starts_with(UNSATISFIABLE));
            assert_eq!(
                statistic::<u64>(&output, "restarts") > 0,
                policy != "restart_none",
                "{policy} {mode}"
            );
        }
    }
}

#[test]
fn hidden_variables_neither_repeat_solutions_nor_multiply_the_work() {
    // Only learning can tell that the hidden decisions do not matter.
    for (flags, count) in
        [("-a", 40), ("-a -f", 40), ("-a --learning=off", 4), ("-a -f --learning=off", 40)]
    {
        let hidden: Vec<String> = (0..count).map(|index| format!("h{index}")).collect();
        let mut model: String = hidden.iter().map(|name| format!("var 1..3: {name};")).collect();
        model += &pigeons(4, 4);
        model += &format!(
            "solve :: int_search([{}], input_order, indomain_min, complete) satisfy;",
            hidden.join(",")
        );
        let output = solve(flags, &model);
        let found = solutions(&output);
        assert!(output.ends_with(COMPLETE));
        assert_eq!((found.len(), found.iter().collect::<HashSet<_>>().len()), (24, 24), "{flags}");
    }
}

#[test]
fn the_seed_decides_the_run() {
    let model = pigeons(5, 9)
        + "solve :: int_search([p0, p1, p2], random_order, indomain_random, complete) satisfy;";
    for flags in ["-n 50", "-n 50 -f"] {
        let [first, again, other] =
            [7, 7, 8].map(|seed| solve(&format!("{flags} -r {seed}"), &model));
        assert_eq!(first, again);
        assert_ne!(first, other);
    }
}

#[test]
fn a_wide_objective_is_not_improved_one_value_at_a_time() {
    let model = "var 0..1000000000: x; var 0..1000000000: y; var int: sum :: output_var;
        constraint int_plus(x, y, sum); constraint int_lt(x, y); solve maximize sum;";
    for mode in LEARNING_MODES {
        assert_eq!(solve(mode, model), format!("sum = 1999999999;\n{SEPARATOR}{COMPLETE}"));
    }
}
