//! Linear constraints in a normal form, computed exactly.

use ethnum::I256;
use smallvec::SmallVec;

use crate::engine::{Atom, Domains, Key, Variable};
use crate::problem::Comparison;
use crate::propagators::greatest_common_divisor;
use crate::views::{AnyVar, AnyView, Number, View};

/// How the terms of a [`Sum`] relate to its constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
    NotEqual,
}

/// `factor · var`. Presolve keeps the scales of views so small that the factors of a sum fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Addend {
    pub factor: i128,
    pub var: AnyVar,
}

/// `Σ terms` in `relation` to `constant`.
///
/// The variables are open and distinct, with the Booleans first. The factors are positive and have
/// no common divisor.
#[derive(Clone, Debug)]
pub struct Sum {
    pub terms: SmallVec<[Addend; 3]>,
    pub relation: Relation,
    pub constant: I256,
}

impl Sum {
    pub fn new(
        weighted: impl IntoIterator<Item = (i64, AnyView)>,
        comparison: Comparison,
        domains: &Domains,
    ) -> Self {
        let (relation, constant) = match comparison {
            Comparison::Less => (Relation::AtMost, I256::MINUS_ONE),
            Comparison::LessEqual => (Relation::AtMost, I256::ZERO),
            Comparison::Equal => (Relation::Equal, I256::ZERO),
            Comparison::NotEqual => (Relation::NotEqual, I256::ZERO),
        };
        let weighted = weighted.into_iter();
        let mut sum = Self { terms: SmallVec::new(), relation, constant };
        for (weight, view) in weighted {
            let weight = i128::from(weight);
            if let Some(value) = view.fixed(domains) {
                sum.constant -= weight * i128::from(value);
                continue;
            }
            sum.constant -= weight * i128::from(view.offset);
            let term = Addend { factor: weight * i128::from(view.factor()), var: view.var() };
            let is_plain = term.var == term.var.plain();
            let term = if is_plain { term } else { turned(term, &mut sum.constant) };
            sum.terms.push(term);
        }
        sum.merge_repeats();
        sum.make_factors_positive();
        sum.divide();
        sum
    }

    fn merge_repeats(&mut self) {
        self.terms.sort_unstable_by_key(|term| {
            let variable = term.var.variable();
            (matches!(variable, Variable::Int(_)), variable.index())
        });
        self.terms.dedup_by(|term, kept| {
            let is_repeat = term.var == kept.var;
            kept.factor += if is_repeat { term.factor } else { 0 };
            is_repeat
        });
        self.terms.retain(|term| term.factor != 0);
    }

    fn make_factors_positive(&mut self) {
        for term in self.terms.iter_mut().filter(|term| term.factor < 0) {
            *term = turned(*term, &mut self.constant);
        }
    }

    /// Restores the lack of a common divisor.
    fn divide(&mut self) {
        if self.terms.is_empty() || self.terms.iter().any(|term| term.factor == 1) {
            return;
        }
        let divisor = self
            .terms
            .iter()
            .fold(0, |divisor, term| greatest_common_divisor(term.factor, divisor));
        if self.relation != Relation::AtMost && self.constant % divisor != 0 {
            // No value of the terms gives the constant, as none of the empty sum gives 1.
            self.terms.clear();
            self.constant = I256::ONE;
        } else {
            self.terms.iter_mut().for_each(|term| term.factor /= divisor);
            self.constant = self.constant.div_euclid(divisor.into());
        }
    }

    pub fn vars(&self) -> impl Iterator<Item = AnyVar> {
        self.terms.iter().map(|term| term.var)
    }

    pub fn is_unit(&self) -> bool {
        self.terms.iter().all(|term| term.factor == 1)
    }

    /// `-Σ terms ≤ -constant`
    pub fn mirrored(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.factor = -term.factor);
        (self.relation, self.constant) = (Relation::AtMost, -self.constant);
        self.make_factors_positive();
        self
    }

    /// The constraint that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self.relation {
            Relation::AtMost => Self { constant: self.constant + 1, ..self }.mirrored(),
            Relation::Equal => Self { relation: Relation::NotEqual, ..self },
            Relation::NotEqual => Self { relation: Relation::Equal, ..self },
        }
    }

    /// The constraint that is left when the first term's variable has `value`.
    pub fn given_first(&self, value: i64) -> Self {
        let constant = self.constant - I256::from(self.terms[0].factor) * I256::from(value);
        let mut rest = Self { terms: self.terms[1..].into(), relation: self.relation, constant };
        rest.divide();
        rest
    }

    /// The constraint as an atom, if it has one term or none.
    pub fn atom(&self) -> Option<Atom> {
        let var = match self.terms[..] {
            [] => crate::engine::Lit::FALSE.into(),
            [term] => term.var,
            _ => return None,
        };
        let constant = self.constant.saturated();
        Some(match self.relation {
            Relation::AtMost => var.at_most(constant),
            Relation::Equal => var.equal_to(constant),
            Relation::NotEqual => !var.equal_to(constant),
        })
    }
}

/// The same term over the negated variable. What is left over goes to the other side.
fn turned(term: Addend, constant: &mut I256) -> Addend {
    let (var, offset) = term.var.negated();
    *constant += term.factor * i128::from(offset);
    Addend { factor: -term.factor, var }
}
