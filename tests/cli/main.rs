//! The binary, end to end.

mod bad_input;
#[cfg(unix)]
mod bench;
mod clients;
mod docs;
mod explain;
mod floats;
mod globals;
mod goals;
mod heuristics;
mod install;
mod integers;
mod minizinc;
mod presolve;
mod process;
mod proofs;
mod protocol;
mod ranks;
mod relaxation;
mod search;
mod sets;
mod steering;
mod universes;

use std::fmt::Write;

use assert_cmd::Command;

const BINARY: &str = env!("CARGO_BIN_EXE_fzn-vantage");
const CLIENTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/clients");
const SEPARATOR: &str = "----------\n";
const COMPLETE: &str = "==========\n";
const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";
const UNKNOWN: &str = "=====UNKNOWN=====\n";
const LEARNING_MODES: [&str; 2] = ["--learning=on", "--learning=off"];

/// The solver, about to read `model` from standard input.
fn solver(flags: &str, model: impl Into<Vec<u8>>) -> Command {
    let mut command = Command::new(BINARY);
    command.args(flags.split_whitespace()).arg("-").write_stdin(model);
    command.timeout(std::time::Duration::from_secs(120));
    command
}

/// A new user's home folder, with the binary on the `PATH` and a copy of our models.
struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        let home = Self(tempfile::TempDir::new().unwrap());
        home.run(concat!("cp -R '", env!("CARGO_MANIFEST_DIR"), "/bench-instances' ."));
        home
    }

    fn shell(&self, script: &str) -> Command {
        let folder = std::path::Path::new(BINARY).parent().unwrap().display();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(&self.0).env("HOME", self.0.path());
        command.env(
            "PATH",
            format!("{folder}:{CLIENTS}/python/bin:{}", std::env::var("PATH").unwrap()),
        );
        command.env_remove("MZN_SOLVER_PATH").timeout(std::time::Duration::from_secs(120));
        command
    }

    /// The output of a script that must succeed.
    #[track_caller]
    fn run(&self, script: &str) -> String {
        String::from_utf8(self.shell(script).assert().success().get_output().stdout.clone())
            .unwrap()
    }
}

/// The output of a run that must succeed.
#[track_caller]
fn solve(flags: &str, model: &str) -> String {
    String::from_utf8(solver(flags, model).assert().success().get_output().stdout.clone()).unwrap()
}

/// The output without its statistics.
fn answer(output: &str) -> String {
    output.split_inclusive('\n').filter(|line| !line.starts_with("%%%mzn-stat")).collect()
}

/// Each solution's values, in the order printed.
fn solutions(output: &str) -> Vec<Vec<i64>> {
    let output = answer(output);
    let mut blocks: Vec<&str> = output.split(SEPARATOR).collect();
    blocks.pop();
    let value =
        |line: &str| line.split_once(" = ").unwrap().1.trim_end_matches(';').parse().unwrap();
    blocks.iter().map(|block| block.lines().map(value).collect()).collect()
}

/// The last value that was printed for the statistic `name`.
fn statistic<T: std::str::FromStr>(output: &str, name: &str) -> T {
    let prefix = format!("%%%mzn-stat: {name}=");
    let value = output.lines().rev().find_map(|line| line.strip_prefix(&prefix));
    value.and_then(|value| value.parse().ok()).unwrap_or_else(|| panic!("no {name} in {output}"))
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// `count` pairwise different variables `p0`, `p1`, … over `1..=holes`, without a solve item.
fn pigeons(count: usize, holes: usize) -> String {
    let mut model = String::new();
    for pigeon in 0..count {
        writeln!(model, "var 1..{holes}: p{pigeon} :: output_var;").unwrap();
    }
    for pigeon in 0..count {
        for other in 0..pigeon {
            writeln!(model, "constraint int_ne(p{other}, p{pigeon});").unwrap();
        }
    }
    model
}
