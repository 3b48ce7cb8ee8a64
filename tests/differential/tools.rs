//! Runs the two MiniZinc compilers and the solver.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{self, Child, Stdio};
use std::sync::Mutex;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_fzn-vantage");
const SHIPPED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/minizinc");
const CONFIGURATION: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/minizinc/vantage.msc");
const REFERENCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/differential/reference");
const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/differential/npm/flatten.js");
const TIMEOUT: Duration = Duration::from_secs(120);

/// The values of the one array that a model outputs.
pub type Solution = Vec<i64>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compiler {
    /// The `minizinc` on the path, which `tests/run` installs from Debian as version 2.6.4.
    Installed,
    /// Version 2.10, from npm.
    Current,
}

impl Compiler {
    pub const BOTH: [Self; 2] = [Self::Installed, Self::Current];

    /// The FlatZinc of a model under our library.
    pub fn flatten(self, model: &str) -> String {
        let result = match self {
            Self::Installed => flatten_installed(model, &[]),
            Self::Current => flatten_current(model),
        };
        result.unwrap_or_else(|error| panic!("{self:?} MiniZinc refused\n{model}\n{error}"))
    }
}

/// The FlatZinc of a model under the standard library, with `reference/` on the include path.
pub fn flatten_reference(model: &str) -> String {
    flatten_installed(model, &["-G", "std", "-I", REFERENCE])
        .unwrap_or_else(|error| panic!("the standard library refused\n{model}\n{error}"))
}

fn flatten_installed(model: &str, flags: &[&str]) -> Result<String, String> {
    let arguments = ["--solver", CONFIGURATION, "-c", "-O-", "--output-fzn-to-stdout"];
    run("minizinc", &[&arguments, flags].concat(), "model.mzn", model)
}

/// Node.js is slow to start, so the tests reuse idle processes. Each ends when its input closes.
fn flatten_current(model: &str) -> Result<String, String> {
    static IDLE: Mutex<Vec<Child>> = Mutex::new(Vec::new());
    let idle = IDLE.lock().unwrap().pop();
    let mut node = idle.unwrap_or_else(|| {
        let mut command = process::Command::new("node");
        command.args([DRIVER, SHIPPED]).stdin(Stdio::piped()).stdout(Stdio::piped());
        command.spawn().expect("Node.js should be installed: run tests/run")
    });
    let request = serde_json::json!([["--solver", "/minizinc/vantage.msc", "-c", "-O-"], model]);
    let mut answer = String::new();
    writeln!(node.stdin.as_mut().unwrap(), "{request}").unwrap();
    BufReader::new(node.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
    IDLE.lock().unwrap().push(node);
    serde_json::from_str(&answer).expect("npm's MiniZinc should be installed: run tests/run")
}

/// What the solver prints.
pub fn solve(flatzinc: &str, flags: &[&str]) -> Result<String, String> {
    run(BINARY, flags, "model.fzn", flatzinc)
}

/// All solutions. It is an error if one comes twice, or the search is not complete.
pub fn solutions(flatzinc: &str, learning: &str) -> Result<BTreeSet<Solution>, String> {
    let output = solve(flatzinc, &["-a", "--learning", learning])?;
    let mut solutions = BTreeSet::new();
    for solution in output.lines().filter_map(parse) {
        if let Some(repeat) = solutions.replace(solution) {
            return Err(format!("{repeat:?} came twice"));
        }
    }
    let status = if solutions.is_empty() { "=====UNSATISFIABLE=====" } else { "==========" };
    match output.lines().last() {
        Some(last) if last == status => Ok(solutions),
        last => Err(format!("the output ended with {last:?} and not with {status}")),
    }
}

/// The solution on a line of the solver's output, if it has one.
pub fn parse(line: &str) -> Option<Solution> {
    let values = line.split(['[', ']']).nth(1)?;
    Some(values.split(',').map(|value| value.trim().parse().unwrap()).collect())
}

/// Runs a program on a file of the given name and text. Returns its output, or else its errors.
fn run(program: &str, arguments: &[&str], name: &str, text: &str) -> Result<String, String> {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    let mut command = Command::new(program);
    let output = command.current_dir(&folder).args(arguments).arg(name).timeout(TIMEOUT).output();
    let output = output.unwrap();
    if output.status.success() {
        Ok(String::from_utf8(output.stdout).unwrap())
    } else {
        Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)))
    }
}
