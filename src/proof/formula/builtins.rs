//! FlatZinc's builtins on integers and Booleans.

use super::arguments::Arguments;
use super::statements::{Formula, Shape};
use super::sum::{Int, Literal, Sum, weighted};

/// The literals that enforce a constraint and its negation.
pub type Control = [Literal; 2];

fn negated([holds_if, fails_if]: Control) -> Control {
    [fails_if, holds_if]
}

impl Formula {
    /// Defines the constraint, or returns false if `name` is not a builtin that proofs support.
    #[rustfmt::skip]
    pub(super) fn builtin(&mut self, name: &str, a: &Arguments, control: Control) -> bool {
        let difference = || a.int(0) - a.int(1);
        let linear = || weighted(&a.numbers(0), a.ints(1)) - a.int(2);
        let not = |literals: Vec<Literal>| literals.into_iter().map(|literal| !literal);
        let pair = || vec![a.literal(0), a.literal(1)];
        match name {
            "int_eq" | "bool_eq" | "bool2int" => self.equation(control, difference()),
            "int_ne" | "bool_ne" | "bool_not" | "bool_xor" => self.equation(negated(control), difference()),
            "int_le" | "bool_le" => self.inequality(control, difference()),
            "int_lt" | "bool_lt" => self.inequality(control, difference() + 1),
            "int_ge" => self.inequality(control, -difference()),
            "int_gt" => self.inequality(control, -difference() + 1),
            "int_lin_eq" | "bool_lin_eq" => self.equation(control, linear()),
            "int_lin_ne" => self.equation(negated(control), linear()),
            "int_lin_le" | "bool_lin_le" => self.inequality(control, linear()),
            "int_plus" => self.zero(a.int(0) + a.int(1) - a.int(2)),
            "set_in" => {
                self.within_if(control[0], a.int(0), a.set(1));
                self.outside_if(control[1], a.int(0), a.set(1));
            }

            "bool_or" => self.disjunction(control, pair()),
            "bool_and" => self.disjunction(negated(control), not(pair())),
            "array_bool_or" => self.disjunction(control, a.literals(0)),
            "array_bool_and" => self.disjunction(negated(control), not(a.literals(0))),
            "bool_clause" => self.disjunction(control, not(a.literals(1)).chain(a.literals(0))),
            "array_bool_xor" => {
                let is_odd = a.literals(0).into_iter().fold(Literal::FALSE, |odd, next| !self.is_zero(Sum::from(odd) - next));
                self.disjunction(control, [is_odd]);
            }
            "vantage_assume" => self.clause([a.literal(0)]),

            "int_max" => self.maximum(a.int(2).into(), [a.int(0), a.int(1)].map(Sum::from)),
            "int_min" => self.minimum(a.int(2), vec![a.int(0), a.int(1)]),
            "array_int_maximum" => self.maximum(a.int(0).into(), a.ints(1).into_iter().map(Sum::from)),
            "array_int_minimum" => self.minimum(a.int(0), a.ints(1)),
            "int_abs" => self.absolute(a.int(0), a.int(1)),
            "int_times" => self.product(a.int(0), a.int(1), a.int(2)),
            "int_div" => self.division(a.int(0), a.int(1), Some(a.int(2)), None),
            "int_mod" => self.division(a.int(0), a.int(1), None, Some(a.int(2))),
            "int_pow" | "int_pow_fixed" => self.power(a.int(0), a.int(1), a.int(2)),

            "array_int_element" | "array_var_int_element" | "array_bool_element" | "array_var_bool_element" =>
                self.element(a.int(0), 1, a.ints(1), a.int(2)),
            _ => return false,
        }
        true
    }

    /// `sum = 0`
    fn equation(&mut self, [holds_if, fails_if]: Control, sum: Sum) {
        self.zero_if(holds_if, sum.clone());
        self.nonzero_if(fails_if, sum);
    }

    /// `sum ≤ 0`
    fn inequality(&mut self, [holds_if, fails_if]: Control, sum: Sum) {
        self.at_most_if(holds_if, sum.clone());
        self.at_most_if(fails_if, -sum + 1);
    }

    fn disjunction(
        &mut self,
        [holds_if, fails_if]: Control,
        literals: impl IntoIterator<Item = Literal>,
    ) {
        let literals = Vec::from_iter(literals);
        literals.iter().for_each(|&literal| self.imply(fails_if, !literal));
        self.clause(literals.into_iter().chain([!holds_if]));
    }

    /// The first entry has the index `base`.
    pub(super) fn element(&mut self, index: Int, base: i64, entries: Vec<Int>, result: Int) {
        self.group(|formula| {
            for (is_chosen, entry) in
                formula.choices(index, base, entries.len()).into_iter().zip(entries.iter().copied())
            {
                formula.zero_if(is_chosen, entry - result);
            }
            Shape::Element { index, base, entries, result }
        });
    }
}
