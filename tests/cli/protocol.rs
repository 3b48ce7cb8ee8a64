//! Flags, solutions, statuses and statistics.

use assert_cmd::Command;
use predicates::str::contains;

use crate::*;

const THREE_VALUES: &str = "var 1..3: x :: output_var;
    solve :: int_search([x], input_order, indomain_min, complete)";

fn run(flags: &str, goal: &str) -> String {
    solve(flags, &format!("{THREE_VALUES} {goal};"))
}

fn printed(values: &[i64], status: &str) -> String {
    values.iter().map(|value| format!("x = {value};\n{SEPARATOR}")).collect::<String>() + status
}

#[test]
fn the_bundled_model_is_solved() {
    let expected = "S = 9;\nE = 5;\nN = 6;\nD = 7;\nM = 1;\nO = 0;\nR = 8;\nY = 2;\n----------\n";
    Command::new(BINARY)
        .arg("bench-instances/send-more-money.fzn")
        .assert()
        .success()
        .stdout(expected)
        .stderr("");
}

#[test]
fn a_file_that_is_named_like_a_subcommand_is_solved() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("propagators"), "solve satisfy;").unwrap();
    Command::new(BINARY)
        .current_dir(&folder)
        .arg("propagators")
        .assert()
        .success()
        .stdout(SEPARATOR);
}

#[test]
fn satisfaction_prints_as_many_solutions_as_asked() {
    for (flags, values, status) in [
        ("", &[1][..], ""),
        ("-i", &[1], ""),
        ("-n 1", &[1], ""),
        ("-n 2", &[1, 2], ""),
        ("-a -n 2", &[1, 2], ""),
        ("-n 5", &[1, 2, 3], COMPLETE),
        ("-n 0", &[1, 2, 3], COMPLETE),
        ("-a", &[1, 2, 3], COMPLETE),
        ("-a -a -i -p 4 -r 18446744073709551615 -t 0 --no-check --views=off", &[1, 2, 3], COMPLETE),
        ("-a -r -1 -t 9223372036854775807 --learning off", &[1, 2, 3], COMPLETE),
    ] {
        assert_eq!(run(flags, "satisfy"), printed(values, status), "{flags}");
    }
}

#[test]
fn optimisation_prints_the_best_solution_or_each_improvement() {
    assert_eq!(run("", "maximize x"), printed(&[3], COMPLETE));
    assert_eq!(run("-a", "maximize x"), printed(&[1, 2, 3], COMPLETE));
    assert_eq!(run("-i", "maximize x"), printed(&[1, 2, 3], COMPLETE));
    assert_eq!(run("-n 2", "maximize x"), printed(&[1, 2], ""));
    assert_eq!(run("-a", "minimize 7"), printed(&[1], COMPLETE));
}

#[test]
fn degenerate_models_have_answers() {
    assert_eq!(solve("-a", "solve satisfy;"), format!("{SEPARATOR}{COMPLETE}"));
    assert_eq!(solve("", "constraint bool_eq(false, true); solve satisfy;"), UNSATISFIABLE);
    assert_eq!(solve("", "var 1..0: x; solve satisfy;"), UNSATISFIABLE);
}

#[test]
fn a_time_limit_that_is_already_over_gives_no_answer() {
    assert_eq!(run("-t -20", "satisfy"), UNKNOWN);
}

#[test]
fn json_is_read_like_text() {
    let model = r#"{"variables": {"x": {"type": "int", "domain": [[1, 3]]}}, "arrays": {},
        "constraints": [{"id": "int_lt", "args": ["x", 3]}], "output": ["x"],
        "solve": {"method": "maximize", "objective": "x"}, "version": "1.0"}"#;
    assert_eq!(solve("", model), printed(&[2], COMPLETE));
}

#[test]
fn statistics_follow_the_status() {
    let output = run("-s", "maximize x");
    assert!(answer(&output) == printed(&[3], COMPLETE) && output.ends_with("%%%mzn-stat-end\n"));
    for (name, value) in
        [("solutions", 3), ("objective", 3), ("objectiveBound", 3), ("variables", 1)]
    {
        assert_eq!(statistic::<i64>(&output, name), value, "{name}");
    }
    assert!(statistic::<f64>(&output, "solveTime") >= 0.0);
}

#[test]
fn only_learning_makes_nogoods() {
    let model = pigeons(5, 4) + "solve satisfy;";
    for (flags, learns) in [("-s", true), ("-s --learning=on", true), ("-s --learning=off", false)]
    {
        let output = solve(&format!("--presolve off {flags}"), &model);
        assert!(output.starts_with(UNSATISFIABLE));
        assert_eq!(statistic::<u64>(&output, "nogoods") > 0, learns, "{flags}");
    }
}

#[test]
fn recovered_views_need_no_variable_and_no_propagator() {
    let model = "var 1..9: x :: output_var; var int: y :: output_var; var 0..99: z;
        var bool: b; var bool: c; var 0..1: i :: output_var;
        constraint int_lin_eq([3, -1], [x, y], -2);
        constraint int_eq(y, z);
        constraint int_le_reif(z, 8, b);
        constraint bool_not(b, c);
        constraint bool2int(c, i);
        solve :: int_search([x], input_order, indomain_min, complete) satisfy;";
    let [on, off] = ["on", "off"].map(|mode| solve(&format!("-s -n 3 --views={mode}"), model));
    for output in [&on, &off] {
        assert_eq!(solutions(output), [[1, 5, 0], [2, 8, 0], [3, 11, 1]]);
    }
    let size = |output| ["variables", "propagators"].map(|name| statistic::<u64>(output, name));
    assert_eq!(size(&on), [1, 0]);
    assert!(size(&off)[0] == 6 && size(&off)[1] >= 2);
}

#[test]
fn the_log_and_warnings_go_to_standard_error() {
    let model = "var 1..1: x :: output_var; solve :: my_hint(3) minimize x;";
    let run = solver("-v", model).assert().success().stdout(printed(&[1], COMPLETE));
    run.stderr(contains("objective           bound      gap   conflicts  strategy\n"))
        .stderr(contains("s               1               1    0.00%  "))
        .stderr(contains("warning: ignoring the annotation `my_hint`"));
}
