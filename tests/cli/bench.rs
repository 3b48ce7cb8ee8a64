//! `fzn-vantage bench`, through the real `minizinc`, with shell scripts as solvers that misbehave.

mod answers;
mod layout;
mod processes;
mod report;
mod results;

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use assert_cmd::assert::{Assert, OutputAssertExt};
use predicates::str::contains;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::BINARY;

/// Its optimum is 3, and 5 is no solution.
const MODEL: &str = "var 3..9: x; constraint x != 5; solve minimize x;";
const SOLVES: &str = "solution 'x = 3;'; optimal";
/// No run comes near this limit unless it hangs.
const USUAL: &str = "set --time-limit 100 --out out";
const VERSION_1: &str = include_str!("bench/version-1.jsonl");

/// A working folder in which MiniZinc knows `vantage` as the binary under test.
struct Folder(TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        let library = concat!(env!("CARGO_MANIFEST_DIR"), "/minizinc/lib");
        let mut vantage: Value =
            serde_json::from_str(include_str!("../../minizinc/vantage.msc")).unwrap();
        (vantage["executable"], vantage["mznlib"]) = (json!(BINARY), json!(library));
        folder.write("solvers/vantage.msc", &vantage.to_string());
        std::fs::create_dir(folder.path("tmp")).unwrap();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Registers a solver that runs `script`, after adding a line to the file `calls`.
    fn mock(&self, name: &str, script: &str) {
        let script = format!(
            "#!/bin/sh\nsolution() {{ echo \"$1\"; echo ----------; }}\n\
             optimal() {{ echo ==========; }}\necho {name} \"$@\" >> calls\n{script}\n"
        );
        let file = format!("solvers/{name}.sh");
        self.write(&file, &script);
        std::fs::set_permissions(self.path(&file), PermissionsExt::from_mode(0o755)).unwrap();
        let configuration = json!({
            "id": format!("test.{name}"), "name": name, "version": "1",
            "executable": format!("./{name}.sh"), "stdFlags": ["-a", "-i", "-f", "-p", "-t"],
        });
        self.write(&format!("solvers/{name}.msc"), &configuration.to_string());
    }

    fn calls(&self) -> usize {
        self.read("calls").lines().count()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).stdin(Stdio::null());
        command.env("HOME", self.0.path()).env("TMPDIR", self.path("tmp"));
        command.env("MZN_SOLVER_PATH", self.path("solvers"));
        command
    }

    fn bench_command(&self, arguments: &str) -> Command {
        let mut command = self.command(BINARY);
        command.arg("bench").args(shell_words::split(arguments).unwrap());
        command
    }

    fn bench(&self, arguments: &str) -> Assert {
        self.bench_command(arguments).assert()
    }

    /// Runs `set` with each of the solvers, two at a time.
    fn race(&self, solvers: &str) -> Assert {
        let solvers: String = solvers.split(' ').map(|name| format!(" --solver {name}")).collect();
        self.bench(&format!("{USUAL} --jobs 2{solvers}"))
    }

    fn records_in(&self, file: &str) -> Vec<Value> {
        self.read(file).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn records(&self) -> Vec<Value> {
        self.records_in("out/results.jsonl")
    }

    /// The one record whose label or instance is `name`.
    #[track_caller]
    fn record(&self, name: &str) -> Value {
        let mut records = self.records();
        records.retain(|record| record["solver"]["label"] == name || record["instance"] == name);
        assert_eq!(records.len(), 1, "{name}: {records:?}");
        records.remove(0)
    }

    /// The named columns of each row of the CSV file, with `|` between them.
    fn table(&self, columns: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path("out/results.csv")).unwrap();
        let rows = reader.deserialize::<std::collections::HashMap<String, String>>();
        let cells = |row: std::collections::HashMap<String, String>| {
            columns.split(' ').map(|name| row[name].clone()).collect::<Vec<_>>().join("|")
        };
        rows.map(|row| cells(row.unwrap())).collect()
    }
}

#[test]
fn the_manual_s_commands_work() {
    let folder = Folder::new(&[
        ("challenge/queens/queens.mzn", "int: n; array [1..n] of var 1..n: q; solve satisfy;"),
        ("challenge/queens/4.dzn", "n = 4;"),
        ("challenge/least/least.mzn", MODEL),
    ]);
    let binaries = std::path::Path::new(BINARY).parent().unwrap().display();
    let manual = include_str!("../../docs/instance-sets.md");
    let commands: Vec<&str> =
        manual.lines().filter(|line| line.starts_with("fzn-vantage bench")).collect();
    assert_eq!(commands.len(), 6);
    for line in commands {
        let mut shell = folder.command("sh");
        shell.env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()));
        shell.args(["-c", line]).assert().success();
    }
    assert_eq!(folder.records_in("results/results.jsonl").len(), 4);
    assert_eq!(folder.records_in("tuning/results.jsonl").len(), 4);
    assert_eq!(folder.read("split/results.csv").matches("\"right\"").count(), 2);
    assert!(folder.read("cluster/slurm.sh").contains("#SBATCH --array=1-2\n"));
}

#[test]
fn mistakes_are_named_before_anything_runs() {
    let folder =
        Folder::new(&[("set/a.mzn", MODEL), ("other/set/a.mzn", MODEL), ("none/a.dzn", "")]);
    folder.mock("good", SOLVES);
    folder.mock("unbuilt", "");
    std::fs::remove_file(folder.path("solvers/unbuilt.sh")).unwrap();
    std::fs::remove_file(folder.path("solvers/vantage.msc")).unwrap();
    let cases = [
        ("--solver vantage", 1, "run `fzn-vantage install` to register it"),
        ("--solver nope", 1, "MiniZinc does not know the solver \"nope\""),
        ("--solver unbuilt", 1, "the executable of the solver \"unbuilt\" is not found"),
        ("--solver good", 1, "two solvers are labelled \"good\""),
        ("--solver 'good --frobnicate'", 1, "Unrecognized option or bad format `--frobnicate'"),
        ("--solver \"good 'open\"", 2, "missing closing quote"),
        ("--solver x=", 2, "no solver follows the label"),
        ("--shard 3/2", 2, "I from 1 to N"),
        ("--shard 0/2", 2, "I from 1 to N"),
        ("--jobs 0", 2, "--jobs"),
        ("--report-only", 2, "cannot be used with"),
        ("missing", 1, "cannot read missing"),
        ("none", 1, "no .mzn or .fzn file is found in none"),
        ("other/set", 1, "would both be named \"set/a.mzn\""),
    ];
    for (more, code, message) in cases {
        folder.bench(&format!("{USUAL} --solver good {more}")).code(code).stderr(contains(message));
    }
    for limit in ["0", "NaN", "1e30", "5s"] {
        let arguments = format!("set --out out --solver good --time-limit {limit}");
        folder.bench(&arguments).code(2).stderr(contains("expected seconds"));
    }
    folder.bench("").code(2).stderr(contains("--time-limit"));
    folder.bench("--report-only --out none").code(1).stderr(contains("none holds no results"));
    let mut without_minizinc = folder.bench_command(&format!("{USUAL} --solver good"));
    without_minizinc.env("PATH", "").assert().code(1).stderr(contains("cannot start minizinc"));
    assert_eq!((folder.calls(), folder.path("out").exists()), (0, false));
}
