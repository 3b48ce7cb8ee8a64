//! Hierarchies of goals, Pareto fronts, and all optima.

use crate::minizinc::minizinc;
use crate::*;

const TRIANGLE: &str = "var 0..3: x :: output_var; var 0..3: y :: output_var; var 0..6: sum;
    constraint int_lin_eq([1, 1, -1], [x, y, sum], 0); constraint int_le(sum, 3);";
const UPWARDS: &str = ":: int_search([x, y], input_order, indomain_min, complete)";
const UNPROVED: &str = "% not proved to be on the front\n";

#[test]
fn a_hierarchy_prints_the_best_or_each_improvement() {
    let model = format!(
        "{TRIANGLE} solve {UPWARDS} :: goal_hierarchy([max_goal(sum), int_max_goal(x)]) satisfy;"
    );
    assert_eq!(solve("", &model), format!("x = 3;\ny = 0;\n{SEPARATOR}{COMPLETE}"));
    let climb = [[0, 0], [0, 1], [0, 2], [0, 3], [1, 2], [2, 1], [3, 0]];
    assert_eq!(solutions(&solve("-a", &model)), climb);
    assert!(!solve("-n 5", &model).contains(COMPLETE));

    assert_eq!(statistic::<i64>(&solve("-s -a-o", &model), "goal2Bound"), 3);
    let output = solve("-s", &model);
    let figures =
        ["goal1", "goal1Bound", "goal2", "goal2Bound"].map(|name| statistic::<i64>(&output, name));
    assert_eq!(figures, [3; 4]);
    assert!(!output.contains("objective"), "{output}");
}

#[test]
fn a_front_has_one_solution_for_each_point() {
    let model = format!("{TRIANGLE} solve :: pareto([max_goal(x), max_goal(y)]) satisfy;");
    for flags in ["", "-a", "-p 2"] {
        let output = solve(flags, &model);
        assert_eq!(solutions(&output), [[3, 0], [2, 1], [1, 2], [0, 3]]);
        assert!(output.ends_with(COMPLETE));
    }
    assert_eq!(
        solve("-n 2", &model),
        format!("x = 3;\ny = 0;\n{SEPARATOR}x = 2;\ny = 1;\n{SEPARATOR}")
    );
}

/// With 14 holes the pigeons do not fit, and showing that takes hours.
#[test]
fn a_limit_adds_the_best_points_that_are_not_proved() {
    let mut model = "var 14..17: last :: output_var; var 0..3: spare :: output_var;".to_owned();
    model += &pigeons(15, 17).replace(" :: output_var", "");
    (0..15).for_each(|pigeon| _ = writeln!(model, "constraint int_le(p{pigeon}, last);"));
    model += "constraint int_lin_le([1, -1], [spare, last], -14);
        solve :: pareto([min_goal(last), max_goal(spare)]) satisfy;";
    let output = solve("-t 3000 --presolve off --relaxation off", &model);
    assert!(output.starts_with(UNPROVED) && output.ends_with(SEPARATOR), "{output}");
    assert_eq!(output.matches(UNPROVED).count(), output.matches(SEPARATOR).count());
    let mut points = solutions(&output.replace(UNPROVED, ""));
    points.sort();
    assert_eq!(points[0][0], 15);
    assert_eq!(
        solve("-t 3000 -n 1 --presolve off --relaxation off", &model).matches(SEPARATOR).count(),
        1
    );
    assert!(points.is_sorted_by(|a, b| a[0] < b[0] && a[1] < b[1]), "{points:?}");
}

#[test]
fn floats_are_goals_up_to_the_precision() {
    let model =
        "var 0.0..4.0: f :: output_var; var 0.0..4.0: g :: output_var; var 0..2: k :: output_var;
        var 0.0..2.0: kf; constraint int2float(k, kf);
        constraint float_lin_le([1.0, 1.0, 1.0], [f, g, kf], 5.0);";
    for (goals, expected) in [
        ("goal_hierarchy([max_goal(f), float_max_goal(g)])", vec![[4.0, 1.0, 0.0]]),
        ("goal_hierarchy([max_goal(k), float_max_goal(g), min_goal(f)])", vec![[0.0, 3.0, 2.0]]),
        ("pareto([max_goal(g), max_goal(k), min_goal(f)])", vec![[0.0, 4.0, 1.0], [0.0, 3.0, 2.0]]),
    ] {
        let output = solve("", &format!("{model} solve :: {goals} satisfy;"));
        let values = output.lines().filter_map(|line| line.split_once(" = "));
        let values = values.map(|(_, value)| value.trim_end_matches(';').parse::<f64>().unwrap());
        let (values, expected) = (Vec::from_iter(values), expected.concat());
        assert!(output.ends_with(COMPLETE) && values.len() == expected.len(), "{output}");
        assert!(values.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{output}");
    }
}

#[test]
fn all_optima_come_once_each() {
    let model = format!("{TRIANGLE} solve {UPWARDS} maximize sum;");
    let optima = [[0, 3], [1, 2], [2, 1], [3, 0]];
    for flags in ["-a-o", "-n-o 0", "--all-optimal --learning off"] {
        let output = solve(flags, &model);
        assert_eq!(solutions(&output), optima);
        assert!(output.ends_with(COMPLETE));
    }
    assert_eq!(
        solutions(&solve("-a-o -i", &model)),
        [&[[0, 0], [0, 1], [0, 2]], &optima[..]].concat()
    );
    let two = solve("-n-o 2", &model);
    assert!(solutions(&two) == optima[..2] && two.ends_with(SEPARATOR), "{two}");
    assert_eq!(solve("-n-o 1", &model), solve("", &model));

    let model = "var 0..3: x; var 0..3: y; constraint x + y <= 3; solve maximize x + y;";
    assert_eq!(minizinc("--all-optimal", model).matches(SEPARATOR).count(), 4);
}

#[test]
fn each_solution_has_its_statistics_before_its_separator() {
    let output = solve("-s -i", &format!("{TRIANGLE} solve {UPWARDS} maximize sum;"));
    let blocks = Vec::from_iter(output.split(SEPARATOR));
    for (objective, block) in (0..).zip(&blocks[..4]) {
        assert_eq!(statistic::<i64>(block, "objective"), objective);
        assert!(block.ends_with("%%%mzn-stat-end\n"), "{output}");
    }
}

#[test]
fn goals_that_make_no_sense_are_refused() {
    for (solve, cause) in [
        (":: pareto([min_goal(x)]) minimize y", "2:83: error: `pareto` needs `solve satisfy`"),
        (":: goal_hierarchy([min_goal(x)]) maximize y", "`goal_hierarchy` needs `solve satisfy`"),
        (":: goal_hierarchy([]) satisfy", "`goal_hierarchy` needs at least one goal"),
        (":: pareto([]) satisfy", "`pareto` needs at least one goal"),
        (":: pareto(min_goal(x)) satisfy", "takes one list of goals"),
        (":: pareto([min_goal(x), sat_goal(y)]) satisfy", "goal 2 is none of these"),
        (":: pareto([min_goal(x)]) :: goal_hierarchy([min_goal(y)]) satisfy", "cannot be combined"),
    ] {
        let mut command = solver("", format!("{TRIANGLE} solve {solve};"));
        command.assert().code(1).stdout("").stderr(predicates::str::contains(cause));
    }
    let script = format!("{TRIANGLE} constraint fzn_on_restart_status(x); solve maximize y;");
    solver("-a-o", script)
        .assert()
        .code(1)
        .stderr(predicates::str::contains("`on_restart` steers one"));
}

#[test]
fn a_float_that_regains_its_precision_makes_no_new_point() {
    let model =
        "var 0..1: a; var 0..1: k; var 0..1: y; var 0.0..1.0: kf; var 0.0..1.0: f :: output_var;
        constraint int2float(k, kf); constraint float_lin_eq([0.5, -1.0], [kf, f], 0.0);
        solve :: int_search([k], input_order, indomain_max, complete)
            :: int_search([y, a], input_order, indomain_min, complete)
            :: pareto([min_goal(a), min_goal(f), max_goal(y)]) satisfy;";
    assert_eq!(solve("--float-precision 0.5", model).matches(SEPARATOR).count(), 1);
}
