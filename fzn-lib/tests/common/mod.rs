//! Helpers for all the tests.

#![allow(dead_code, reason = "each test file uses its own share")]

use fzn_lib::{Model, Value};

/// One model with most of the grammar in it.
pub const TEXT: &str = r#"% a comment
predicate fzn_all_different_int(array [int] of var int: x);
array [1..2] of int: weights = [2, -3];
var {1, 3, 4}: x :: output_var;
var int: y;
var bool: b :: var_is_introduced :: output_var;
var 0.5..2.5: f;
var set of 1..3: s :: output_var;
var 0..3: alias :: output_var = x;
var bool: yes :: output_var = true;
array [1..3] of var int: all :: output_array([1..3]) = [x, y, 7];
constraint int_lin_le_reif(weights, [x, y], 0, b) :: domain :: defines_var(b);
constraint set_in(y, -infinity..0 union {3} union 9..infinity);
constraint float_lin_eq([1, 2.5e0], [f, 1], 4);
constraint set_card(s, alias) :: mzn_path("a;\"b");
constraint array_bool_or_imp([b, false], yes);
constraint fzn_all_different_int(all);
solve :: seq_search([int_search(all, first_fail, indomain_min, complete)])
      :: note("a\"b", {1, 2}, 1.5) maximize alias;
"#;

/// The same model as [`TEXT`], with no keys in their usual order.
pub const JSON: &str = r#"{
"solve": {"objective": "alias", "method": "maximize", "ann": [
  {"args": [[{"id": "int_search", "args": ["all", "first_fail", "indomain_min", "complete"]}]],
   "id": "seq_search"},
  {"id": "note", "args": [{"string": "a\"b"}, {"set": [[1, 2]]}, 1.5]}]},
"output": ["x", "b", "s", "alias", "yes", "all"],
"constraints": [
  {"args": ["weights", ["x", "y"], 0, "b"], "ann": ["domain"], "id": "int_lin_le_reif"},
  {"id": "set_in", "args": ["y", {"set": [[-infinity, 0], [3, 3], [9, infinity]]}]},
  {"id": "float_lin_eq", "args": [[1, 2.5e0], ["f", 1], 4], "defines": "f"},
  {"id": "set_card", "args": ["s", "alias"], "ann": [{"id": "p", "args": [{"string": "]"}]}]},
  {"id": "array_bool_or_imp", "args": [["b", false], "yes"]},
  {"id": "fzn_all_different_int", "args": ["all"]}],
"arrays": {"weights": {"a": [2, -3]}, "all": {"a": ["x", "\u0079", 7]}},
"version": "1.0",
"variables": {
  "alias": {"rhs": "x", "domain": [[0, 3]], "type": "int"},
  "x": {"domain": [[1, 1], [3, 4]], "type": "int"},
  "y": {"type": "int"},
  "b": {"type": "bool", "introduced": true},
  "f": {"type": "float", "domain": [[0.5, 2.5]]},
  "s": {"type": "set of int", "domain": [[1, 3]]},
  "yes": {"type": "bool", "domain": [[true, true]]}}
}"#;

#[track_caller]
pub fn parse(source: impl AsRef<[u8]>) -> Model {
    match Model::parse(source.as_ref()) {
        Ok(model) => model,
        Err(error) => panic!("{}: {error}", error.location()),
    }
}

/// The model of these items and `solve satisfy`.
#[track_caller]
pub fn satisfy(items: &str) -> Model {
    parse(format!("{items}\nsolve satisfy;"))
}

/// The error as `line:column: cause`.
#[track_caller]
pub fn error(source: impl AsRef<[u8]>) -> String {
    let error = Model::parse(source.as_ref()).expect_err("the source should be refused");
    format!("{}: {error}", error.location())
}

pub fn variables(model: &Model) -> Vec<String> {
    let show = |x: fzn_lib::Variable<'_>| format!("{}: {:?}", x.name(), x.domain());
    model.variables().map(show).collect()
}

pub fn constraints(model: &Model) -> Vec<String> {
    model.constraints().map(|constraint| constraint.to_string()).collect()
}

pub fn printed(model: &Model, values: &[Value]) -> String {
    let mut out = Vec::new();
    model.write_solution(values, &mut out);
    String::from_utf8(out).expect("solutions are UTF-8")
}

/// Whether a constraint over constants holds. `MIN` and `MAX` are the extreme integers.
pub fn holds(predicate: &str, arguments: &str) -> bool {
    let arguments =
        arguments.replace("MIN", &i64::MIN.to_string()).replace("MAX", &i64::MAX.to_string());
    satisfy(&format!("constraint {predicate}({arguments});")).check(&[]).is_ok()
}

/// Tuples are separated by semicolons.
#[track_caller]
pub fn plain(predicate: &str, accepted: &str, rejected: &str) {
    for (tuples, expected) in [(accepted, true), (rejected, false)] {
        for tuple in tuples.split(';') {
            assert_eq!(holds(predicate, tuple), expected, "{predicate}({tuple})");
        }
    }
}
