//! Scores, the summary, the CSV file and the page.

use super::*;

fn page_data(folder: &Folder) -> Value {
    let page = folder.read("out/report.html");
    let data = page.split_once("id=\"data\">").unwrap().1.split_once("</script>").unwrap().0;
    assert!(!data.contains('<'));
    serde_json::from_str(data).unwrap()
}

/// The fixture is never edited: every later release must read it, and score it the same.
#[test]
fn results_of_version_1_open_and_score_as_in_the_challenge() {
    let folder = Folder::new(&[("out/results.jsonl", VERSION_1)]);
    let summary = "8 instances, with 10 s and 512 MiB
solver   score  incomplete  runs  finished  answered  faults  wrong  unchecked
quick     3.25        3.50     8         3         5       3      1          0
slow      2.75        2.50     7         4         5       2      1          1
Some runs are missing: solvers score only where both have run.
";
    // It needs no MiniZinc.
    let mut command = folder.bench_command("--report-only --out out");
    command.env("PATH", "").assert().code(3).stdout(contains(summary));
    let expected = [
        "set/a.mzn|quick|3||0.75|0.5",
        "set/a.mzn|slow|3||0.25|0.5",
        "set/b.mzn:1.dzn|quick|9223372036854775807||1.0|1.0",
        "set/b.mzn:1.dzn|slow|9223372036854775806|overrun|0.0|0.0",
        "set/c.fzn|quick|-0.30000000000000004|crash|0.0|0.5",
        "set/c.fzn|slow|-0.30000000000000004||1.0|0.5",
        "set/d.mzn|quick||compile-error|0.0|0.0",
        "set/d.mzn|slow||compile-timeout|0.0|0.0",
        "set/e.mzn|quick|||1.0|1.0",
        "set/e.mzn|slow|||0.0|0.0",
        "set/f.mzn|quick|||0.5|0.5",
        "set/f.mzn|slow|||0.5|0.5",
        "set/g.mzn|quick||out-of-memory|0.0|0.0",
        "set/h.mzn|quick|||0.0|0.0",
        "set/h.mzn|slow|||1.0|1.0",
    ];
    assert_eq!(folder.table("instance solver objective fault score incomplete_score"), expected);
    let data = page_data(&folder);
    assert_eq!(data["runs"][0]["trace"], json!([[0.2, "9"], [0.5, "3"]]));
    assert_eq!(data["solvers"][0]["complete"], 3.25);
    assert_eq!(folder.read("out/results.jsonl"), VERSION_1);
}

#[test]
fn odd_names_stay_text() {
    let instance = "=1+1/<script>alert(\"a\")<!--, 'b'\n{data}\u{1b}[0m.mzn";
    let label = "@</script><b>,\"";
    let folder = Folder::new(&[(instance, MODEL)]);
    folder.mock("good", SOLVES);
    let mut command = folder.bench_command("=1+1 --time-limit 100 --out out");
    command.args(["--solver", &format!("'{label}'=good")]);
    command.assert().success().stderr(contains(r"'b'\n{data}\u{1b}[0m.mzn"));

    assert_eq!(folder.record(instance)["solver"]["label"], label);
    assert_eq!(folder.table("instance solver objective"), [format!("'{instance}|'{label}|3")]);
    let run = &page_data(&folder)["runs"][0];
    assert_eq!((&run["instance"], &run["solver"]), (&json!(instance), &json!(label)));
    let page = folder.read("out/report.html");
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    for way_out in ["innerHTML", " src=", "href", "url(", "@import"] {
        assert!(!page.contains(way_out), "{way_out}");
    }
}

#[test]
fn the_page_sorts_and_filters_in_chromium() {
    let folder = Folder::new(&[("out/results.jsonl", VERSION_1)]);
    folder.bench_command("--report-only --out out").assert().code(3);
    let mut node = assert_cmd::Command::new("node");
    node.arg(format!("{}/report_page.js", crate::CLIENTS)).arg(folder.path("out/report.html"));
    node.assert().success();
}
