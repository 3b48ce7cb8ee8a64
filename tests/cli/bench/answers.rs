//! Checking answers against the model, and against each other.

use super::*;

fn objectives(record: &Value) -> Vec<Value> {
    record["trace"].as_array().unwrap().iter().map(|point| point[1].clone()).collect()
}

#[test]
fn wrong_answers_and_contradictions_are_flagged() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    folder.mock("good", "solution 'x = 9;'; solution 'x = 6;'; solution 'x = 3;'; optimal");
    folder.mock("cheats", "solution 'x = 1;'");
    folder.mock("denies", "echo =====UNSATISFIABLE=====");
    folder.mock("hasty", "solution 'x = 4;'; optimal");
    folder.mock("modest", "solution 'x = 6;'");
    folder
        .race("good cheats denies hasty modest")
        .code(3)
        .stdout(contains("cheats: wrong: the solution breaks the model"))
        .stdout(contains("denies: contradiction: it calls it unsatisfiable, but modest found 6"))
        .stdout(contains("hasty: contradiction: it calls 4 optimal, but good calls 3 optimal"));
    let expected = [
        "cheats|satisfied|wrong|false|0.0",
        "denies|unsatisfiable|wrong|true|0.0",
        "good|optimal|right|false|4.0",
        "hasty|optimal|wrong|true|0.0",
        "modest|satisfied|right|false|3.0",
    ];
    assert_eq!(folder.table("solver status check contradicted score"), expected);
    assert_eq!(objectives(&folder.record("good")), [9, 6, 3]);
    assert_eq!(folder.record("cheats")["check"]["solution"], "x = 1;\n_objective = 1;\n");
}

#[test]
fn an_objective_is_held_against_the_variables_that_are_not_printed() {
    let model =
        "var 1..9: x :: add_to_output; var 1..99: y; constraint y >= 2 * x; solve minimize y;";
    let folder = Folder::new(&[("set/a.mzn", model)]);
    folder.mock("boasts", "solution 'x = 4; y = 3;'");
    folder.mock("loose", "solution 'x = 4; y = 20;'");
    folder.mock("blind", "solution 'x = 4; y = 20;'; optimal");
    folder.race("boasts loose blind").code(3);
    let expected = [
        "blind|wrong: it calls 20 optimal, but its solution gives 8",
        "boasts|wrong: it prints 3, but its solution gives 8",
        "loose|",
    ];
    assert_eq!(folder.table("solver notes"), expected);
}

#[test]
fn a_solver_may_ignore_symmetry_breaking() {
    let model = "var 1..3: x; var 1..3: y; constraint symmetry_breaking_constraint(x < y);";
    let folder = Folder::new(&[("set/a.mzn", model)]);
    folder.mock("local", "solution 'x = 2; y = 1;'");
    folder.race("local").success();
    assert_eq!(folder.table("status check"), ["satisfied|right"]);
}

#[test]
fn flatzinc_is_checked_and_need_not_print_its_objective() {
    let model = "predicate fzn_all_different_int(array [int] of var int: x);
        var 1..3: X_INTRODUCED_0_; var 1..3: y; var 2..6: sum :: is_defined_var;
        array [1..2] of var int: a :: output_array([0..1]) = [X_INTRODUCED_0_, y];
        constraint fzn_all_different_int(a);
        constraint int_lin_eq([1, 1, -1], [X_INTRODUCED_0_, y, sum], 0) :: defines_var(sum);
        solve :: int_search(a, input_order, indomain_min, complete) maximize sum;";
    let folder = Folder::new(&[("set/a.fzn", model)]);
    folder.mock("cheats", "solution 'a = array1d(0..1, [3, 3]); vantage_bench_objective = 6;'");
    folder.mock("boasts", "solution 'a = array1d(0..1, [1, 2]); vantage_bench_objective = 6;'");
    folder.race("vantage cheats boasts").code(3);
    let expected =
        ["boasts|satisfied|6|wrong", "cheats|satisfied|6|wrong", "vantage|optimal|5|right"];
    assert_eq!(folder.table("solver status objective check"), expected);
    assert_eq!(objectives(&folder.record("vantage")), [3, 4, 5]);
    assert_eq!(folder.read("set/a.fzn"), model);
}

#[test]
fn integers_of_64_bits_stay_exact() {
    let model = "var 9007199254740992..9007199254740993: x; solve maximize x;";
    let folder = Folder::new(&[("set/a.mzn", model)]);
    folder.mock("rounds", "solution 'x = 9007199254740992;'; optimal");
    folder.race("vantage rounds").code(3);
    let expected = ["rounds|9007199254740992|wrong", "vantage|9007199254740993|right"];
    assert_eq!(folder.table("solver objective check"), expected);
    assert_eq!(folder.record("vantage")["objective"].as_i64(), Some(9_007_199_254_740_993));
    assert!(folder.read("out/report.html").contains("\"9007199254740993\""));
}

#[test]
fn floats_are_kept_and_are_not_called_wrong_for_rounding() {
    let model = "var 0.0..1.0: x; constraint 3.0 * x <= 1.0; solve maximize x;";
    let folder = Folder::new(&[("set/a.mzn", model)]);
    folder.mock("under", "solution 'x = 0.333333333333;'; optimal");
    folder.mock("over", "solution 'x = 0.333333333334;'; optimal");
    folder.race("under over").success();
    let expected = ["over|0.333333333334|unchecked|false", "under|0.333333333333|right|false"];
    assert_eq!(folder.table("solver objective check contradicted"), expected);
}

#[test]
fn floats_that_are_not_printed_are_searched_for() {
    let model = "var 1..3: x; constraint let { var 0.0..9.0: f; var 0.0..9.0: g; } in f + g = x;";
    let folder = Folder::new(&[("set/a.mzn", model)]);
    folder.mock("good", "solution 'x = 2;'");
    folder.race("good").success();
    assert_eq!(folder.table("status check"), ["satisfied|right"]);
}
