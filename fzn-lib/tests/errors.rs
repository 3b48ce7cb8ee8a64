//! Faults in the text format, each with its location and cause.

mod common;

use common::{TEXT, error, parse};
use fzn_lib::Model;

/// Each item is put on line 2, after some declarations.
#[track_caller]
fn assert_errors(cases: &[(&str, &str)]) {
    for (item, expected) in cases {
        let source = format!(
            "var int: x; var bool: b; array [1..1] of int: a = [1];\n{item}\nsolve satisfy;"
        );
        assert_eq!(error(source), *expected, "{item}");
    }
}

#[test]
fn syntax() {
    assert_errors(&[
        ("var int y;", "2:9: expected `:`, found `y`"),
        ("var int: y", "3:1: expected `;`, found `solve`"),
        ("var real: y;", "2:5: expected a type, found `real`"),
        ("var 1..: y;", "2:8: expected a number, found `:`"),
        ("var int: é;", "2:10: expected a name, found `é`"),
        ("var set of 1.0..2.0: y;", "2:12: expected a set of integers"),
        ("var\u{a0}int: y;", "2:4: expected a type, found `\\u{a0}`"),
        ("var \u{200b}int: y;", "2:5: expected a type, found `\\u{200b}`"),
        ("hello;", "2:1: expected an item, found `hello`"),
        ("constraint int_le(x 1);", "2:21: expected `,` or `)`, found `1`"),
        ("constraint int_le(x,,1);", "2:21: expected a value, found `,`"),
        ("constraint int_le(x, 1) :: f([1));", "2:32: expected `]`, found `)`"),
        ("constraint int_le(x, 1) :: f(\"a);", "2:30: the string has no end"),
        ("/* open", "2:1: the comment has no end"),
        ("solve;", "2:6: expected `satisfy`, `minimize` or `maximize`, found `;`"),
    ]);
}

#[test]
fn numbers() {
    assert_errors(&[
        ("int: k = 9223372036854775808;", "2:10: the integer does not fit in 64 bits"),
        ("int: k = -9223372036854775809;", "2:10: the integer does not fit in 64 bits"),
        ("var 0..0x10000000000000000: y;", "2:8: the integer does not fit in 64 bits"),
        ("float: k = 1e999;", "2:12: the float is too large"),
    ]);
}

#[test]
fn names() {
    assert_errors(&[
        ("constraint int_le(x, y);", "2:22: unknown name `y`"),
        ("var int: y = y;", "2:14: unknown name `y`"),
        ("constraint int_le(x, a[2]);", "2:22: `a` has no element 2"),
        ("constraint p(x);", "2:12: unknown constraint `p`"),
        ("constraint int_plus_reif(x, x, x, b);", "2:12: unknown constraint `int_plus_reif`"),
        ("  var bool: x;", "2:3: `x` is declared twice"),
        (
            "int: X_INTRODUCED_1_ = 1; int: X_INTRODUCED_1_ = 1;",
            "2:27: `X_INTRODUCED_1_` is declared twice",
        ),
        ("var bool: true;", "2:1: `true` cannot be a name"),
    ]);
}

#[test]
fn arguments() {
    assert_errors(&[
        ("constraint int_le(x);", "2:1: `int_le` takes 2 arguments, not 1"),
        ("constraint int_le_reif(x, x);", "2:1: `int_le_reif` takes 3 arguments, not 2"),
        ("constraint bool_and(b, b);", "2:1: `bool_and` takes 3 arguments, not 2"),
        ("constraint int_le(x, b);", "2:1: argument 2 of `int_le` must be var int, not var bool"),
        (
            "constraint int_le(x, a);",
            "2:1: argument 2 of `int_le` must be var int, not array of int",
        ),
        ("constraint int_le(x, 1.0);", "2:1: argument 2 of `int_le` must be var int, not float"),
        (
            "constraint int_le_imp(x, x, 1);",
            "2:1: argument 3 of `int_le_imp` must be var bool, not int",
        ),
        (
            "constraint float_le(x, 1);",
            "2:1: argument 1 of `float_le` must be var float, not var int",
        ),
        (
            "constraint int_lin_le(a, a, x);",
            "2:1: argument 3 of `int_lin_le` must be int, not var int",
        ),
        (
            "constraint int_lin_le([x], a, 1);",
            "2:1: argument 1 of `int_lin_le` must be array of int, not array of var int",
        ),
        ("constraint int_lin_le(a, [a], 1);", "2:27: an array cannot hold an array"),
        (
            "constraint int_lin_le(a, [x, x], 1);",
            "2:1: `int_lin_le` needs arrays of equal length, not 1 and 2",
        ),
        (
            "constraint array_int_maximum(x, []);",
            "2:1: `array_int_maximum` needs an array that is not empty",
        ),
        (
            "constraint float_dom(1.0, [1.0]);",
            "2:1: `float_dom` needs an array of even length, not 1",
        ),
    ]);
}

#[test]
fn declarations() {
    assert_errors(&[
        ("int: k;", "2:1: `k` needs a value"),
        ("int: k = x;", "2:1: `k` must be int, not var int"),
        ("var bool: y = 1;", "2:1: `y` must be var bool, not int"),
        ("array [1..2] of var int: y;", "2:1: `y` needs a value"),
        ("array [1..2] of int: y = [1];", "2:1: `y` has length 1, but is declared with 2"),
        ("array [0..1] of int: y = [1, 2];", "2:8: an array must be indexed from 1"),
        (
            "array [1..1] of var int: y :: output_array([1..1, 1..2]) = [x];",
            "2:1: `output_array` does not match the length 1 of `y`",
        ),
        (
            "array [1..1] of var int: y :: output_array([]) = [x];",
            "2:1: `output_array` does not match the length 1 of `y`",
        ),
        ("var int: y :: output_array([1..1]);", "2:1: `y` has `output_array`, but is no array"),
    ]);
}

#[test]
fn solve_items() {
    assert_errors(&[
        ("solve satisfy;", "3:1: there is a second solve item"),
        ("solve minimize a;", "2:16: the objective must be a number, not array of int"),
        ("solve minimize 1..2;", "2:16: the objective must be a number, not set of int"),
    ]);
    assert_eq!(error("var int: x;\n\n"), "1:12: the solve item is missing");
    assert_eq!(error("% nothing"), "1:10: the solve item is missing");
}

#[test]
fn whole_files() {
    assert_eq!(error(""), "1:1: the file is empty");
    assert_eq!(error("\u{feff} \n"), "1:1: the file is empty");
    assert_eq!(error(b"\x7fELF\x02\x00\x00"), "1:6: the file is binary, not text");
    assert_eq!(error(b"\x1f\x8b\x08"), "1:1: the file is binary, not text");
    assert_eq!(
        error("var int: x;\nconstraint int_le(x"),
        "2:20: expected `,` or `)`, found the end of the file"
    );
    let complete = TEXT.trim_end().as_bytes();
    assert!((0..complete.len()).all(|length| Model::parse(&complete[..length]).is_err()));
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| format!("\n{}1{}", "f(".repeat(depth), ")".repeat(depth));
    for [before, after] in [["solve ::", " satisfy;"], ["var int: x ::", "; solve satisfy;"]] {
        parse(format!("{before}{}{after}", nested(100)));
        assert_eq!(
            error(format!("{before}{}{after}", nested(100_000))),
            "2:202: brackets are nested deeper than the limit of 100"
        );
    }
}

fn is_minizinc(source: &str) -> bool {
    Model::parse(source.as_bytes()).unwrap_err().is_minizinc()
}

#[test]
fn minizinc_is_recognised() {
    for source in [
        "include \"globals.mzn\";",
        "int: n;",
        "int: n = 3; var 1..n: x;",
        "enum Colour = {red, green};",
        "var 1..3: x; constraint x > 1; solve satisfy;",
        "var 1..3: x; constraint x != 1; solve satisfy;",
        "var 1..3: x; solve maximize 2 * x;",
        "var 1..3: x; solve satisfy; output [show(x)];",
        "array [1..3] of var bool: q; constraint forall(q); solve satisfy;",
        "predicate p(var int: x) = true;",
    ] {
        assert!(is_minizinc(source), "{source}");
    }
}

#[test]
fn broken_flatzinc_is_not_taken_for_minizinc() {
    for source in [
        "var 1..3: x; constraint p(x, -1, 1..infinity); solve satisfy;",
        "constraint int_le(1, 2)\nvar int: y = 3; solve satisfy;",
        "constraint int_le(1, y) :: f(\"x < y\"); % include \"a\";",
        "Some words in a file, if that.",
    ] {
        assert!(!is_minizinc(source), "{source}");
    }
    assert!(!is_minizinc(&format!("var int x;\n{TEXT}")));
}
