//! The one table from FlatZinc predicates to their derivations.
//!
//! A relation's `_reif` and `_imp` forms need no rows: they differ only in their [`Control`].

use fzn_lib::{Constraint, Model, Term};

use super::Abort;
use super::arguments::{Arguments, constant};
use super::post::{Control, Poster};
use super::sum::Comparison::{self, Equal, Less, LessEqual, NotEqual};
use crate::Error;
use crate::engine::{Learning, Lit};
use crate::views::AnyView;

enum Derivation<L> {
    /// These are data, so that view recovery can read them too.
    Linear(Linear),
    Post(fn(&mut Poster<L>, &Arguments) -> Result<(), Abort>),
}

/// A weighted sum of the arguments, compared with 0.
#[derive(Clone, Copy)]
pub struct Linear {
    weights: Weights,
    pub comparison: Comparison,
}

#[derive(Clone, Copy)]
enum Weights {
    /// One for each argument.
    Fixed(&'static [i64]),
    /// The arguments are the weights, the terms and the right side.
    Given,
}

fn derivation<L: Learning>(name: &str) -> Option<Derivation<L>> {
    use Derivation::Post;
    let fixed = |weights, comparison| {
        Derivation::Linear(Linear { weights: Weights::Fixed(weights), comparison })
    };
    let given = |comparison| Derivation::Linear(Linear { weights: Weights::Given, comparison });
    Some(match name {
        "int_eq" | "bool_eq" | "bool2int" => fixed(&[1, -1], Equal),
        "int_ne" | "bool_ne" | "bool_not" | "bool_xor" => fixed(&[1, -1], NotEqual),
        "int_le" | "bool_le" => fixed(&[1, -1], LessEqual),
        "int_lt" | "bool_lt" => fixed(&[1, -1], Less),
        "int_ge" => fixed(&[-1, 1], LessEqual),
        "int_gt" => fixed(&[-1, 1], Less),
        "int_plus" => fixed(&[1, 1, -1], Equal),
        "int_lin_eq" | "bool_lin_eq" => given(Equal),
        "int_lin_ne" | "bool_lin_ne" => given(NotEqual),
        "int_lin_le" | "bool_lin_le" => given(LessEqual),

        "bool_or" => Post(|p, a| p.or(a.control()?, &[a.bool(0)?, a.bool(1)?])),
        "bool_and" => Post(|p, a| p.or(!a.control()?, &[!a.bool(0)?, !a.bool(1)?])),
        "array_bool_or" => Post(|p, a| p.or(a.control()?, &a.bools(0)?)),
        "array_bool_and" => Post(|p, a| p.or(!a.control()?, &not(a.bools(0)?))),
        "bool_clause" => Post(|p, a| p.or(a.control()?, &[a.bools(0)?, not(a.bools(1)?)].concat())),
        "array_bool_xor" => Post(|p, a| p.odd(a.control()?, a.bools(0)?)),
        "set_in" => Post(|p, a| p.member(a.control()?, a.int(0)?, &a.set(1)?)),

        "int_max" => Post(|p, a| p.maximum(&[a.int(0)?, a.int(1)?], a.int(2)?)),
        "int_min" => Post(|p, a| p.maximum(&[-a.int(0)?, -a.int(1)?], -a.int(2)?)),
        "array_int_maximum" => Post(|p, a| p.maximum(&a.ints(1)?, a.int(0)?)),
        "array_int_minimum" => Post(|p, a| p.maximum(&minus(a.ints(1)?), -a.int(0)?)),
        "int_abs" => Post(|p, a| p.absolute(a.int(0)?, a.int(1)?)),
        "int_times" => Post(|p, a| p.times(a.int(0)?, a.int(1)?, a.int(2)?)),
        "int_div" => Post(|p, a| p.divide(a.int(0)?, a.int(1)?, Some(a.int(2)?), None)),
        "int_mod" => Post(|p, a| p.divide(a.int(0)?, a.int(1)?, None, Some(a.int(2)?))),
        "int_pow" | "int_pow_fixed" => Post(|p, a| p.power(a.int(0)?, a.int(1)?, a.int(2)?)),

        "array_int_element"
        | "array_var_int_element"
        | "array_bool_element"
        | "array_var_bool_element" => {
            Post(|p, a| p.element(a.int(0)?, 1, &a.ints(1)?, a.int(2)?, a.constraint.strength()))
        }
        "fzn_all_different_int" => {
            Post(|p, a| p.all_different(&a.ints(0)?, a.constraint.strength()))
        }
        _ => return None,
    })
}

fn not(lits: Vec<Lit>) -> Vec<Lit> {
    lits.into_iter().map(|lit| !lit).collect()
}

fn minus(views: Vec<AnyView>) -> Vec<AnyView> {
    views.into_iter().map(|view| -view).collect()
}

impl Linear {
    /// The weighted terms, constants included.
    pub fn terms(self, constraint: Constraint<'_>) -> impl Iterator<Item = (i64, Term)> + Clone {
        let array = |position| constraint.array(position).unwrap_or_default();
        let (weights, terms, first_scalar, scalar_weights) = match self.weights {
            Weights::Fixed(weights) => (&[][..], &[][..], 0, weights),
            Weights::Given => (array(0), array(1), 2, &[-1][..]),
        };
        let scalars = (first_scalar..).map_while(move |position| constraint.scalar(position));
        let weights = weights.iter().filter_map(|&weight| constant(weight));
        weights.zip(terms.iter().copied()).chain(scalar_weights.iter().copied().zip(scalars))
    }
}

/// The derivation of each predicate that one model uses.
pub struct Derivations<L> {
    by_predicate: Vec<Option<Derivation<L>>>,
}

impl<L: Learning> Derivations<L> {
    pub fn of(model: &Model) -> Result<Self, Error> {
        let mut by_predicate = Vec::new();
        for constraint in model.constraints() {
            let predicate = constraint.predicate();
            if by_predicate.len() <= predicate.index() {
                by_predicate.resize_with(predicate.index() + 1, || None);
            }
            if by_predicate[predicate.index()].is_none() {
                let cause = || format!("the constraint `{}` is not supported", predicate.name());
                let found = derivation(predicate.name())
                    .ok_or_else(|| Error::unsupported(constraint.location(), cause()))?;
                by_predicate[predicate.index()] = Some(found);
            }
        }
        Ok(Self { by_predicate })
    }

    pub fn linear(&self, constraint: Constraint) -> Option<Linear> {
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Linear(linear)) => Some(linear),
            _ => None,
        }
    }

    pub fn post(&self, poster: &mut Poster<L>, arguments: &Arguments) -> Result<(), Abort> {
        let Arguments { constraint, views, .. } = *arguments;
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Linear(linear)) => {
                let control: Control = arguments.control()?;
                let view = |term| match term {
                    Term::Var(id) => views[id.index()],
                    _ => AnyView::constant(constant(term).unwrap_or_default()),
                };
                let terms = linear.terms(constraint).map(|(weight, term)| (weight, view(term)));
                poster.linear(control, terms, linear.comparison, constraint.strength())
            }
            Some(Derivation::Post(post)) => post(poster, arguments),
            None => Ok(()),
        }
    }
}
