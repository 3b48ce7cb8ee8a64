//! Models that propagation alone cannot finish. The expected values come from dynamic programs.

use std::fmt::Display;

use crate::{
    COMPLETE, SEPARATOR, UNKNOWN, UNSATISFIABLE, answer, lines, solutions, solve, solver, statistic,
};

/// Numbers from 10 to 99 that look random.
fn numbers(count: usize, seed: u64) -> Vec<usize> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| random.usize(10..100)).collect()
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

fn names(name: &str, count: usize) -> String {
    list((0..count).map(|index| format!("{name}{index}")))
}

/// A model, searched in order from the minima, and its optimum. Each item may be taken `copies` times.
fn knapsack(count: usize, copies: usize, scale: usize) -> (String, usize) {
    let (weights, profits) = (numbers(count, 1), numbers(count, 2));
    let capacity = copies * weights.iter().sum::<usize>() / 2;
    let mut best = vec![0; capacity + 1];
    for (&weight, &profit) in
        weights.iter().zip(&profits).flat_map(|item| std::iter::repeat_n(item, copies))
    {
        (weight..=capacity)
            .rev()
            .for_each(|room| best[room] = best[room].max(best[room - weight] + profit));
    }
    // With a scale, the weights have no common divisor, and the same items fit.
    let heavy = weights
        .iter()
        .enumerate()
        .map(|(index, weight)| weight * scale + usize::from(scale > 1) * index);
    let (items, capacity) = (names("x", count), (capacity + 1) * scale - 1);
    let model = lines(count, |index| format!("var 0..{copies}: x{index};"))
        + &format!(
            "var 0..1000000: profit :: output_var;
            constraint int_lin_le([{}], [{items}], {capacity});
            constraint int_lin_eq([{}, -1], [{items}, profit], 0);
            solve :: int_search([{items}], input_order, indomain_min, complete) maximize profit;",
            list(heavy),
            list(&profits)
        );
    (model, best[best.len() - 1])
}

#[test]
fn a_knapsack_is_proved_under_any_search_and_with_huge_weights() {
    for (flags, scale) in
        [("", 1), ("-f", 1), ("-p 2", 1), ("-f --learning off", 1), ("-f", 1 << 45)]
    {
        let (model, optimum) = knapsack(70, 1, scale);
        assert_eq!(
            solve(flags, &model),
            format!("profit = {optimum};\n{SEPARATOR}{COMPLETE}"),
            "{flags}"
        );
    }
}

#[test]
fn the_models_search_leaps_unless_each_solution_is_asked_for() {
    let (model, optimum) = knapsack(12, 300, 1);
    let output = solve("-s", &model);
    assert!(
        answer(&output).contains(&format!("profit = {optimum};\n{SEPARATOR}{COMPLETE}")),
        "{output}"
    );
    assert!(statistic::<u64>(&output, "nodes") < 20_000, "{output}");
    let step = numbers(12, 2)[11] as i64;
    assert_eq!(
        solutions(&solve("-n 200 --relaxation on", &model)),
        Vec::from_iter((0..200).map(|taken| vec![taken * step]))
    );
}

/// 21 people work at most 9 of 14 days, which is one shift fewer than the days need.
fn short_roster(annotation: &str) -> String {
    let row = |count, sign: i64, cell: &dyn Fn(usize) -> usize, side: i64| {
        let cells = list((0..count).map(|index| format!("x{}", cell(index))));
        format!("constraint int_lin_le([{}], [{cells}], {});", list(vec![sign; count]), sign * side)
    };
    lines(21 * 14, |index| format!("var 0..1: x{index} :: output_var;"))
        + &lines(21, |person| row(14, 1, &|day| 14 * person + day, 9))
        + &lines(14, |day| row(21, -1, &|person| 14 * person + day, 13 + i64::from(day < 8)))
        + &format!("solve {annotation} satisfy;")
}

#[test]
fn a_roster_that_is_one_shift_short_is_refuted_unless_the_relaxation_is_off() {
    let annotation =
        format!(":: int_search([{}], input_order, indomain_min, complete)", names("x", 21 * 14));
    for flags in ["", "-f", "--learning off --relaxation on"] {
        assert_eq!(solve(flags, &short_roster(&annotation)), UNSATISFIABLE, "{flags}");
    }
    let run = solver("-v -t 300 --presolve off --relaxation off", short_roster(&annotation))
        .output()
        .unwrap();
    assert_eq!(String::from_utf8(run.stdout).unwrap(), UNKNOWN);
    assert!(!String::from_utf8(run.stderr).unwrap().contains("relaxation"));
}

#[test]
fn lot_sizing_with_a_big_m_and_unbounded_stock_is_proved() {
    let (periods, setup) = (40, 230);
    let demands = numbers(periods, 3);
    // An optimal plan produces only when the stock is empty (Wagner and Whitin, 1958).
    let mut least = vec![0];
    for end in 1..=periods {
        let holding =
            |start: usize| (start..end).map(|at| (at - start) * demands[at]).sum::<usize>();
        least.push((0..end).map(|start| least[start] + setup + holding(start)).min().unwrap());
    }
    let declare = |at| {
        format!(
            "var 0..1: on{at}; var 0.0..1.0: f{at}; var 0.0..1e6: make{at}; var float: stock{at};"
        )
    };
    let balance = |at: usize| {
        let before = if at == 0 { "0.0".to_owned() } else { format!("stock{}", at - 1) };
        format!(
            "constraint int2float(on{at}, f{at}); constraint float_le(0.0, stock{at});
            constraint float_lin_le([1.0, -1e6], [make{at}, f{at}], 0.0);
            constraint float_lin_eq([1.0, 1.0, -1.0], [{before}, make{at}, stock{at}], {}.0);",
            demands[at]
        )
    };
    let weights = list(
        [format!("{setup}.0"), "1.0".to_owned()].iter().flat_map(|weight| vec![weight; periods]),
    );
    let model = format!(
        "{}var float: cost :: output_var; {}
        constraint float_lin_eq([{weights}, -1.0], [{}, {}, cost], 0.0); solve minimize cost;",
        lines(periods, declare),
        lines(periods, balance),
        names("f", periods),
        names("stock", periods)
    );
    let output = solve("-s", &model);
    assert!(output.contains(COMPLETE), "{output}");
    assert!(
        (statistic::<f64>(&output, "objective") - least[periods] as f64).abs() < 0.01,
        "{output}"
    );
}

#[test]
fn a_tour_of_towns_in_convex_position_follows_their_hull() {
    let count = 41;
    let place = |town: usize| (town * 17 % count) as f64 * std::f64::consts::TAU / count as f64;
    let distance =
        |from: usize, to: usize| (2000.0 * ((place(from) - place(to)) / 2.0).sin().abs()).round();
    let lengths = |from| {
        format!(
            "constraint array_int_element(next{from}, [{}], length{from});",
            list((0..count).map(|to| distance(from, to)))
        )
    };
    let model = format!(
        "{}var 0..100000: total :: output_var; {}
        constraint vantage_circuit([{}], 1);
        constraint int_lin_eq([{}, -1], [{}, total], 0); solve minimize total;",
        lines(count, |town| format!("var 1..{count}: next{town}; var 0..2000: length{town};")),
        lines(count, lengths),
        names("next", count),
        list(vec![1; count]),
        names("length", count)
    );
    let side = (1..count).map(|town| distance(0, town)).fold(f64::INFINITY, f64::min);
    let output = solve("--relaxation on", &model);
    assert_eq!(output, format!("total = {};\n{SEPARATOR}{COMPLETE}", side * count as f64));
}
