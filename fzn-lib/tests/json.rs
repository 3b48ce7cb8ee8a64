//! The JSON format.

mod common;

use common::{JSON, TEXT, constraints, error, parse, printed, variables};
use fzn_lib::{Model, Value};

/// A model of one section, which starts on line 2.
fn with(section: &str) -> String {
    format!("{{\"solve\": {{\"method\": \"satisfy\"}},\n{section}}}")
}

#[test]
fn text_and_json_give_the_same_model() {
    let (text, json) = (parse(TEXT), parse(JSON));
    assert_eq!(variables(&json), variables(&text));
    assert_eq!(constraints(&json), constraints(&text));
    assert_eq!(json.goal(), text.goal());
    let strengths = |model: &Model| model.constraints().map(|c| c.strength()).collect::<Vec<_>>();
    assert_eq!(strengths(&json), strengths(&text));
    assert_eq!(json.solve_annotations()[0], text.solve_annotations()[0]);
    assert!(format!("{:?}", json.solve_annotations()[1]).contains(r#"String("a\"b"), Term(Set("#));

    let values = [
        Value::Int(1),
        Value::Int(3),
        Value::Bool(true),
        Value::Float(1.5),
        Value::Set(vec![2..=2]),
    ];
    for model in [text, json] {
        assert_eq!(model.check(&values), Ok(()));
        assert_eq!(
            printed(&model, &values),
            "x = 1;\nb = true;\ns = 2..2;\nalias = 1;\nyes = true;\nall = array1d(1..3, [1, 3, 7]);\n"
        );
    }
}

#[test]
fn domains() {
    let model = parse(with(
        r#""variables": {
        "a": {"type": "float", "domain": [[1, 2], [3.5, infinity]]},
        "b": {"type": "set of int", "domain": []},
        "c": {"type": "bool", "domain": [[false, true]]},
        "infinity": {"type": "int", "domain": [[-9223372036854775808, 0], 5]}}"#,
    ));
    assert_eq!(
        variables(&model),
        [
            "a: Float([1.0..=2.0, 3.5..=inf])",
            "b: Set([])",
            "c: Bool",
            "infinity: Int([-9223372036854775808..=0, 5..=5])"
        ]
    );
}

#[test]
fn boolean_domains_bind_aliases() {
    let model = parse(with(
        r#""variables": {
        "a": {"type": "bool"},
        "b": {"type": "bool", "domain": [[false, false]], "rhs": "a"},
        "c": {"type": "bool", "domain": []}}"#,
    ));
    assert_eq!(constraints(&model), ["bool_eq(a, false)", "bool_eq(false, true)"]);
}

#[test]
fn aliases_may_precede_their_targets() {
    let model = parse(with(
        r#""output": ["a", "k"], "variables": {
        "a": {"type": "int", "rhs": "z", "domain": [[2, 9]]},
        "z": {"type": "int", "rhs": "m"},
        "m": {"type": "int", "domain": [[0, 4]]},
        "k": {"type": "float", "rhs": 2}}"#,
    ));
    assert_eq!(variables(&model), ["m: Int([2..=4])"]);
    assert_eq!(printed(&model, &[Value::Int(3)]), "a = 3;\nk = 2.0;\n");
}

#[test]
fn locations() {
    let model = parse(JSON);
    assert_eq!(model.variables().next().unwrap().location().to_string(), "18:3");
    assert_eq!(model.constraints().nth(1).unwrap().location().to_string(), "9:10");
}

#[test]
fn errors() {
    for (section, expected) in [
        (r#""é": [1 2]"#, "2:9: expected `,` or `]`"),
        (r#""variables": []"#, "2:14: `variables` must be an object"),
        (r#""variables": {"x": {}}"#, "2:15: expected an object with `type`"),
        (r#""variables": {"x": {"type": "real"}}"#, "2:29: unknown type `real`"),
        (
            r#""variables": {"x": {"type": "int"}, "x": {"type": "int"}}"#,
            "2:37: `x` is declared twice",
        ),
        (r#""variables": {"x": {"type": "int", "rhs": "x"}}"#, "2:43: unknown name `x`"),
        (
            r#""variables": {"x": {"type": "int", "rhs": true}}"#,
            "2:15: `x` must be var int, not bool",
        ),
        (
            r#""variables": {"x": {"type": "int", "domain": [[1]]}}"#,
            "2:36: expected a range `[low, high]`",
        ),
        (
            r#""variables": {"x": {"type": "int", "domain": [[1, 2.5]]}}"#,
            "2:36: expected a domain without floats",
        ),
        (
            r#""arrays": {"a": {"a": [1, true]}}"#,
            "2:12: `a` must be array of var int, not array of bool and int",
        ),
        (r#""arrays": {"a": {"a": [[1]]}}"#, "2:18: an array cannot hold an array"),
        (
            r#""arrays": {"a": {"a": [9223372036854775808]}}"#,
            "2:24: the integer does not fit in 64 bits",
        ),
        (
            r#""arrays": {"a": {"a": [-99999999999999999999]}}"#,
            "2:24: the integer does not fit in 64 bits",
        ),
        (r#""arrays": {"a": {"a": [1e999]}}"#, "2:28: number out of range"),
        (r#""constraints": [{"id": "p", "args": []}]"#, "2:24: unknown constraint `p`"),
        (r#""constraints": [{"id": "int_le", "args": [1, "\u0078"]}]"#, "2:46: unknown name `x`"),
        (
            r#""constraints": [{"id": "int_le", "args": [1]}]"#,
            "2:24: `int_le` takes 2 arguments, not 1",
        ),
        (r#""constraints": [{"id": "int_le", "args": [1, null]}]"#, "2:34: expected a value"),
        (r#""output": ["x"]"#, "2:12: unknown name `x`"),
        (r#""solve": {}"#, "2:10: there is a second `solve`"),
    ] {
        assert_eq!(error(with(section)), expected);
    }
    assert_eq!(error("{}\n"), "1:3: the solve item is missing");
    assert_eq!(error("{} x"), "1:4: trailing characters");
    assert_eq!(
        error(r#"{"solve": {"method": "minimize"}}"#),
        "1:12: expected an object with `objective`"
    );
}

#[test]
fn a_truncated_file_is_refused() {
    assert_eq!(error("{\n\"variables\": {\n"), "2:15: unexpected end of the file");
    assert!((0..JSON.len()).all(|length| Model::parse(&JSON.as_bytes()[..length]).is_err()));
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| with(&format!("\"x\":{}{}", "[".repeat(depth), "]".repeat(depth)));
    parse(nested(99));
    assert_eq!(error(nested(100_000)), "2:104: brackets are nested deeper than the limit of 100");
}
