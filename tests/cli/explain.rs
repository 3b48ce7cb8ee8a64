//! `--explain-unsat`, and the cores of `assume`.

use std::collections::BTreeSet;

use crate::*;

/// The lines that name constraints.
fn culprits(output: &str) -> Vec<&str> {
    output.lines().filter_map(|line| line.strip_prefix("%   ")).collect()
}

#[test]
fn the_planted_conflict_is_named_and_needs_each_of_its_members() {
    let home = Home::new();
    home.run("fzn-vantage install");
    for (model, planted) in [
        ("meetings", "Ana attends, mornings"),
        (
            "project",
            "deadline, frame after base, one crane, paint after frame, paint after roof, roof after base",
        ),
        ("committee", "north, size, south, west"),
    ] {
        let file = format!("bench-instances/conflicts/{model}.mzn");
        let output =
            home.run(&format!("minizinc --solver vantage -g --keep-paths --explain-unsat {file}"));
        assert!(
            output.contains("without any one of them") && output.ends_with(UNSATISFIABLE),
            "{output}"
        );
        let source = home.run(&format!("cat {file}"));
        let source: Vec<&str> = source.lines().collect();
        let line = |culprit: &str| {
            source[culprit.split(':').nth(1).unwrap().parse::<usize>().unwrap() - 1]
        };
        let named: BTreeSet<&str> = culprits(&output).into_iter().map(line).collect();
        let names: Vec<&str> = named.iter().map(|line| line.split('"').nth(1).unwrap()).collect();
        assert_eq!(names.join(", "), planted, "{output}");

        for dropped in named.iter().copied().chain([""]) {
            let is_kept = |line: &&str| {
                !line.starts_with("constraint") || (named.contains(line) && *line != dropped)
            };
            let part = Vec::from_iter(source.iter().copied().filter(is_kept)).join("\n");
            std::fs::write(home.0.path().join("part.mzn"), part).unwrap();
            let answer = home.run("minizinc --solver vantage part.mzn");
            assert_eq!(
                answer.contains(SEPARATOR),
                !dropped.is_empty(),
                "{model} without {dropped}"
            );
        }
    }
}

#[test]
fn a_constraint_is_not_named_for_a_subexpression_that_it_shares() {
    let home = Home::new();
    let model = "var 1..20: x; var 1..20: y;\nconstraint x * y <= 100;\nconstraint x * y >= 20;\nconstraint x + y <= 6;";
    std::fs::write(home.0.path().join("m.mzn"), model).unwrap();
    let output = home.run(
        "fzn-vantage install && minizinc --solver vantage -g --keep-paths --explain-unsat m.mzn",
    );
    assert_eq!(culprits(&output), ["m.mzn:3:12: x * y >= 20", "m.mzn:4:12: x + y <= 6"]);
}

#[test]
fn plain_flatzinc_is_explained_by_its_lines_and_views_are_no_obstacle() {
    let model = "var 0..9: x; var 0..9: y; var 0..9: z;
        constraint int_lin_eq([1, -1], [y, x], 7);
        constraint int_ne(x, z);
        constraint int_le(y, 6) :: mzn_constraint_name(\"low\\n==========\");
        solve maximize z;";
    for mode in LEARNING_MODES {
        let output = solve(&format!("--explain-unsat {mode}"), model);
        let expected = [
            "FlatZinc line 2: int_lin_eq([1, -1], [y, x], 7)",
            "FlatZinc line 4 \"low ==========\": int_le(y, 6)",
        ];
        assert_eq!(culprits(&output), expected);
    }
    assert_eq!(solve("--explain-unsat", "var 1..1: x; solve satisfy;"), SEPARATOR);
    assert!(solve("--explain-unsat", "var 1..0: x; solve satisfy;").starts_with("% The domains"));
}

#[test]
fn json_carries_names_too() {
    let model = r#"{"variables": {"x": {"type": "int", "domain": [[1, 3]]}}, "solve": {"method": "satisfy"},
        "constraints": [{"id": "int_le", "args": [5, "x"],
                         "ann": [{"id": "mzn_constraint_name", "args": [{"string": "tall"}]}]}]}"#;
    assert_eq!(
        culprits(&solve("--explain-unsat", model)),
        ["FlatZinc line 2 \"tall\": int_le(5, x)"]
    );
}

/// The whole fails at once. Without its last constraint it is a pigeonhole problem, and endless.
#[test]
fn a_time_limit_leaves_the_smallest_conflict_so_far() {
    let named = |line: &str| line.replace(");", ") :: mzn_constraint_name(\"apart\");") + "\n";
    let apart = pigeons(40, 39)
        .replace("int_ne(", "int_lin_ne([3, -3, 1], [")
        .replace(");", ", zero], 0);");
    let model = format!(
        "var 0..9: zero; {} constraint int_times(zero, zero, zero) :: mzn_constraint_name(\"apart\");
        constraint int_ne(zero, 1) :: mzn_constraint_name(\"apart\");
        constraint int_le(5, zero) :: mzn_constraint_name(\"far\"); constraint int_le(p0, 50); solve satisfy;",
        String::from_iter(apart.lines().map(named))
    );
    let output = solve("--explain-unsat --presolve off -t 3000", &model);
    assert!(output.contains("cut short") && output.ends_with(UNSATISFIABLE), "{output}");
    assert_eq!(culprits(&output).len(), 2, "{output}");
}

#[test]
fn assumptions_hold_or_else_give_a_core() {
    let model = |limit| {
        format!(
        "var 1..5: x :: output_var; var bool: a; var bool: b; var bool: c;
        constraint int_le_reif(4, x, a); constraint int_ne_reif(x, 5, b); constraint int_le_reif(x, {limit}, c);
        constraint vantage_assume(a); constraint vantage_assume(b); constraint vantage_assume(c);
        solve satisfy;"
    )
    };
    assert_eq!(solve("-a", &model(5)), format!("x = 4;\n{SEPARATOR}{COMPLETE}"));
    assert_eq!(solve("", &model(3)), format!("%%%mzn-core: [a, c]\n{UNSATISFIABLE}"));
}
