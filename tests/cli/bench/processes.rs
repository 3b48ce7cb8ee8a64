//! Runs that go wrong, and `bench` being stopped.

use std::os::unix::process::CommandExt;
use std::process::Child;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};
use sysinfo::{ProcessStatus, ProcessesToUpdate, System};

use super::*;

/// Starts an orphan that ignores SIGTERM, in a session of its own where there is `setsid`.
const STRAYS: &str = "trap '' TERM
    ($(command -v setsid) sleep 600 >/dev/null 2>&1 & echo $! >> pids)
    echo $$ $PPID >> pids";

#[track_caller]
fn wait_until(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never came about");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Folder {
    fn pids(&self) -> Vec<sysinfo::Pid> {
        self.read("pids").split_whitespace().map(|pid| pid.parse().unwrap()).collect()
    }

    /// The parents of those processes in the file `pids` that are alive.
    fn parents_of_the_living(&self) -> Vec<sysinfo::Pid> {
        let (mut system, pids) = (System::new().unwrap(), self.pids());
        assert!(!pids.is_empty());
        system.refresh_processes(ProcessesToUpdate::Some(&pids), true);
        let processes = pids.iter().filter_map(|&pid| system.process(pid));
        let living = processes.filter(|process| process.status() != ProcessStatus::Zombie);
        living.filter_map(|process| process.parent()).collect()
    }

    fn is_clean(&self) -> bool {
        self.parents_of_the_living().is_empty() && self.path("tmp").read_dir().unwrap().count() == 0
    }

    fn start(&self, solver: &str) -> Child {
        let mut command = self.bench_command(&format!("{USUAL} --solver {solver}"));
        command.stdout(Stdio::null()).stderr(Stdio::piped()).process_group(0).spawn().unwrap()
    }
}

#[test]
fn a_crash_and_a_compile_error_are_results() {
    let folder = Folder::new(&[("set/a.mzn", MODEL), ("set/b.mzn", "\nvar 1..n: x;")]);
    folder.mock("crashes", &format!("{STRAYS}; solution 'x = 4;'; echo oops >&2; kill -KILL $$"));
    folder.race("crashes").success().stdout(contains("crashes: crash: oops\n"));
    assert_eq!(
        folder.table("status objective fault"),
        ["satisfied|4|crash", "unknown||compile-error"]
    );
    let message = folder.record("set/b.mzn")["fault"]["message"].to_string();
    assert!(message.contains("b.mzn:2: type error: undefined identifier `n'"), "{message}");
    assert!(folder.is_clean());
}

#[test]
fn a_hang_and_a_long_compilation_are_ended() {
    let slow = "var bool: b; constraint forall (i, j, k in 1..9999) (i + j + k > 0 \\/ b);";
    let folder = Folder::new(&[("set/a.mzn", MODEL), ("set/b.mzn", slow)]);
    // Stopping MiniZinc takes away its own means of ending the solver.
    folder.mock("hangs", &format!("{STRAYS}; kill -STOP $PPID; exec sleep 600"));
    folder.bench("set --time-limit 2 --jobs 2 --out out --solver hangs").success();
    assert_eq!(folder.table("status fault"), ["unknown|overrun", "unknown|compile-timeout"]);
    assert!(folder.is_clean());
}

#[test]
fn what_comes_after_the_time_limit_does_not_count() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    let late =
        "trap \"solution 'x = 3;'; optimal; exit\" TERM; solution 'x = 4;'; sleep 600 & wait";
    folder.mock("late", late);
    folder.bench("set --time-limit 2 --out out --solver late").success();
    assert_eq!(folder.table("status objective fault check"), ["satisfied|4|overrun|right"]);
}

#[test]
fn the_memory_of_all_processes_of_a_run_is_limited() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    // Each `dd` fills a buffer of 60 MiB, and then waits for a reader.
    let hog = "dd if=/dev/zero bs=62914560 count=1 | sleep 600 & echo $! >> pids";
    folder.mock("hog", &format!("{STRAYS}\nfor i in 1 2 3; do {hog}; done; wait"));
    folder.bench(&format!("{USUAL} --solver hog --memory-limit 150")).success();
    let record = folder.record("hog");
    let fault =
        json!({ "kind": "out-of-memory", "message": "it passed the memory limit while solving" });
    assert_eq!(record["fault"], fault);
    assert!((151..400).contains(&record["peak_memory_mib"].as_u64().unwrap()), "{record}");
    assert!(folder.is_clean());
}

#[test]
fn after_any_signal_nothing_is_left_and_the_same_command_resumes() {
    for signal in [Signal::INT, Signal::TERM, Signal::KILL] {
        let folder =
            Folder::new(&[("set/a.mzn", MODEL), ("set/b.mzn", MODEL), ("set/c.mzn", MODEL)]);
        let blocks = format!("if [ $(wc -l < calls) = 2 ]; then {STRAYS}; exec sleep 600; fi");
        folder.mock("gate", &format!("{blocks}\n{SOLVES}"));
        let bench = folder.start("gate");
        wait_until(|| folder.pids().len() == 3);
        folder.race("gate").code(1).stderr(contains("another bench is writing out/results.jsonl"));

        kill_process_group(Pid::from_child(&bench), signal).unwrap();
        let ended = bench.wait_with_output().unwrap().assert();
        if signal == Signal::KILL {
            wait_until(|| folder.is_clean());
        } else {
            ended.code(130).stderr(contains("the same command resumes"));
            assert!(folder.is_clean());
        }
        let before = folder.read("out/results.jsonl");
        assert_eq!(before.lines().count(), 1);

        folder.race("gate").success().stderr(contains("3 runs: 1 stored, 2 to do"));
        assert!(folder.read("out/results.jsonl").starts_with(&before));
        assert_eq!((folder.records().len(), folder.calls()), (3, 4));
        assert_eq!(
            folder.table("instance objective"),
            ["set/a.mzn|3", "set/b.mzn|3", "set/c.mzn|3"]
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_worker_takes_its_solver_along_and_records_nothing() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    folder.mock("waits", "echo $PPID $$ > pids; exec sleep 600");
    let bench = folder.start("waits");
    wait_until(|| folder.pids().len() == 2);
    let worker = folder.parents_of_the_living()[0].as_u32().cast_signed();
    rustix::process::kill_process(Pid::from_raw(worker).unwrap(), Signal::KILL).unwrap();
    let ended = bench.wait_with_output().unwrap().assert();
    ended.code(1).stderr(contains("its worker ended without a result"));
    wait_until(|| folder.parents_of_the_living().is_empty());
    assert_eq!(folder.records().len(), 0);
}
