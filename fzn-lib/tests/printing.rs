//! Solutions and constraints as text.

mod common;

use common::{constraints, printed, satisfy};
use fzn_lib::Value;

#[test]
fn values() {
    for (of, value, expected) in [
        ("bool", Value::Bool(false), "false"),
        ("int", Value::Int(i64::MIN), "-9223372036854775808"),
        ("float", Value::Float(2.0), "2.0"),
        ("float", Value::Float(0.1 + 0.2), "0.30000000000000004"),
        ("float", Value::Float(-1e-7), "-1e-7"),
        ("set of int", Value::Set(vec![]), "{}"),
        ("set of int", Value::Set(vec![2..=2]), "2..2"),
        ("set of int", Value::Set(vec![3..=3, 1..=2]), "1..3"),
        ("set of int", Value::Set(vec![-1..=0, 3..=3]), "{-1,0,3}"),
        ("set of int", Value::Set(vec![0..=0, 2..=1_000_000]), "0..0 union 2..1000000"),
    ] {
        let model = satisfy(&format!("var {of}: x :: output_var;"));
        assert_eq!(printed(&model, &[value]), format!("x = {expected};\n"));
    }
}

#[test]
fn arrays_keep_their_index_sets() {
    let model = satisfy(
        "var int: hidden; var int: x;
         array [1..4] of var int: a :: output_array([0..1, -3..-2]) = [x, 2, x, 4];
         array [1..0] of var int: e :: output_array([1..0]) = [];
         array [1..0] of var int: f :: output_array([1..2, 5..3]) = [];
         array [1..2] of var set of int: s :: output_array([1..2]) = [{}, {1, 3}];",
    );
    assert_eq!(
        printed(&model, &[Value::Int(0), Value::Int(9)]),
        "a = array2d(0..1, -3..-2, [9, 2, 9, 4]);\n\
         e = array1d(1..0, []);\n\
         f = array2d(1..2, 5..3, []);\n\
         s = array1d(1..2, [{}, {1,3}]);\n"
    );
    assert!(model.output_variables().map(|id| id.index()).eq([1, 1]));
}

#[test]
fn aliases_and_constants_are_printed() {
    let model = satisfy(
        "var int: x :: output_var; var int: y :: output_var = x; var float: z :: output_var = 3;",
    );
    assert_eq!(printed(&model, &[Value::Int(1)]), "x = 1;\ny = 1;\nz = 3.0;\n");
}

#[test]
fn long_arrays_in_constraints_are_cut_short() {
    let model = satisfy(&format!("constraint fzn_all_different_int([{}]);", "0,".repeat(100)));
    let expected = format!("fzn_all_different_int([{}... 88 more])", "0, ".repeat(12));
    assert_eq!(constraints(&model), [expected]);
}
