//! Runs that would go on for ever: time limits, signals, pipes, and what the log shows meanwhile.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use crate::*;

/// Its first solution is found at once, and without presolve no machine will prove it optimal.
fn endless_optimisation() -> String {
    let mut model = pigeons(40, 40) + "var 1..40: top;";
    model.extend((0..40).map(|pigeon| format!("constraint int_le(p{pigeon}, top);")));
    model + "solve :: restart_none minimize top;"
}

fn spawn(flags: &str) -> Child {
    let mut command = Command::new(BINARY);
    command.args(flags.split_whitespace()).arg("-");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn feed(child: &mut Child, model: &str) {
    child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
}

#[test]
fn the_time_limit_ends_search() {
    assert_eq!(solve("-t 100 --presolve off", &(pigeons(40, 39) + "solve satisfy;")), UNKNOWN);
}

#[test]
fn the_time_limit_ends_propagation() {
    let creeping = "var 0..4000000000000000000: x; constraint int_mod(x, 1000003, 1);
        constraint int_mod(x, 1000033, 2); constraint int_mod(x, 1000037, 4); solve satisfy;";
    assert_eq!(solve("-t 100 --presolve off", creeping), UNKNOWN);
}

#[test]
fn the_time_limit_ends_reading() {
    let mut child = spawn("-t 100");
    let _open_input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert_eq!(output.stdout, UNKNOWN.as_bytes());
}

#[test]
fn a_signal_prints_the_incumbent_and_no_status() {
    for signal in ["INT", "TERM"] {
        let mut child = spawn("-v --presolve off");
        feed(&mut child, &endless_optimisation());
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(log.any(|line| line.unwrap().split_whitespace().nth(2) == Some("40")));
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() && text.ends_with(SEPARATOR), "{text}");
        assert_eq!(solutions(&text).len(), 1);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = spawn("-a");
    feed(&mut child, &(pigeons(30, 30) + "solve satisfy;"));
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

/// A market split: six equations over 50 Booleans, with random weights.
fn market_split() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let names: Vec<String> = (0..50).map(|index| format!("x{index}")).collect();
    let mut model: String = names.iter().map(|name| format!("var 0..1: {name};")).collect();
    let terms = names.join(",");
    for _ in 0..6 {
        let weights: Vec<u32> = names.iter().map(|_| random.u32(1..1000)).collect();
        let half = weights.iter().sum::<u32>() / 2;
        model += &format!("constraint int_lin_eq({weights:?}, [{terms}], {half});");
    }
    model + &format!("solve :: int_search([{terms}], input_order, indomain_min, complete) satisfy;")
}

#[test]
fn useless_learning_is_dropped_alone_and_in_a_small_team() {
    for flags in ["-v -t 60000", "-v -t 60000 -p 2"] {
        let mut child = spawn(flags);
        feed(&mut child, &market_split());
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
        let is_dropped = log.any(|line| line.unwrap().ends_with("without learning"));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(is_dropped, "{flags}");
    }
}
