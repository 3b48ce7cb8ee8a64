//! The kinds of row in the table of constraints, and the rows that one model uses.

use fzn_lib::{Constraint, Domain, Model, Term};

use super::arguments::{Arguments, constant};
use super::post::{Control, Poster};
use super::presolve::polarity::Body;
use super::sum::{Comparison, Sum};
use super::{Abort, table};
use crate::Error;
use crate::engine::{Domains, Learning, Lit};
use crate::views::AnyView;

pub struct Row<L> {
    /// The predicates that it posts, with spaces between them.
    pub names: &'static str,
    /// Arguments for the first of them, with `|` between alternatives: see [`super::catalogue`].
    pub examples: &'static str,
    pub derivation: Derivation<L>,
}

pub enum Derivation<L> {
    /// These are data, so that view recovery can read them too.
    Linear(Linear),
    /// A disjunction, which presolve can read too.
    Or(Disjunction),
    Post(Role, Posting<L>),
}

pub type Disjunction = fn(&Arguments) -> Result<(Control, Vec<Lit>), Error>;
pub type Posting<L> = fn(&mut Poster<L>, &Arguments) -> Result<(), Abort>;

/// What else the compiler knows of a predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    None,
    /// Posted once the others have propagated, since what it can use depends on having bounds.
    Late,
    /// Its array's entries are equal.
    AllEqual,
    /// Its two sets are equal.
    SetEquality,
    /// Its first argument is in its second.
    Membership,
    /// Its second argument is the cardinality of its first.
    Cardinality,
    /// Its second argument is its first as a float.
    IntAsFloat,
    /// Two floats are equal, or a weighted sum of floats is a constant.
    FloatEquation,
}

/// A weighted sum of the arguments, compared with 0.
#[derive(Clone, Copy)]
pub struct Linear {
    pub weights: Weights,
    pub comparison: Comparison,
}

#[derive(Clone, Copy)]
pub enum Weights {
    /// One for each argument.
    Fixed(&'static [i64]),
    /// The arguments are the weights, the terms and the right side.
    Given,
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
    pub has_floats: bool,
}

impl<L: Learning> Derivations<L> {
    pub fn of(model: &Model) -> Result<Self, Error> {
        let mut by_predicate = Vec::new();
        let mut has_floats =
            model.variables().any(|variable| matches!(variable.domain(), Domain::Float(_)));
        for constraint in model.constraints() {
            let predicate = constraint.predicate();
            if by_predicate.len() <= predicate.index() {
                by_predicate.resize_with(predicate.index() + 1, || None);
            }
            if by_predicate[predicate.index()].is_none() {
                let cause = || format!("the constraint `{}` is not supported", predicate.name());
                let found = table::rows()
                    .into_iter()
                    .find(|row| row.names.split(' ').any(|name| name == predicate.name()))
                    .ok_or_else(|| Error::unsupported(constraint.location(), cause()))?;
                by_predicate[predicate.index()] = Some(found.derivation);
                has_floats |= predicate.name().contains("float");
            }
        }
        Ok(Self { by_predicate, has_floats })
    }

    pub fn linear(&self, constraint: Constraint) -> Option<Linear> {
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Linear(linear)) => Some(linear),
            _ => None,
        }
    }

    pub fn role(&self, constraint: Constraint) -> Role {
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Post(role, _)) => role,
            _ => Role::None,
        }
    }

    /// Membership in a set variable waits too, so that the gaps in that set are gaps in the integer.
    pub fn is_late(&self, constraint: Constraint) -> bool {
        match self.role(constraint) {
            Role::Membership => matches!(
                [0, 1].map(|position| constraint.scalar(position)),
                [Some(Term::Var(_)), Some(Term::Var(_))]
            ),
            role => role == Role::Late,
        }
    }

    /// The terms that `constraint` says are all equal. For most constraints there are none.
    pub fn equal_terms<'m>(&self, constraint: Constraint<'m>) -> &'m [Term] {
        match self.role(constraint) {
            Role::AllEqual => constraint.array(0).unwrap_or_default(),
            _ => &[],
        }
    }

    /// The constraint as data, if it is linear or a disjunction.
    pub fn statement(
        &self,
        arguments: &Arguments,
        domains: &Domains,
    ) -> Result<Option<(Control, Body)>, Error> {
        let Arguments { constraint, unknowns, .. } = *arguments;
        Ok(match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Linear(linear)) => {
                let view = |term| match term {
                    Term::Var(id) => unknowns[id.index()].int(),
                    _ => constant(term).map(AnyView::constant),
                };
                let terms = linear
                    .terms(constraint)
                    .map(|(weight, term)| (weight, view(term).unwrap_or(AnyView::constant(0))));
                Some((arguments.control()?, Body::Sum(Sum::new(terms, linear.comparison, domains))))
            }
            Some(Derivation::Or(read)) => {
                let (control, lits) = read(arguments)?;
                Some((control, Body::Or(lits)))
            }
            _ => None,
        })
    }

    pub fn post(&self, poster: &mut Poster<L>, arguments: &Arguments) -> Result<(), Abort> {
        if let Some(Derivation::Post(_, post)) =
            self.by_predicate[arguments.constraint.predicate().index()]
        {
            return post(poster, arguments);
        }
        let Some((control, body)) = self.statement(arguments, poster.domains())? else {
            return Ok(());
        };
        if self.has_floats {
            poster.relax(control, &body);
        }
        poster.state(control, body, arguments.strength())
    }
}
