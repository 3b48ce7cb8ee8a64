//! Schedules, routes and graphs that take minutes without their native constraints.

use crate::minizinc::{command, minizinc};
use crate::*;

/// The edges of a square grid with `k` nodes on a side.
const GRID: &str = "include \"globals.mzn\";
    int: k; int: n = k * k; int: m = 2 * k * (k - 1);
    array [1..m] of int: from = [v | v in 1..n where v mod k != 0] ++ [v | v in 1..n - k];
    array [1..m] of int: to = [v + 1 | v in 1..n where v mod k != 0] ++ [v + k | v in 1..n - k];
    array [1..n] of var bool: ns; array [1..m] of var bool: es;";

#[test]
fn a_grid_cut_in_two_is_not_connected() {
    let wall = "constraint ns[1] /\\ ns[n] /\\ forall (v in 1..k) (not ns[3 * k + v]);
        constraint connected(from, to, ns, es);";
    let output = minizinc("-s -D k=30", &(GRID.to_owned() + wall));
    assert!(output.contains("=====UNSATISFIABLE====="), "{output}");
}

/// Edges along a row weigh 1 and the others 3.
#[test]
fn the_weight_of_a_spanning_tree_and_of_a_path_is_proved() {
    for (constraint, weight) in [
        ("weighted_spanning_tree(n, m, from, to, w, es, weight)", 12 * 11 + 3 * 11),
        ("bounded_path(n, m, from, to, w, 1, n, ns, es, weight)", 11 + 3 * 11),
        ("ns[1] /\\ ns[k] /\\ ns[n] /\\ steiner(n, m, from, to, w, ns, es, weight)", 11 + 3 * 11),
    ] {
        let model = format!(
            "{GRID} array [1..m] of int: w = [if e <= m div 2 then 1 else 3 endif | e in 1..m];
            var 0..3 * m: weight :: add_to_output; constraint {constraint}; solve minimize weight;"
        );
        let output = minizinc("-f -D k=12", &model);
        assert_eq!(output, format!("weight = {weight};\n{SEPARATOR}{COMPLETE}"));
    }
}

#[test]
fn an_edge_to_no_node_is_named() {
    let model = "include \"tree.mzn\"; array [1..2] of var bool: ns; array [1..2] of var bool: es;
        constraint tree(2, 2, [1, 2], [2, 3], 1, ns, es);";
    let (mut command, _folder) = command("", model);
    let complaint = "an edge of a graph ends at 3, which is not among its nodes";
    command.assert().failure().stderr(predicates::str::contains(complaint));
}

/// The durations add up to 465, which four machines cannot do in 116.
#[test]
fn optional_tasks_bound_the_makespan_by_their_load() {
    for link in [
        "alternative(start[t], length[t], option[t, ..], [t | m in 1..4])",
        "span(start[t], length[t], option[t, ..], [t | m in 1..4])",
    ] {
        let model = format!(
            "include \"globals.mzn\";
            array [1..30] of var 0..500: start; array [1..30] of var 0..30: length;
            array [1..30, 1..4] of var opt 0..500: option;
            constraint forall (t in 1..30) ({link});
            constraint forall (m in 1..4) (disjunctive(option[.., m], [t | t in 1..30]));
            var int: end :: add_to_output = max (t in 1..30) (start[t] + length[t]);
            solve minimize end;"
        );
        assert_eq!(minizinc("-t 60000", &model), format!("end = 117;\n{SEPARATOR}{COMPLETE}"));
    }
}

/// Twenty tasks of length 3 do not fit in 59, which their pairs alone show only after 20! tries.
#[test]
fn a_machine_is_found_in_pairs_and_within_a_cumulative() {
    for constraint in [
        "forall (a, b in 1..20 where a < b) (start[a] + 3 <= start[b] \\/ start[b] + 3 <= start[a])",
        "cumulative(start ++ [0], [3 | t in 1..21], [4 + t mod 2 | t in 1..20] ++ [1], 7)",
    ] {
        let model = format!(
            "include \"globals.mzn\"; array [1..20] of var 0..56: start; constraint {constraint};"
        );
        let output = minizinc("-f -s -t 60000", &model);
        assert!(output.contains("=====UNSATISFIABLE====="), "{output}");
        assert!(statistic::<u64>(&output, "failures") <= 1, "{output}");
    }
}

#[test]
fn a_flow_of_least_cost_is_proved_by_the_relaxation() {
    let flow = "array [1..m] of var 0..700: flow; var int: cost :: add_to_output;
        constraint forall (ns) /\\ forall (es) /\\ network_flow_cost(
            array2d(1..m, 1..2, [[from[e], to[e]][i] | e in 1..m, i in 1..2]),
            [1000] ++ [0 | v in 2..n - 1] ++ [-1000], [2 | e in 1..m], flow, cost);
        solve minimize cost;";
    let output = minizinc("-t 60000 -D k=8", &(GRID.to_owned() + flow));
    assert_eq!(output, format!("cost = {};\n{SEPARATOR}{COMPLETE}", 1000 * 2 * 14));
}

/// Only two rows and two columns have small entries, and the indices have holes there.
#[test]
fn a_large_matrix_sees_the_holes_of_its_indices() {
    let side = 200;
    let is_small = |at: usize| at == 100 || at == 50;
    let cells = (0..side * side)
        .map(|at| if is_small(at / side) || is_small(at % side) { "0" } else { "5" });
    let indices =
        Vec::from_iter((0..side).filter(|&at| !is_small(at)).map(|at| at.to_string())).join(",");
    let model = format!(
        "var {{{indices}}}: row; var {{{indices}}}: column; var 0..4: cell;
        constraint vantage_element2d(row, column, [{}], 0, 0, {side}, cell); solve satisfy;",
        Vec::from_iter(cells).join(",")
    );
    let output = solve("-s --presolve off", &model);
    assert!(output.contains("=====UNSATISFIABLE====="), "{output}");
    assert_eq!(statistic::<u64>(&output, "nodes"), 0);
}

#[test]
fn thousands_of_tasks_without_a_horizon_get_a_schedule_and_no_proof() {
    for resource in ["disjunctive(s, d)", "cumulative(s, d, d, 4)"] {
        let model = format!(
            "include \"globals.mzn\"; int: n = 2001; array [1..n] of var int: s;
            array [1..n] of int: d = [1 + i mod 3 | i in 1..n];
            constraint forall (i in 1..n) (s[i] >= 2 * (i - 1)); constraint {resource};
            solve :: int_search(s, input_order, indomain_min) minimize s[1]; output [show(s[1])];"
        );
        assert_eq!(minizinc("", &model), format!("0\n{SEPARATOR}"));
    }
}

#[test]
fn boxes_may_reach_beyond_the_greatest_integer() {
    let high = "var 9223372036854775790..9223372036854775800";
    let model = format!(
        "var 0..1: x1; var 0..200: x2; {high}: y1; {high}: y2;
        constraint vantage_diffn([x1, x2], [y1, y2], [5, 5], [100, 100], true); solve satisfy;"
    );
    LEARNING_MODES.iter().for_each(|mode| assert_eq!(solve(mode, &model), SEPARATOR));
}
