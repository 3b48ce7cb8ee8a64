//! Models that are too large to finish, or for tree search to find any solution of.

use std::fmt::Write;

use crate::{solutions, solve, solver};

/// Colours a graph with three colours, which it has been built around. The warm start is that
/// colouring with some vertices wrong, and the search itself says nothing about it.
fn planted_colouring(vertices: usize, wrong: usize) -> (String, Vec<usize>) {
    let mut random = fastrand::Rng::with_seed(3);
    let planted = Vec::from_iter((0..vertices).map(|_| random.usize(1..=3)));
    let mut model: String =
        (0..vertices).map(|vertex| format!("var 1..3: c{vertex} :: output_var;\n")).collect();
    let pairs = std::iter::repeat_with(|| [0; 2].map(|_| random.usize(..vertices)));
    for [a, b] in pairs.filter(|&[a, b]| planted[a] != planted[b]).take(4 * vertices) {
        writeln!(model, "constraint int_ne(c{a}, c{b});").unwrap();
    }
    let names = Vec::from_iter((0..vertices).map(|vertex| format!("c{vertex}")));
    // The wrong colours must not be a renaming of the planted ones, which would be a solution too.
    let hints = (0..vertices).map(|vertex| match vertex < wrong {
        true => (planted[vertex] + random.usize(..2)) % 3 + 1,
        false => planted[vertex],
    });
    let hints = Vec::from_iter(hints.map(|colour| colour.to_string()));
    writeln!(model, "solve :: warm_start([{}], [{}]) satisfy;", names.join(", "), hints.join(", "))
        .unwrap();
    (model, planted)
}

#[test]
fn a_warm_start_that_is_no_solution_is_repaired_and_mostly_kept() {
    let (model, planted) = planted_colouring(2000, 60);
    let found = solutions(&solve("-f", &model)).remove(0);
    let kept = found.iter().zip(&planted).filter(|&(&colour, &own)| colour == own as i64).count();
    assert!(kept > 1800, "only {kept} vertices have their planted colours");
}

/// Each of the jobs visits each machine once. Placing the tasks one decision at a time takes minutes.
fn job_shop(size: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut model, mut constraints) =
        (String::from("var 0..1000000: end :: output_var;\n"), String::new());
    let mut machines = vec![(Vec::new(), Vec::new()); size];
    for job in 0..size {
        let mut route = Vec::from_iter(0..size);
        random.shuffle(&mut route);
        for (step, machine) in route.into_iter().enumerate() {
            let (start, duration) = (format!("s{job}_{step}"), random.i64(1..100));
            let next =
                if step + 1 < size { format!("s{job}_{}", step + 1) } else { "end".to_owned() };
            writeln!(model, "var 0..1000000: {start};").unwrap();
            writeln!(
                constraints,
                "constraint int_lin_le([1, -1], [{start}, {next}], -{duration});"
            )
            .unwrap();
            machines[machine].0.push(start);
            machines[machine].1.push(duration.to_string());
        }
    }
    for (starts, durations) in machines {
        let [present, starts, durations] =
            [vec!["true".to_owned(); size], starts, durations].map(|list| list.join(", "));
        writeln!(
            constraints,
            "constraint vantage_disjunctive([{present}], [{starts}], [{durations}], false);"
        )
        .unwrap();
    }
    model + &constraints + "solve minimize end;"
}

#[test]
fn local_search_gives_a_large_job_shop_a_first_schedule_and_the_table_says_so() {
    let output = solver("-f -v -n 1", job_shop(60)).assert().success().get_output().clone();
    let log = String::from_utf8(output.stderr).unwrap();
    let mut rows = log.lines().rev().map(|line| Vec::from_iter(line.split_whitespace()));
    assert!(
        matches!(rows.next().unwrap()[..], ["local", "search", _, "s", "100%", "1", "1", _]),
        "{log}"
    );
    assert_eq!(rows.next().unwrap(), ["strategy", "time", "share", "turns", "solutions", "bounds"]);
    let found = solutions(&String::from_utf8(output.stdout).unwrap());
    // One task after another would take about 180,000.
    assert!(found[0][0] < 12_000, "{found:?}");
}
