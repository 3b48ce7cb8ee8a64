//! Refusals name the file, the place and the cause. Other encodings are read as the clean file is.

use assert_cmd::Command;
use predicates::prelude::*;
use predicates::str::{contains, starts_with};

use crate::*;

#[test]
fn errors_have_a_place_and_a_cause() {
    let nested = format!("solve :: {} satisfy;", "[".repeat(100_000).replacen('[', "f(", 1));
    for (item, place, cause) in [
        ("constraint int_le(x 2);", "2:21", "expected"),
        ("constraint int_frob(x);", "2:", "int_frob"),
        ("constraint int_le(x, y);", "2:22", "`y`"),
        ("constraint int_le(x);", "2:", "int_le"),
        ("constraint int_le(x, true);", "2:", "int_le"),
        ("constraint int_lin_le([1, 2], [x], 3);", "2:", "length"),
        ("constraint int_le(x, 9223372036854775808);", "2:22", "64 bits"),
        ("constraint int_max(x, 9223372036854775807, x);", "2:", "too large"),
        ("var set of 0..9000000000000000000: s;", "2:", "`s` is over too large a universe"),
        ("var float: f; constraint float_lin_le([1e308], [f], 2.0);", "2:", "too large"),
        (&nested, "2:", "100"),
    ] {
        let run = solver("", format!("var 1..3: x;\n{item}\nsolve satisfy;")).assert();
        run.code(1).stdout("").stderr(starts_with(format!("<stdin>:{place}")).and(contains(cause)));
    }
    solver("", "var 1..3: x;").assert().code(1).stderr(contains("solve"));
}

#[test]
fn an_error_shows_its_line_and_the_nearest_name() {
    let run =
        solver("", "var 1..3: width;\r\n\tconstraint int_le(widht, 2);\r\nsolve satisfy;").assert();
    run.code(1).stderr(concat!(
        "<stdin>:2:20: error: unknown name `widht`; did you mean `width`?\n",
        " 2 |  constraint int_le(widht, 2);\n",
        "   |                    ^\n",
    ));
    let json = r#"{"constraints": [{"id": "int_lin_lq", "args": []}]}"#;
    solver("", json).assert().stderr(contains("did you mean `int_lin_eq`?"));
    solver("", "var 1..3: x; solve minimize y;").assert().stderr(contains("unknown name `y`\n"));
    Command::new(BINARY).arg("instal").assert().code(1).stderr(contains("subcommand `install`?"));
}

#[test]
fn a_long_line_is_shown_around_its_marker() {
    let model = format!("array [1..2001] of int: a = [{0}oops, {0}];", "1, ".repeat(1000));
    let output = solver("", model).output().unwrap();
    let text = String::from_utf8(output.stderr).unwrap();
    let [_, line, marker] = text.lines().collect::<Vec<_>>()[..] else { panic!("{text}") };
    assert!(line.len() < 140 && line[marker.len() - 1..].starts_with("oops"), "{text}");
}

#[test]
fn a_file_beyond_the_size_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 32).unwrap();
    Command::new(BINARY).arg(file.path()).assert().code(1).stderr(contains("limit of 4 GiB"));
}

#[test]
fn an_unreadable_file_is_named() {
    for path in ["no-such-file.fzn", "tests"] {
        Command::new(BINARY)
            .arg(path)
            .assert()
            .code(1)
            .stderr(starts_with(format!("{path}: error: cannot read it")));
    }
}

#[test]
fn a_minizinc_model_gets_the_command_that_solves_it() {
    let run = Command::new(BINARY).arg("bench-instances/queens.mzn").assert();
    run.code(1).stderr(contains("minizinc --solver vantage bench-instances/queens.mzn"));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let model = "% caf\u{e9}\nvar 1..3: x :: output_var;\nsolve maximize x;\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{model}").encode_utf16().flat_map(to_bytes).collect()
    };
    let variants: [Vec<u8>; 5] = [
        model.replace('\n', "\r\n").into(),
        format!("\u{feff}{model}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        model.chars().map(|character| character as u8).collect(),
    ];
    for bytes in variants {
        solver("", bytes).assert().success().stdout(format!("x = 3;\n{SEPARATOR}{COMPLETE}"));
    }
}
