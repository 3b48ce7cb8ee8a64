//! Which instances are found, and how solvers are called.

use super::*;

#[test]
fn instances_are_found_as_the_challenge_lays_them_out() {
    let folder = Folder::new(&[
        ("set/a/model.mzn", "include \"part.mzn\"; % include \"other.mzn\";\nsolve maximize x;"),
        ("set/a/part.mzn", "int: n; var 1..n: x;"),
        ("set/a/model.mzc.mzn", ""),
        ("set/a/metadata.json", "{}"),
        ("set/a/2.dzn", "n = 2;"),
        ("set/a/data/4.json", "{\"n\": 4}"),
        ("set/b/alone.mzn", MODEL),
        ("set/b/-other.mzn", "var 1..3: x; constraint x > 3; solve minimize x;"),
        ("set/.hidden/a.mzn", MODEL),
        ("set/stray.dzn", ""),
        ("flat.fzn", "var 1..3: x :: output_var; solve satisfy;"),
    ]);
    folder.bench(&format!("{USUAL} ./set/ flat.fzn --solver vantage --jobs 2")).success();
    let expected = [
        "flat.fzn|satisfy|satisfied||right",
        "set/a/model.mzn:2.dzn|maximize|optimal|2|right",
        "set/a/model.mzn:data/4.json|maximize|optimal|4|right",
        "set/b/-other.mzn||unsatisfiable||",
        "set/b/alone.mzn|minimize|optimal|3|right",
    ];
    assert_eq!(folder.table("instance goal status objective check"), expected);

    folder.write("set/a/part.mzn", "int: n; var 0..n: x;");
    folder.race("vantage").code(1).stderr(contains("\"set/a/model.mzn:2.dzn\" had another text"));
}

#[test]
fn a_solver_takes_part_twice_with_its_own_flags() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    folder.mock("good", SOLVES);
    let solvers = "--solver solvers/good.msc --solver 'free=good -f --fzn-flag \"two words\"'";
    folder.bench(&format!("{USUAL} {solvers}")).success();
    let calls = folder.read("calls");
    let has = |word| calls.lines().map(|call| call.contains(word)).collect::<Vec<_>>();
    assert_eq!(
        [has(" -f "), has(" two words "), has(" -i ")],
        [[false, true], [false, true], [true; 2]]
    );
    let free = json!({
        "label": "free", "name": "good", "flags": ["-f", "--fzn-flag", "two words"],
        "id": "test.good", "version": "1",
    });
    assert_eq!(folder.record("free")["solver"], free);
    assert_eq!(folder.record("solvers/good.msc")["objective"], 3);
}

#[test]
fn the_slurm_job_s_tasks_run_the_shards() {
    let folder = Folder::new(&[("set/a.mzn", MODEL), ("set/b.mzn", MODEL), ("set/c.mzn", MODEL)]);
    folder.mock("good", SOLVES);
    let label = "it's $(touch injected)";
    let mut command = folder.bench_command(&format!("{USUAL} --slurm 2 --memory-limit 1000"));
    command.arg(format!("--solver=\"{label}\"=good -p 3"));
    command
        .assert()
        .success()
        .stdout(contains("sbatch out/slurm.sh"))
        .stdout(contains(" 12 minutes"));
    let script = folder.read("out/slurm.sh");
    for request in
        ["--array=1-2", "--cpus-per-task=3", "--mem=1506M", "--time=12", "--open-mode=append"]
    {
        assert!(script.contains(&format!("\n#SBATCH {request}\n")), "{script}");
    }
    assert_eq!(folder.calls(), 0);

    for task in ["1", "2"] {
        let mut shell = folder.command("sh");
        shell.current_dir("/").env("SLURM_ARRAY_TASK_ID", task).arg(folder.path("out/slurm.sh"));
        shell.assert().success();
    }
    assert_eq!(folder.table("solver objective"), vec![format!("{label}|3"); 3]);
    let second = folder.records_in("out/results-2-of-2.jsonl");
    assert_eq!((second.len(), &second[0]["instance"]), (1, &json!("set/b.mzn")));
    assert_eq!(second[0]["limits"], json!({ "time_ms": 100_000, "memory_mib": 1000 }));
    assert!(!folder.path("injected").exists());
}

#[test]
fn the_slurm_job_asks_for_the_threads_however_they_are_spelled() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    for (flags, cores) in [
        ("", 1),
        ("-p4", 4),
        ("--parallel 5", 5),
        ("-p 2 -f -p16", 16),
        ("--fzn-flags \"-f -p 6\"", 6),
        ("--fzn-flag -p --fzn-flag 7", 7),
    ] {
        folder.bench(&format!("{USUAL} --slurm 1 --solver 'vantage {flags}'")).success();
        let script = folder.read("out/slurm.sh");
        assert!(script.contains(&format!("--cpus-per-task={cores}\n")), "{flags}: {script}");
    }
}

#[test]
fn more_shards_than_slurm_takes_by_default_get_a_warning() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    (0..1001).for_each(|number| folder.write(&format!("set/{number}.dzn"), ""));
    let with_shards = |count| folder.bench(&format!("{USUAL} --solver vantage --slurm {count}"));
    with_shards(1000).success().stderr("");
    with_shards(1001).success().stderr(contains("MaxArraySize"));
}
