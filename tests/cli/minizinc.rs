//! Through the real `minizinc`, with the shipped configuration and library.

use assert_cmd::Command;
use tempfile::TempDir;

use crate::*;

/// MiniZinc on `model`, with the configuration pointed at the binary under test. Both lie in the folder.
pub fn command(flags: &str, model: &str) -> (Command, TempDir) {
    let folder = TempDir::new().unwrap();
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/minizinc/lib");
    let configuration = include_str!("../../minizinc/vantage.msc")
        .replace("\"../target/release/fzn-vantage\"", &format!("{BINARY:?}"))
        .replace("\"lib\"", &format!("{library:?}"));
    std::fs::write(folder.path().join("vantage.msc"), configuration).unwrap();
    std::fs::write(folder.path().join("model.mzn"), model).unwrap();
    let mut command = Command::new("minizinc");
    command
        .current_dir(&folder)
        .args(["--solver", "./vantage.msc", "model.mzn"])
        .args(flags.split_whitespace());
    (command, folder)
}

pub fn minizinc(flags: &str, model: &str) -> String {
    let (mut command, _folder) = command(flags, model);
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

const QUEENS: &str = include_str!("../../bench-instances/queens.mzn");

#[test]
fn the_configuration_has_the_crate_s_version() {
    let version = concat!("\"version\": \"", env!("CARGO_PKG_VERSION"), "\"");
    assert!(include_str!("../../minizinc/vantage.msc").contains(version));
}

#[test]
fn eight_queens_have_92_solutions_under_every_flag() {
    for flags in ["", "-f -p 2 -r 3", "--learning off", "--views off --no-check -t 100000"] {
        let output = minizinc(&format!("-a --non-unique -D n=8 {flags}"), QUEENS);
        assert_eq!(output.matches(SEPARATOR).count(), 92, "{flags}");
        assert!(output.ends_with(COMPLETE));
    }
}

#[test]
fn all_different_is_native_and_its_offsets_are_views() {
    let output = minizinc("-s -D n=8", QUEENS);
    assert_eq!(statistic::<u64>(&output, "variables"), 8);
    assert_eq!(statistic::<u64>(&output, "propagators"), 6);
}

#[test]
fn a_disjunction_is_half_reified() {
    let model =
        "var 0..9: x; var 0..9: y; constraint x + 3 <= y \\/ y + 4 <= x; solve minimize 2 * x + y;";
    assert!(minizinc("-c --output-fzn-to-stdout", model).contains("constraint int_lin_le_imp"));
    assert_eq!(minizinc("", model), format!("x = 0;\ny = 3;\n{SEPARATOR}{COMPLETE}"));
}

#[test]
fn a_model_may_mix_sets_and_globals() {
    let model = "include \"globals.mzn\";
        array [0..2] of var 0..9: start;
        var set of 0..2: early;
        constraint cumulative(array1d(start), [3, 2, 2], [2, 1, 1], 2);
        constraint forall (i in 0..2) (i in early <-> start[i] = 0);
        solve minimize 10 * max(start) + card(early);
        output [\"\\(start) \\(early)\\n\"];";
    assert_eq!(minizinc("", model), format!("[2, 0, 0] 1..2\n{SEPARATOR}{COMPLETE}"));
}

#[test]
fn statistics_survive_the_json_stream() {
    let output = minizinc("-s --json-stream -D n=3", QUEENS);
    assert!(output.contains("\"UNSATISFIABLE\"") && output.contains("\"failures\": "), "{output}");
}

#[test]
fn sets_with_disjoint_universes_are_equal_when_empty() {
    for left in ["s", "s union t", "array_union([s, t, s])"] {
        let model = format!(
            "var set of {{0}}: s; var set of {{1}}: t; var set of {{-1}}: r; constraint {left} = r; constraint t subset s;"
        );
        assert_eq!(
            minizinc("-a", &model),
            format!("s = {{}};\nt = {{}};\nr = {{}};\n{SEPARATOR}{COMPLETE}"),
            "{left}"
        );
    }
}
