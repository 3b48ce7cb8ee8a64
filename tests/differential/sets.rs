//! The constraints on set variables.
//!
//! The standard library leaves the set builtins to the solver. For those, the oracle is the solver
//! itself, at the root and without learning.

use crate::form::Form;
use crate::forms::{compare, form, global, indices};
use crate::model::{Model, Range};

#[test]
fn overlaps() {
    global("all_disjoint", |m| vec![m.any_subsets(0..=4, -1..=1)]);
    form("disjoint", "disjoint", "all_disjoint", |m| vec![m.subset(-1..=2), m.subset(0..=3)]);
    global("partition_set", |m| {
        let universe = if m.rarely(2) { m.set(-1..=2) } else { "-1..1".into() };
        vec![m.any_subsets(0..=4, -1..=1), universe]
    });
    global("at_most1", |m| vec![m.any_subsets(0..=4, -1..=1)]);
    form("all_different set", "all_different", "all_different_set", |m| {
        vec![m.any_subsets(1..=4, 0..=1)]
    });
}

#[test]
fn channels() {
    type Draw = fn(&mut Model, i64, i64, Range) -> String;
    for (name, draw) in [("int_set_channel", Model::ints as Draw), ("inverse_set", Model::subsets)]
    {
        global(name, |m| {
            let (x_base, y_base, x_length, y_length) =
                (m.base(), m.base(), m.length(0..=3), m.length(0..=3) * 2 / 3);
            let (x_range, y_range) = (indices(m, y_base, y_length), indices(m, x_base, x_length));
            vec![draw(m, x_base, x_length, x_range), m.subsets(y_base, y_length, y_range)]
        });
    }
    // The standard wrappers refuse a universe beyond the indices, so these call the `fzn_` forms.
    form("fzn_link_set_to_booleans", "link_set_to_booleans", "link_set_to_booleans", |m| {
        let (base, length) = (m.base(), m.length(0..=4));
        let universe = indices(m, base, length);
        vec![m.subset(universe), m.array(base, length, Model::bool)]
    });
    for name in ["range", "roots"] {
        form(&format!("fzn_{name}"), name, name, |m| {
            let (base, length) = (m.base(), m.length(0..=4));
            let universe = indices(m, base, length);
            let (chosen, values) = (m.subset(universe), m.subset(-1..=2));
            vec![m.ints(base, length, -1..=1), chosen, values]
        });
    }
}

#[test]
fn same_values() {
    let same = Form::new("vantage_same", "vantage").reaching("vantage_same").by_definition();
    same.call(|m| vec![m.any_ints(0..=3, -1..=1), m.any_ints(0..=4, -1..=2)]);
}

#[test]
fn order() {
    for name in ["lex_less", "lex_lesseq"] {
        form(&format!("{name} set"), name, &format!("{name}_set"), |m| {
            vec![m.any_subsets(1..=3, 0..=1), m.any_subsets(1..=3, -1..=1)]
        });
    }
    form("value_precede set", "value_precede", "value_precede_set", |m| {
        vec![m.constant(-1..=1), m.constant(0..=2), m.any_subsets(1..=4, -1..=1)]
    });
    form("value_precede_chain set", "value_precede_chain", "value_precede_set", |m| {
        let (base, length) = (m.base(), m.length(1..=4));
        vec![m.constants(base, length, -1..=2), m.any_subsets(1..=4, -1..=1)]
    });
    let sequence = Form::new("seq_precede_chain set", "seq_precede_chain").by_definition();
    sequence.call(|m| vec![m.any_subsets(1..=4, 0..=3)]);
}

#[test]
fn functions() {
    global("sum_set", |m| {
        let (base, length, spare) = (m.base(), m.length(0..=5), i64::from(m.rarely(4)));
        let values = m.constants(base, length, -1..=3);
        let weights = m.constants(base - spare, length + spare, -2..=3);
        vec![values, weights, m.subset(-1..=2), m.quantity(-2..=4)]
    });
    for name in ["min", "max"] {
        compare(&format!("{name} of a set"), "", &format!("vantage_set_{name}"), |m| {
            let relation = m.pick(&["=", "!=", "<="]);
            format!("{name}({}) {relation} {}", m.subset(-2..=2), m.int(-2..=3))
        });
    }
    compare("array_union", "", "vantage_set_union", |m| {
        format!("{} = array_union({})", m.subset(0..=2), m.any_subsets(0..=4, -1..=1))
    });
    // MiniZinc 2.6.4 cannot negate its function `array_intersect`, so this calls the `fzn_` form.
    form("fzn_array_set_intersect", "", "set_intersect", |m| {
        vec![m.any_subsets(1..=4, -1..=1), m.subset(0..=2)]
    });
}

#[test]
fn elements() {
    for (native, is_fixed) in [("array_set_element", true), ("array_var_set_element", false)] {
        compare(native, "", native, |m| {
            let (base, length) = (m.base(), m.length(1..=4));
            let range = indices(m, base, length);
            let (mut index, result) = (m.int(range), m.subset(-1..=1));
            // MiniZinc 2.6.4 can crash on a constant index that is out of range.
            if let Ok(constant) = index.parse::<i64>() {
                index = constant.clamp(base, base + length - 1).to_string();
            }
            let sets =
                m.array(base, length, |m| if is_fixed { m.set(-1..=2) } else { m.subset(0..=1) });
            format!("{sets}[{index}] = {result}")
        });
    }
}

#[test]
fn relations() {
    for (name, operator) in [
        ("eq", "="),
        ("ne", "!="),
        ("subset", "subset"),
        ("superset", "superset"),
        ("le", "<="),
        ("lt", "<"),
        ("in", "in"),
    ] {
        // The library renames `set_eq`, and MiniZinc then reifies it both ways.
        let native = if name == "eq" { "set_eq_reif".into() } else { format!("set_{name}_imp") };
        compare(&format!("set_{name}"), "", &native, |m| {
            let left = if name == "in" { m.int(-2..=2) } else { m.subset(-1..=1) };
            format!("{left} {operator} {}", m.subset(-1..=2))
        });
    }
}
