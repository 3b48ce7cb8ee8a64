//! The stored results: resuming, merging and refusing.

use super::*;

fn three_models() -> Folder {
    let folder = Folder::new(&[("set/a.mzn", MODEL), ("set/b.mzn", MODEL), ("set/c.mzn", MODEL)]);
    folder.mock("good", SOLVES);
    folder
}

#[test]
fn a_torn_last_line_is_run_again_and_a_whole_one_is_kept() {
    let folder = three_models();
    folder.race("good").success();
    let whole = folder.read("out/results.jsonl");
    folder.write("out/results.jsonl", whole.trim_end());
    folder.race("good").success();
    assert_eq!((folder.read("out/results.jsonl"), folder.calls()), (whole.clone(), 3));

    folder.write("out/results.jsonl", &whole[..whole.len() - 30]);
    folder.race("good").success().stderr(contains("2 stored, 1 to do"));
    assert!(folder.read("out/results.jsonl").lines().take(2).eq(whole.lines().take(2)));
    assert_eq!((folder.records().len(), folder.calls()), (3, 4));
}

#[test]
fn a_file_that_is_not_understood_is_refused_and_kept() {
    let folder = three_models();
    let cases = [
        (
            "{\"version\":2,\"shape\":[]}\n{\"vers",
            "results.jsonl:1: this result has format version 2",
        ),
        ("\nmy notes", "results.jsonl:2: this is not a result of bench"),
        (
            "{\"version\":1,\"inst\n{\"version\":1,",
            "results.jsonl:1: this is not a result of bench",
        ),
    ];
    for (text, message) in cases {
        folder.write("out/results.jsonl", text);
        folder.race("good").code(1).stderr(contains(message));
        folder.bench("--report-only --out out").code(1).stderr(contains(message));
        assert_eq!((folder.read("out/results.jsonl").as_str(), folder.calls()), (text, 0));
    }
}

#[test]
fn results_under_other_conditions_are_not_mixed() {
    let folder = Folder::new(&[("set/a.mzn", MODEL)]);
    folder.mock("good", SOLVES);
    folder.race("good").success();
    let stored = folder.read("out/results.jsonl");
    let cases = [
        ("--time-limit 99 --solver good", "have 100 s and no memory limit, not 99 s"),
        ("--time-limit 100 --memory-limit 500 --solver good", "not 100 s and 500 MiB"),
        ("--time-limit 100 --solver 'good=good -f'", "\"good\" is good (test.good 1), not good -f"),
    ];
    for (flags, message) in cases {
        folder.bench(&format!("set --out out {flags}")).code(1).stderr(contains(message));
    }
    folder.write("out/z.jsonl", &stored.replace("100000", "5000"));
    folder.bench("--report-only --out out").code(1).stderr(contains("z.jsonl:1: other results"));
    folder.write("out/z.jsonl", "");
    assert_eq!((folder.read("out/results.jsonl"), folder.calls()), (stored, 1));

    folder.race("good again=good").success();
    assert_eq!((folder.table("solver"), folder.calls()), (vec!["again".into(), "good".into()], 2));
}

#[test]
fn shards_merge_in_one_folder_and_by_copying() {
    let folder = three_models();
    let start = |flags: &str| {
        let mut command =
            folder.bench_command(&format!("set --time-limit 100 --solver good {flags}"));
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    };
    let shards = ["--shard 1/3 --out out", "--shard 2/3 --out out", "--shard 3/3 --out elsewhere"];
    for shard in shards.map(start) {
        shard.wait_with_output().unwrap().assert().success();
    }
    assert_eq!(folder.table("instance"), ["set/a.mzn", "set/b.mzn"]);

    let third = folder.read("elsewhere/results-3-of-3.jsonl");
    folder.write("out/copied.jsonl", &third);
    folder.write("out/repeated.jsonl", &third.replace("\"objective\":3", "\"objective\":4"));
    folder.bench("--report-only --out out").success().stdout(contains("are left out: 1."));
    assert_eq!(folder.table("instance objective"), ["set/a.mzn|3", "set/b.mzn|3", "set/c.mzn|3"]);
    folder.race("good").success().stderr(contains("3 stored, 0 to do"));
    folder.bench(&format!("{USUAL} --solver good --shard 4/4")).success().stderr(contains("empty"));
    assert_eq!(folder.calls(), 3);
}

#[test]
fn a_run_of_version_1_resumes() {
    let folder = Folder::new(&[("set/a.mzn", MODEL), ("out/results.jsonl", VERSION_1)]);
    folder.mock("quick", SOLVES);
    let arguments = "set --time-limit 10 --memory-limit 512 --solver quick --out out";
    folder.bench(arguments).code(3).stderr(contains("1 stored, 0 to do"));
    assert_eq!(folder.read("out/results.jsonl"), VERSION_1);
}
