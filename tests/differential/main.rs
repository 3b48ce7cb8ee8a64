//! Random MiniZinc models of one global each must have the same solutions with our library, with
//! learning on and off, as with the standard decompositions.
//!
//! `VANTAGE_FUZZ` multiplies the number of models. A model depends only on its form's name and its
//! round, so a longer run starts with the models of a shorter one.

mod forms;
mod model;
mod sets;

use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

use model::Model;

const BINARY: &str = env!("CARGO_BIN_EXE_fzn-vantage");
const REFERENCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/differential/reference");
const ROUNDS: f64 = 4.0;
const TIMEOUT: Duration = Duration::from_secs(120);

/// Tests one form of a global. `call` draws a call to it, `files` names the standard files to
/// include, and `native` is the predicate that it has to reach.
fn compare(name: &str, files: &str, native: &str, call: impl Fn(&mut Model) -> String) {
    let workspace = Workspace::new();
    let mut is_native = false;
    for round in 0..rounds() {
        let seed = name.bytes().fold(round, |seed, byte| seed.wrapping_mul(257) ^ u64::from(byte));
        let mut model = Model::new(seed, round == 0);
        let constraint = call(&mut model);
        let source = model.finish(files, &constraint);
        let context = format!("{name}, round {round}:\n{source}");

        workspace.compile(&source, &["-G", "std", "-I", REFERENCE], &context);
        let expected = workspace.solutions("off", &context);
        let flat = workspace.compile(&source, &[], &context);
        is_native |= flat.contains(&format!("constraint {native}("));
        for learning in ["on", "off"] {
            let found = workspace.solutions(learning, &context);
            let lost: Vec<_> = expected.difference(&found).take(3).collect();
            let wrong: Vec<_> = found.difference(&expected).take(3).collect();
            assert!(
                lost.is_empty() && wrong.is_empty(),
                "{context}\nlearning {learning} lost {lost:?} and invented {wrong:?} on\n{flat}"
            );
        }
    }
    assert!(is_native, "no model of {name} compiled to {native}");
}

fn rounds() -> u64 {
    let scale = std::env::var("VANTAGE_FUZZ")
        .map_or(1.0, |scale| scale.parse().expect("VANTAGE_FUZZ should be a number"));
    (ROUNDS * scale).max(1.0) as u64
}

/// A folder with the shipped configuration, pointed at the binary under test.
struct Workspace(TempDir);

impl Workspace {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let library = concat!(env!("CARGO_MANIFEST_DIR"), "/minizinc/lib");
        let configuration = include_str!("../../minizinc/vantage.msc")
            .replace("\"../target/release/fzn-vantage\"", &format!("{BINARY:?}"))
            .replace("\"lib\"", &format!("{library:?}"));
        fs::write(folder.path().join("vantage.msc"), configuration).unwrap();
        Self(folder)
    }

    /// Returns the FlatZinc, and keeps it for [`Self::solutions`].
    fn compile(&self, source: &str, flags: &[&str], context: &str) -> String {
        fs::write(self.0.path().join("model.mzn"), source).unwrap();
        let arguments =
            ["--solver", "./vantage.msc", "-c", "-O-", "--fzn", "model.fzn", "model.mzn"];
        self.run("minizinc", &[&arguments, flags].concat(), context);
        fs::read_to_string(self.0.path().join("model.fzn")).unwrap()
    }

    /// A set, because a decomposition's own variables can make a solution appear many times.
    fn solutions(&self, learning: &str, context: &str) -> BTreeSet<String> {
        let output = self.run(BINARY, &["-a", "--learning", learning, "model.fzn"], context);
        let solutions: BTreeSet<_> =
            output.lines().filter(|line| line.starts_with("shown")).map(String::from).collect();
        let status = if solutions.is_empty() { "=====UNSATISFIABLE=====" } else { "==========" };
        assert_eq!(output.lines().last(), Some(status), "{context}");
        solutions
    }

    fn run(&self, program: &str, arguments: &[&str], context: &str) -> String {
        let mut command = Command::new(program);
        let output =
            command.current_dir(&self.0).args(arguments).timeout(TIMEOUT).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{context}\n{program} {arguments:?} failed:\n{errors}");
        String::from_utf8(output.stdout).unwrap()
    }
}
