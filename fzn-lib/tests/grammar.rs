//! The corners of the text format.

mod common;

use common::{constraints, parse, satisfy, variables};
use fzn_lib::{Annotation, Domain, Goal, Model, Reification, Strength, Term};

fn var(model: &Model, name: &str) -> Term {
    Term::Var(model.variables().find(|x| x.name() == name).unwrap().id())
}

/// The elements of an array literal of the given type.
fn literals(of: &str, elements: &str) -> Vec<Term> {
    let model = satisfy(&format!("constraint array_{of}_element(1, [{elements}], 0);"));
    model.constraints().next().unwrap().array(1).unwrap().to_vec()
}

fn call(name: &str, arguments: Vec<Annotation>) -> Annotation {
    Annotation::Call { name: name.into(), arguments }
}

#[test]
fn integers() {
    assert_eq!(
        literals(
            "int",
            "0, -7, +7, 010, 0x1F, -0xff, 0o17, 9223372036854775807, -9223372036854775808"
        ),
        [0, -7, 7, 10, 31, -255, 15, i64::MAX, i64::MIN].map(Term::Int)
    );
}

#[test]
fn floats() {
    assert_eq!(
        literals("float", "1.5, -1.5E-3, 1e-07, 1e+22, 2, infinity, -infinity"),
        [1.5, -1.5e-3, 1e-7, 1e22, 2.0, f64::INFINITY, f64::NEG_INFINITY].map(Term::Float)
    );
}

#[test]
fn sets_are_normalised() {
    for (written, ranges) in [
        ("{}", vec![]),
        ("1..0", vec![]),
        ("2..2", vec![2..=2]),
        ("-3..-1", vec![-3..=-1]),
        ("{5, 1, 3, 2, 1}", vec![1..=3, 5..=5]),
        ("2..infinity", vec![2..=i64::MAX]),
        ("1..9 union 2..3 union 10..10 union 20..15", vec![1..=10]),
        (
            "-infinity..0 union {3,5} union 9..infinity",
            vec![i64::MIN..=0, 3..=3, 5..=5, 9..=i64::MAX],
        ),
    ] {
        let model = satisfy(&format!("constraint set_in(1, {written});"));
        let Some(Term::Set(id)) = model.constraints().next().unwrap().scalar(1) else { panic!() };
        assert_eq!(model.set(id), ranges, "{written}");
    }
}

#[test]
fn float_sets() {
    let model = satisfy(
        "set of float: s = {2.0, 1.0};
         constraint float_set_in(1.0, s);
         constraint float_set_in(1.0, 1.0..0.0);
         constraint float_set_in(1.0, {});
         constraint float_set_in(1.0, -infinity..2.5);",
    );
    let sets = ["1.0..1.0 union 2.0..2.0", "{}", "{}", "-infinity..2.5"];
    assert_eq!(constraints(&model), sets.map(|set| format!("float_set_in(1.0, {set})")));
}

#[test]
fn domains() {
    let model = satisfy(
        "var bool: a; var int: _b; var 1..3: c; var {1,3}: d; var 1..0: e; var float: f;
         var 1e-07..1e+22: g; var {1.0,2.0}: h; var set of 1..0: i; var set of {1,3}: j;",
    );
    let domains: Vec<_> = model.variables().map(|x| x.domain()).collect();
    assert_eq!(
        domains,
        [
            Domain::Bool,
            Domain::Int(&[i64::MIN..=i64::MAX]),
            Domain::Int(&[1..=3]),
            Domain::Int(&[1..=1, 3..=3]),
            Domain::Int(&[]),
            Domain::Float(&[f64::NEG_INFINITY..=f64::INFINITY]),
            Domain::Float(&[1e-7..=1e22]),
            Domain::Float(&[1.0..=1.0, 2.0..=2.0]),
            Domain::Set(&[]),
            Domain::Set(&[1..=1, 3..=3]),
        ]
    );
    assert!(model.variables().map(|x| x.id().index()).eq(0..10));
}

#[test]
fn aliases_and_array_types_narrow_their_targets() {
    let model = satisfy(
        "var 0..9: x; var int: y; var 0.0..9.0: f; var set of 1..5: s;
         var {1,2,5,20}: a = x;
         var 2..7: b = a;
         var 5.0..20.0: g = f;
         var set of 4..9: t = s;
         var 1..3: two = 2;
         array [1..2] of var -1..4: pair = [y, two];
         constraint int_le(b, two);",
    );
    assert_eq!(
        variables(&model),
        ["x: Int([2..=2, 5..=5])", "y: Int([-1..=4])", "f: Float([5.0..=9.0])", "s: Set([4..=5])"]
    );
    assert_eq!(constraints(&model), ["int_le(x, 2)"]);
}

#[test]
fn a_constant_outside_its_domain_is_a_false_constraint() {
    for item in [
        "var 1..3: x = 4;",
        "var 1.0..3.0: x = 4;",
        "var set of 1..3: x = {4};",
        "array [1..2] of var 1..3: x = [1, 4];",
    ] {
        let model = satisfy(&format!("\n  {item}"));
        assert_eq!(constraints(&model), ["bool_eq(false, true)"], "{item}");
        assert_eq!(model.constraints().next().unwrap().location().to_string(), "2:3");
        assert!(model.check(&[]).is_err());
    }
}

#[test]
fn parameters_resolve_to_their_values() {
    let model = parse(
        "int: k = 3; bool: t = true; float: h = 2; set of int: s = 1..2;
         array [1..2] of int: a = [k, 4];
         array [1..0] of var int: e = [];
         var int: y;
         constraint set_in_reif(k, s, t);
         constraint int_lin_eq(a, [y, y], a[2]);
         constraint float_lin_le(a, a, h);
         constraint fzn_all_different_int(a);
         constraint fzn_all_different_int(e);
         solve minimize k;",
    );
    assert_eq!(
        constraints(&model),
        [
            "set_in_reif(3, 1..2, true)",
            "int_lin_eq([3, 4], [y, y], 4)",
            "float_lin_le([3.0, 4.0], [3.0, 4.0], 2.0)",
            "fzn_all_different_int([3, 4])",
            "fzn_all_different_int([])",
        ]
    );
    assert_eq!(model.goal(), Goal::Minimize(Term::Int(3)));
}

#[test]
fn uses_of_a_named_array_share_it() {
    let model = satisfy("array [1..1] of int: a = [1]; constraint int_lin_eq(a, a, 1);");
    let constraint = model.constraints().next().unwrap();
    assert!(std::ptr::eq(constraint.array(0).unwrap(), constraint.array(1).unwrap()));
}

#[test]
fn similar_names_stay_apart() {
    let names = [
        "X_INTRODUCED_7_",
        "X_INTRODUCED_07_",
        "X_INTRODUCED_7",
        "X_INTRODUCED_0_",
        "X_INTRODUCED__",
        "X_INTRODUCED_999999999_",
        "X_INTRODUCED_99999999999999999999999_",
        "variable",
        "trueish",
        "infinity_",
    ];
    let items = names.map(|name| format!("var int: {name}; constraint int_le({name}, 0);"));
    let expected = names.map(|name| format!("int_le({name}, 0)"));
    assert_eq!(constraints(&satisfy(&items.concat())), expected);
}

#[test]
fn controls_are_set_apart() {
    let model = satisfy(
        "var bool: a; var bool: r;
         constraint bool_xor(a, a);
         constraint bool_xor(a, a, r);
         constraint bool_and(a, a, r);
         constraint bool_and_reif(a, a, r);
         constraint bool_or_imp(a, a, r);
         constraint array_bool_and([a], true);
         constraint array_bool_xor([a]);
         constraint bool_not(a, r);
         constraint int_lin_le_imp([], [], 0, r);",
    );
    let r = var(&model, "r");
    let found: Vec<_> =
        model.constraints().map(|c| (c.predicate().name(), c.arity(), c.reification())).collect();
    assert_eq!(
        found,
        [
            ("bool_xor", 2, Reification::Plain),
            ("bool_xor", 2, Reification::Equivalent(r)),
            ("bool_and", 2, Reification::Equivalent(r)),
            ("bool_and", 2, Reification::Equivalent(r)),
            ("bool_or", 2, Reification::Implied(r)),
            ("array_bool_and", 1, Reification::Equivalent(Term::Bool(true))),
            ("array_bool_xor", 1, Reification::Plain),
            ("bool_not", 2, Reification::Plain),
            ("int_lin_le", 3, Reification::Implied(r)),
        ]
    );
    let linear = model.constraints().last().unwrap();
    assert_eq!((linear.scalar(0), linear.array(2), linear.scalar(3)), (None, None, None));
}

#[test]
fn strengths_are_found_among_other_annotations() {
    for (annotations, strength) in [
        ("", None),
        (":: domain", Some(Strength::Domain)),
        ("::domain_propagation::ctx_pos", Some(Strength::Domain)),
        (":: defines_var(nothing) :: bounds", Some(Strength::Bounds)),
        (":: bounds_propagation", Some(Strength::Bounds)),
        (":: value_propagation", Some(Strength::Value)),
        (r#":: f(domain, [g({1, -2}), 1e+3..2.5], "%;)\"\\") :: "name""#, None),
        (":: f(% )\n /* ) */ )", None),
    ] {
        let model = satisfy(&format!("constraint int_le(1, 2) {annotations};"));
        assert_eq!(model.constraints().next().unwrap().strength(), strength, "{annotations}");
    }
}

#[test]
fn solve_annotations_are_resolved() {
    let model = parse(
        r#"var int: x; int: k = 5; array [1..2] of var int: a = [x, 2];
           solve :: seq_search([int_search(a, input_order), f([x, k], a[1])]) :: restart_none
                 :: g("a\"b\n\t\\%;", 1.5, true, []) maximize x;"#,
    );
    let x = var(&model, "x");
    let with_x = |value| Annotation::Array([x, Term::Int(value)].map(Annotation::Term).into());
    let searches = vec![
        call("int_search", vec![with_x(2), call("input_order", vec![])]),
        call("f", vec![with_x(5), Annotation::Term(x)]),
    ];
    let literals = vec![
        Annotation::String("a\"b\n\t\\%;".into()),
        Annotation::Term(Term::Float(1.5)),
        Annotation::Term(Term::Bool(true)),
        Annotation::Array(vec![]),
    ];
    assert_eq!(
        model.solve_annotations(),
        [
            call("seq_search", vec![Annotation::Array(searches)]),
            call("restart_none", vec![]),
            call("g", literals)
        ]
    );
    assert_eq!(model.goal(), Goal::Maximize(x));
}

#[test]
fn layout_and_item_order_are_free() {
    let model = parse(
        "% header\npredicate p(array [int,int] of int: t, var set of {1,2}: s, var 1.0..2.0: f);
solve satisfy;/* é */var/**/1 .. 3:x;
\tconstraint % why
  int_lin_le ( [ 1 , ] , [x] , 2 ) ; % no line feed",
    );
    assert_eq!(constraints(&model), ["int_lin_le([1], [x], 2)"]);
    assert_eq!(model.variables().next().unwrap().location().to_string(), "3:22");
    assert_eq!(model.constraints().next().unwrap().location().to_string(), "4:2");
}

#[test]
fn a_model_may_be_empty() {
    let model = parse("solve satisfy;");
    assert_eq!((model.variables().len(), model.constraints().len()), (0, 0));
    assert_eq!(model.check(&[]), Ok(()));
}

#[test]
fn threads_can_share_a_model() {
    let model = std::sync::Arc::new(satisfy("var int: x;"));
    assert_eq!(std::thread::spawn(move || model.variables().len()).join().unwrap(), 1);
}
