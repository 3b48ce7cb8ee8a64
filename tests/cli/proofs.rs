//! `--proof`, with VeriPB as the judge.

use std::fs;

use predicates::str::contains;

use crate::*;

/// Solves a model with a proof in `p.opb` and `p.pbp`.
fn prove(flags: &str, model: &str) -> (Home, String) {
    let home = Home::new();
    fs::write(home.0.path().join("model.fzn"), model).unwrap();
    let output = home.run(&format!("fzn-vantage {flags} --proof p model.fzn"));
    (home, output)
}

/// What VeriPB has verified. It only warns of an unchecked assumption, so no warning may come.
#[track_caller]
fn verdict(home: &Home) -> String {
    let output = home.run("veripb --force-checked-deletion p.opb p.pbp 2>&1");
    assert!(!output.to_lowercase().contains("warning"), "{output}");
    output.lines().find_map(|line| line.strip_prefix("s VERIFIED ")).unwrap().to_owned()
}

fn knapsack(items: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let weights = Vec::from_iter((0..items).map(|_| random.i64(100..1000)));
    let profits = Vec::from_iter(weights.iter().map(|weight| weight + random.i64(0..200)));
    let names = Vec::from_iter((0..items).map(|item| format!("x{item}")));
    let declarations = String::from_iter(names.iter().map(|name| format!("var 0..1: {name};\n")));
    let (names, room) = (names.join(", "), weights.iter().sum::<i64>() / 2);
    format!(
        "{declarations}var 0..100000: profit :: output_var;
        constraint int_lin_le({weights:?}, [{names}], {room});
        constraint int_lin_eq({:?}, [{names}, profit], 0);
        solve maximize profit;",
        [profits, vec![-1]].concat()
    )
}

#[test]
fn each_kind_of_answer_is_verified() {
    let model = pigeons(5, 5) + "constraint int_lt(p1, p0);";
    for flags in ["", "-f", "-a"] {
        for (model, expected) in [
            (pigeons(5, 4) + "solve satisfy;", "UNSATISFIABLE"),
            (pigeons(5, 4) + "solve minimize p0;", "BOUNDS INF <= obj <= INF"),
            (format!("{model} solve satisfy;"), "SATISFIABLE"),
            (format!("{model} solve minimize p0;"), "BOUNDS 2 <= obj <= 2"),
            (format!("{model} solve maximize p1;"), "BOUNDS -4 <= obj <= -4"),
        ] {
            assert_eq!(verdict(&prove(flags, &model).0), expected, "{flags} {model}");
        }
    }
}

#[test]
fn at_a_limit_the_bounds_so_far_are_verified() {
    let search = "int_search([p0], input_order, indomain_max, complete)";
    let model =
        pigeons(4, 9) + &format!("constraint int_lt(p1, p0); solve :: {search} minimize p0;");
    assert_eq!(verdict(&prove("-n 1", &model).0), "BOUNDS 2 <= obj <= 9");
    let (home, output) = prove("-t 50", &(pigeons(30, 29) + "solve minimize p0;"));
    assert_eq!(output, UNKNOWN);
    assert!(verdict(&home).ends_with("<= obj <= INF"));
}

#[test]
fn a_proof_with_one_reason_broken_is_refused() {
    let (home, _) = prove("", &(pigeons(6, 5) + "solve satisfy;"));
    assert_eq!(verdict(&home), "UNSATISFIABLE");
    // The first reason is that two pigeons do not share a hole. Half of it falsely denies one the hole.
    let path = home.0.path().join("p.pbp");
    let proof = fs::read_to_string(&path).unwrap();
    let reason = proof.lines().find(|line| line.starts_with("rup")).unwrap();
    let words = Vec::from_iter(reason.split(' '));
    let half = words[..words.len() / 2].join(" ");
    fs::write(&path, proof.replacen(reason, &format!("{half} >= 1;"), 1)).unwrap();
    home.shell("veripb p.opb p.pbp")
        .assert()
        .failure()
        .stderr(contains("reverse unit propagation"));
}

#[test]
fn the_relaxation_makes_the_proof_of_a_knapsack_short() {
    let (home, output) = prove("-f", &knapsack(60));
    assert_eq!(output, solve("-f", &knapsack(60)));
    let profit = solutions(&output)[0][0];
    assert_eq!(verdict(&home), format!("BOUNDS -{profit} <= obj <= -{profit}"));
    let lines = fs::read_to_string(home.0.path().join("p.pbp")).unwrap().lines().count();
    assert!(lines < 100_000, "{lines}");
}

#[test]
fn bounds_that_would_creep_round_a_cycle_are_refuted() {
    let model = "var int: x; var int: y; var 0..1000000000000: z; var 1..5: gap; var bool: b;
        constraint int_lin_le([2, -2, 1], [x, y, gap], 0);
        constraint int_lin_eq([1, -1], [y, z], 3);
        constraint int_lin_le_reif([3, -3], [z, x], -9, b);
        constraint int_lin_le_imp([1, -1], [z, x], -7, true);
        solve satisfy;";
    assert_eq!(verdict(&prove("", model).0), "UNSATISFIABLE");
}

#[test]
fn minizinc_passes_the_flag_on() {
    let home = Home::new();
    home.run("fzn-vantage install && minizinc --solver vantage --proof p -D n=3 bench-instances/queens.mzn");
    assert_eq!(verdict(&home), "UNSATISFIABLE");
}

#[test]
fn what_is_left_out_is_named() {
    let home = Home::new();
    let log = home.run("fzn-vantage -v --proof p bench-instances/send-more-money.fzn 2>&1");
    assert!(log.contains("the proof leaves out presolve; the subsolver for cores"), "{log}");
}

#[test]
fn what_cannot_be_proved_is_refused_by_name_and_leaves_no_file() {
    let ints = "var 1..3: x; var 1..3: y;";
    for (flags, model, cause) in [
        ("", "var set of 1..3: s; solve satisfy;".to_owned(), "sets, such as `s`"),
        ("", "var 0.0..1.0: f; solve satisfy;".to_owned(), "floats, such as `f`"),
        (
            "",
            format!("{ints} solve :: pareto([min_goal(x), min_goal(y)]) satisfy;"),
            "several goals",
        ),
        (
            "",
            format!("{ints} constraint fzn_on_restart_status(x); solve satisfy;"),
            "`fzn_on_restart_status`",
        ),
        ("-a-o", format!("{ints} solve minimize x;"), "all optimal solutions"),
        ("-p 2", format!("{ints} solve satisfy;"), "several threads"),
        ("--learning off", format!("{ints} solve satisfy;"), "--learning off"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let refusal = solver(&format!("{flags} --proof p"), model).current_dir(&folder).assert();
        refusal.code(1).stdout("").stderr(contains(format!("--proof does not take {cause}")));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

#[test]
fn a_path_that_cannot_be_written_is_an_error() {
    let mut command = solver("--proof /no/such/folder/p", "solve satisfy;");
    command
        .assert()
        .code(1)
        .stdout("")
        .stderr(contains("there is no proof: cannot write /no/such/folder/p.pbp"));
}

/// The larger model would search for hours if the error went unnoticed.
#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_ends_the_run_without_a_claim() {
    for (file, holes) in [("p.opb", 3), ("p.pbp", 3), ("p.pbp", 29)] {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink("/dev/full", folder.path().join(file)).unwrap();
        let mut command = solver("--proof p", pigeons(holes + 1, holes) + "solve satisfy;");
        let failure = command.current_dir(&folder).assert().code(1).stdout("");
        failure.stderr(contains(format!("there is no proof: cannot write {file}: No space left")));
    }
}
