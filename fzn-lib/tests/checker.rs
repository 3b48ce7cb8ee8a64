//! The checker: domains, messages, and each definition on tuples that it accepts and rejects.

mod common;

use common::{holds, plain, satisfy};
use fzn_lib::Value;

/// Tries each tuple under both values of the control, with `_reif` and with `_imp`.
#[track_caller]
fn reified(predicate: &str, accepted: &str, rejected: &str) {
    let with =
        |tuples: &str, control| format!("{tuples},{control}").replace(';', &format!(",{control};"));
    let agreeing = [with(accepted, true), with(rejected, false)].join(";");
    let (reif, imp) = (format!("{predicate}_reif"), format!("{predicate}_imp"));
    plain(&reif, &agreeing, &[with(accepted, false), with(rejected, true)].join(";"));
    plain(&imp, &[agreeing, with(accepted, false)].join(";"), &with(rejected, true));
}

#[track_caller]
fn relation(predicate: &str, accepted: &str, rejected: &str) {
    plain(predicate, accepted, rejected);
    reified(predicate, accepted, rejected);
}

#[test]
fn integer_comparisons() {
    relation("int_eq", "1,1", "1,2; MIN,MAX");
    relation("int_ne", "1,2; 2,1", "1,1");
    relation("int_le", "1,1; MIN,MAX", "2,1");
    relation("int_lt", "1,2", "1,1; 2,1");
    relation("int_ge", "1,1; 2,1", "1,2");
    relation("int_gt", "2,1", "1,1; 1,2");
}

#[test]
fn linear_sums_never_wrap() {
    relation("int_lin_eq", "[2,-3],[4,1],5; [],[],0", "[2,-3],[4,1],4; [MAX,1,1],[2,1,1],0");
    relation("int_lin_ne", "[1],[1],2; [1],[1],0", "[1],[1],1");
    relation("int_lin_le", "[1],[1],1; [1],[1],2", "[1],[2],1; [],[],-1");
    // These pass 128 bits: the first comes back to 0, and the second would wrap to it.
    let there_and_back = "[MAX,MAX,MAX,-MAX,-MAX,-MAX],[MAX,MAX,MAX,MAX,MAX,MAX],0";
    relation("int_lin_eq", there_and_back, "[MIN,MIN,MIN,MIN],[MIN,MIN,MIN,MIN],0");
    relation("int_lin_le", "[MIN,MIN,MIN],[MAX,MAX,MAX],MIN", "[MAX,MAX,MAX],[MAX,MAX,MAX],MAX");
}

#[test]
fn integer_functions() {
    plain("int_abs", "-3,3; 3,3; -MAX,MAX", "-3,-3; MIN,MIN; MIN,MAX");
    plain("int_plus", "1,2,3; MIN,MAX,-1", "1,2,4; MAX,1,MIN");
    plain("int_times", "-2,3,-6", "2,3,5; MIN,-1,MIN; MIN,2,0");
    plain("int_div", "7,2,3; -7,2,-3; 7,-2,-3; -7,-2,3", "-7,2,-4; 1,0,0; 0,0,0; MIN,-1,MIN");
    plain("int_mod", "7,2,1; -7,2,-1; 7,-2,1; MIN,-1,0", "-7,2,1; 1,0,1; 0,0,0");
    plain("int_min", "1,2,1; 2,1,1", "1,2,2; 1,2,0");
    plain("int_max", "1,2,2; 2,1,2", "1,2,1; 1,2,3");
    plain("array_int_minimum", "1,[3,1,2]", "2,[3,1,2]; 0,[3,1,2]");
    plain("array_int_maximum", "3,[1,3,2]", "2,[1,3,2]; 4,[1,3,2]");
    plain("fzn_all_different_int", "[]; [1]; [3,1,2]", "[1,2,1]");
}

#[test]
fn powers() {
    for predicate in ["int_pow", "int_pow_fixed"] {
        plain(predicate, "2,3,8; -2,3,-8; 0,0,1; 0,MAX,0; -2,63,MIN", "0,0,0; 2,63,MIN; 2,64,0");
        plain(predicate, "1,MAX,1; -1,MAX,-1", "2,4294967297,2; MAX,MAX,MAX");
        plain(predicate, "1,-3,1; -1,-3,-1; -1,MIN,1; 2,-1,0; -2,-1,0", "0,-1,0; 0,-1,1; -1,-3,0");
    }
}

#[test]
fn booleans() {
    let (same, different) = ("true,true; false,false", "true,false; false,true");
    relation("bool_eq", same, different);
    for predicate in ["bool_ne", "bool_not", "bool_xor"] {
        relation(predicate, different, same);
    }
    relation("bool_le", "false,true; true,true; false,false", "true,false");
    relation("bool_lt", "false,true", "true,false; true,true; false,false");
    relation("array_bool_xor", "[true,false]; [true,true,true]", "[]; [true,true]");
    relation("bool_clause", "[false,true],[true]; [],[false]", "[],[]; [false],[true,true]");
    relation("bool_lin_eq", "[2,3],[true,false],2", "[2,3],[true,true],2; [2],[false],2");
    relation("bool_lin_le", "[2,3],[true,false],2; [2],[false],2", "[2,3],[true,true],4");
    plain("bool2int", "true,1; false,0", "true,0; true,2; false,1");
}

#[test]
fn connectives() {
    reified("bool_and", "true,true", "true,false; false,true; false,false");
    reified("bool_or", "true,true; true,false; false,true", "false,false");
    reified("array_bool_and", "[]; [true,true]", "[true,false]");
    reified("array_bool_or", "[false,true]", "[]; [false,false]");
    plain("bool_and", "true,false,false", "true,true,false");
    plain("bool_or", "false,false,false", "true,false,false");
    plain("bool_xor", "true,true,false; true,false,true", "true,false,false");
    plain("array_bool_and", "[],true; [false],false", "[],false");
    plain("array_bool_or", "[],false", "[],true; [true],false");
}

#[test]
fn elements() {
    for [of, a, b] in [
        ["bool", "true", "false"],
        ["int", "7", "8"],
        ["float", "0.5", "1.5"],
        ["set", "{}", "1..2"],
    ] {
        let accepted = format!("1,[{a},{b}],{a}; 2,[{a},{b}],{b}");
        let rejected =
            format!("1,[{a},{b}],{b}; 0,[{a}],{a}; 2,[{a}],{a}; MIN,[{a}],{a}; 1,[],{a}");
        plain(&format!("array_{of}_element"), &accepted, &rejected);
        plain(&format!("array_var_{of}_element"), &accepted, &rejected);
    }
}

#[test]
fn sets() {
    relation("set_in", "3,{1,3}; MAX,0..infinity", "2,{1,3}; 0,{}");
    relation("set_eq", "{1,2},1..2; {},1..0", "{1,3},1..3");
    relation("set_ne", "{1,3},1..3", "{1,2},1..2");
    relation("set_subset", "{},{}; {1,3},1..3", "1..3,{1,3}");
    relation("set_superset", "{},{}; 1..3,{1,3}", "{1,3},1..3");
    plain("set_card", "{},0; {1,2,4},3; 1..MAX,MAX", "{1},2; MIN..MAX,0");
    plain("set_union", "{1},{2},1..2; MIN..0,1..MAX,MIN..MAX", "{1},{3},1..3; {1},{2},{1}");
    plain("set_intersect", "1..3,2..5,2..3", "1..3,2..5,2..4; 1..3,2..5,{2}");
    plain("set_diff", "1..3,{2},{1,3}; {2},1..3,{}", "1..3,{2},1..3; {},{},{MAX}");
    plain("set_symdiff", "1..3,2..4,{1,4}", "1..3,2..4,{1}; 1..3,2..4,1..4");
}

#[test]
fn sets_are_ordered_as_their_lists_of_elements() {
    let subsets = (0..32).map(|bits| (0..5).filter(|i| bits >> i & 1 == 1).collect());
    let subsets: Vec<Vec<i32>> = subsets.collect();
    for left in &subsets {
        for right in &subsets {
            let pair = format!("{left:?},{right:?}").replace('[', "{").replace(']', "}");
            assert_eq!(holds("set_le", &pair), left <= right, "{pair}");
            assert_eq!(holds("set_lt_reif", &format!("{pair},false")), left >= right, "{pair}");
        }
    }
}

#[test]
fn float_comparisons() {
    relation("float_eq", "1.0,1.0", "1.0,1.00001; 1.0,infinity");
    relation("float_ne", "1.0,1.00001", "1.0,1.0");
    relation("float_le", "1.0,1.0; 1.0,infinity", "1.00001,1.0");
    relation("float_lt", "1.0,1.00001", "1.0,1.0; 2.0,1.0");
    relation("float_lin_eq", "[0.5,2.0],[2.0,1.0],3.0", "[0.5],[2.0],1.1");
    relation("float_lin_ne", "[0.5],[2.0],1.1", "[0.5],[2.0],1.0");
    relation("float_lin_le", "[0.5],[2.0],1.0", "[0.5],[2.0],0.9");
    relation("float_lin_lt", "[0.5],[2.0],1.1", "[0.5],[2.0],1.0");
    relation("float_in", "1.0,1.0,2.0; 2.0,1.0,2.0", "0.5,1.0,2.0; 2.5,1.0,2.0");
    relation("float_set_in", "2.0,{1.0,2.0}", "1.5,{1.0,2.0}; 1.0,{}");
    plain("float_dom", "3.5,[1.0,2.0,3.0,4.0]", "2.5,[1.0,2.0,3.0,4.0]; 0.0,[]");
}

#[test]
fn the_float_tolerance_favours_the_solution() {
    plain("float_eq", "0.0,0.0000009; 1e9,1000000900.0", "0.0,0.0000011; 1e9,1000001100.0");
    for predicate in ["float_eq_reif", "float_ne_reif", "float_le_reif"] {
        assert!(holds(predicate, "1.0000001,1.0,true") && holds(predicate, "1.0000001,1.0,false"));
    }
    assert!(holds("float_lt", "1.0,1.0000001") && holds("float_lt_reif", "1.0,1.0000001,false"));
}

#[test]
fn the_float_tolerance_does_not_grow_with_terms_that_cancel() {
    plain(
        "float_lin_le",
        "[1.0,-1.0],[10000000000001.0,1e13],1.0",
        "[1.0,-1.0],[10000000000002.0,1e13],1.0; [-0.9999999999999,1.0],[1e308,1e308],0.0",
    );
    plain("float_lin_eq", "[0.1,0.2,-0.3],[7e25,7e25,7e25],0.0", "[1.0,-1.0],[1e20,1e20],5.0");
    plain("float_plus", "1e20,0.3,1e20", "1e12,1000.0,1e12");
    plain("float_times", "0.1,3e20,3e19", "0.9999999999999,1e300,1e300");
    // Neither a swallowed term nor an overflow makes a comparison true.
    relation(
        "float_lin_lt",
        "[1.0,1.0,-1.0],[1e20,1.0,1e20],3.0",
        "[1.0,1.0,-1.0],[1e20,1.0,1e20],0.5",
    );
    for control in [true, false] {
        assert!(!holds("float_lin_le_reif", &format!("[9.0,-9.0],[1e308,1e308],0.0,{control}")));
    }
    let model = satisfy("var float: x; var float: y; constraint float_le(x, y);");
    let is_solution = |x: f64, y: f64| model.check(&[x, y].map(Value::Float)).is_ok();
    assert!(is_solution(1e12_f64.next_up(), 1e12) && !is_solution(1e12 + 1.0, 1e12));
}

#[test]
fn float_functions() {
    plain("float_plus", "0.1,0.2,0.3", "0.1,0.2,0.4");
    plain("float_times", "1.5,2.0,3.0", "1.5,2.0,3.5; 1e200,1e200,1e300");
    plain("float_div", "3.0,2.0,1.5", "1.0,0.0,1e300; 0.0,0.0,0.0");
    plain("float_pow", "4.0,0.5,2.0", "-4.0,0.5,2.0");
    plain("float_min", "1.0,2.0,1.0", "1.0,2.0,2.0");
    plain("float_max", "1.0,2.0,2.0", "1.0,2.0,1.0");
    plain("array_float_minimum", "1.0,[2.0,1.0]", "2.0,[2.0,1.0]");
    plain("array_float_maximum", "2.0,[2.0,1.0]", "1.0,[2.0,1.0]");
    plain("int2float", "2,2.0", "2,2.5");
    plain("float_ceil", "1.2,2; -1.2,-1", "1.2,1; 1e30,MAX");
    plain("float_floor", "1.8,1; -1.2,-2", "1.8,2");
    plain("float_round", "2.5,3; -2.5,-3; 2.4,2", "2.5,2");
    let samples = "abs -2 2; sqrt 9 3; exp 1 2.7182818; ln 2 0.6931472; log2 8 3; log10 100 2;
        sin 1 0.841471; cos 1 0.5403023; tan 1 1.5574077; asin 1 1.5707963; acos 0.5 1.0471976;
        atan 1 0.7853982; sinh 1 1.1752012; cosh 1 1.5430806; tanh 1 0.7615942;
        asinh 1 0.8813736; acosh 2 1.3169579; atanh 0.5 0.5493061";
    for sample in samples.split(';') {
        let [name, x, y] = sample.split_whitespace().collect::<Vec<_>>()[..] else { panic!() };
        plain(&format!("float_{name}"), &format!("{x},{y}"), &format!("{x},-{y}"));
    }
    plain("float_sqrt", "0,0", "-1,0");
    plain("float_ln", "1,0", "0,-1e300");
}

#[test]
fn violations_say_what_and_where() {
    let model = satisfy(
        "var {1,2,5}: x; var bool: b;\nvar float: f; var set of 1..3: s;
constraint bool_lin_eq([2], [b], x);\nconstraint set_in_reif(x, s, b);\nconstraint float_le(f, 1);",
    );
    let good =
        [Value::Int(2), Value::Bool(true), Value::Float(0.5), Value::Set(vec![3..=3, 2..=2])];
    assert_eq!(model.check(&good), Ok(()));
    assert_eq!(model.check(&good[..3]).unwrap_err().to_string(), "expected 4 values, found 3");
    for (index, value, expected) in [
        (0, Value::Int(3), "x = 3 is outside its domain 1..2 union 5..5 at 1:1"),
        (1, Value::Int(1), "b = 1 is outside its domain bool at 1:17"),
        (2, Value::Float(f64::NAN), "f = NaN is outside its domain float at 2:1"),
        (3, Value::Set(vec![3..=4]), "s = 3..4 is outside its domain set of 1..3 at 2:15"),
        (
            0,
            Value::Int(1),
            "bool_lin_eq([2], [b], x) at 3:1 does not hold: bool_lin_eq([2], [true], 1)",
        ),
        (
            3,
            Value::Set(vec![]),
            "set_in_reif(x, s, b) at 4:1 does not hold: set_in_reif(2, {}, true)",
        ),
        (2, Value::Float(1.5), "float_le(f, 1.0) at 5:1 does not hold: float_le(1.5, 1.0)"),
    ] {
        let mut values = good.clone();
        values[index] = value;
        assert_eq!(model.check(&values).unwrap_err().to_string(), expected);
    }
}
