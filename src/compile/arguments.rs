//! A constraint's arguments as views. The reader has checked their number and their types.

use std::ops::RangeInclusive;

use fzn_lib::{Constraint, Model, Reification, Strength, Term, VarId};

use super::post::{Control, Indexed, Set};
use super::sets::check_extent;
use crate::Error;
use crate::engine::{LIMIT, Lit};
use crate::ranges::Range;
use crate::views::float::{AnyFloat, Constant};
use crate::views::{AnyView, BoolAsInt, Either, Unknown};

pub struct Arguments<'a> {
    pub model: &'a Model,
    pub constraint: Constraint<'a>,
    pub unknowns: &'a [Unknown],
    pub floats: &'a [AnyFloat],
}

/// The value of an integer or Boolean constant.
pub fn constant(term: Term) -> Option<i64> {
    match term {
        Term::Bool(value) => Some(value.into()),
        Term::Int(value) => Some(value),
        _ => None,
    }
}

/// The variables among a constraint's arguments and its control, with repeats.
pub fn variables_of(constraint: Constraint) -> impl Iterator<Item = VarId> {
    let control = match constraint.reification() {
        Reification::Equivalent(term) | Reification::Implied(term) => Some(term),
        Reification::Plain => None,
    };
    let arguments = (0..constraint.arity()).flat_map(move |position| {
        let array = constraint.array(position).unwrap_or_default();
        array.iter().copied().chain(constraint.scalar(position))
    });
    arguments
        .chain(control)
        .filter_map(|term| if let Term::Var(id) = term { Some(id) } else { None })
}

impl Arguments<'_> {
    pub fn int(&self, position: usize) -> Result<AnyView, Error> {
        self.view(self.constraint.scalar(position).ok_or_else(|| self.unsupported())?)
    }

    pub fn ints(&self, position: usize) -> Result<Vec<AnyView>, Error> {
        self.array(position)?.iter().map(|&term| self.view(term)).collect()
    }

    pub fn bool(&self, position: usize) -> Result<Lit, Error> {
        self.lit(self.constraint.scalar(position).ok_or_else(|| self.unsupported())?)
    }

    pub fn bools(&self, position: usize) -> Result<Vec<Lit>, Error> {
        self.array(position)?.iter().map(|&term| self.lit(term)).collect()
    }

    pub fn constant(&self, position: usize) -> Result<i64, Error> {
        self.constraint.scalar(position).and_then(constant).ok_or_else(|| self.unsupported())
    }

    pub fn constants(&self, position: usize) -> Result<Vec<i64>, Error> {
        self.array(position)?
            .iter()
            .map(|&term| constant(term).ok_or_else(|| self.unsupported()))
            .collect()
    }

    pub fn flag(&self, position: usize) -> Result<bool, Error> {
        Ok(self.constant(position)? == 1)
    }

    pub fn strength(&self) -> Option<Strength> {
        self.constraint.strength()
    }

    pub fn set(&self, position: usize) -> Result<Vec<Range>, Error> {
        self.ranges(self.constraint.scalar(position).ok_or_else(|| self.unsupported())?)
    }

    /// An array of sets, in which an integer stands for the set of it alone.
    pub fn sets(&self, position: usize) -> Result<Vec<Vec<Range>>, Error> {
        self.array(position)?.iter().map(|&term| self.ranges(term)).collect()
    }

    pub fn var_set(&self, position: usize) -> Result<Set, Error> {
        self.finite_set(self.constraint.scalar(position).ok_or_else(|| self.unsupported())?)
    }

    pub fn var_sets(&self, position: usize) -> Result<Vec<Set>, Error> {
        self.array(position)?.iter().map(|&term| self.finite_set(term)).collect()
    }

    pub fn float(&self, position: usize) -> Result<AnyFloat, Error> {
        self.float_view(self.constraint.scalar(position).ok_or_else(|| self.unsupported())?)
    }

    pub fn floats(&self, position: usize) -> Result<Vec<AnyFloat>, Error> {
        self.array(position)?.iter().map(|&term| self.float_view(term)).collect()
    }

    /// The float constants from `position` on, whether they stand alone or in one array.
    pub fn numbers(&self, position: usize) -> Vec<f64> {
        let scalars = (position..).map_while(|position| self.constraint.scalar(position));
        let terms =
            self.constraint.array(position).unwrap_or_default().iter().copied().chain(scalars);
        terms
            .filter_map(|term| if let Term::Float(value) = term { Some(value) } else { None })
            .collect()
    }

    /// A set of floats, or else the ends of its ranges.
    pub fn float_set(&self, position: usize) -> Vec<RangeInclusive<f64>> {
        match self.constraint.scalar(position) {
            Some(Term::FloatSet(id)) => self.model.float_set(id).to_vec(),
            _ => self.numbers(position).chunks_exact(2).map(|ends| ends[0]..=ends[1]).collect(),
        }
    }

    fn float_view(&self, term: Term) -> Result<AnyFloat, Error> {
        match term {
            Term::Float(value) => Ok(AnyFloat::constant(Constant::written(value))),
            Term::Var(id) if let Some(view) = self.unknowns[id.index()].float(self.floats) => {
                Ok(view)
            }
            _ => Err(self.unsupported()),
        }
    }

    /// The array at `position`, with the base that follows it.
    pub fn indexed<T>(
        &self,
        position: usize,
        read: fn(&Self, usize) -> Result<Vec<T>, Error>,
    ) -> Result<Indexed<T>, Error> {
        Ok(Indexed { items: read(self, position)?, base: self.constant(position + 1)? })
    }

    pub fn is_variable(&self, position: usize) -> bool {
        matches!(self.constraint.scalar(position), Some(Term::Var(_)))
    }

    pub fn control(&self) -> Result<Control, Error> {
        match self.constraint.reification() {
            Reification::Plain => Ok(Control::only_if(Lit::TRUE)),
            Reification::Implied(term) => Ok(Control::only_if(self.lit(term)?)),
            Reification::Equivalent(term) => Ok(Control::exactly_if(self.lit(term)?)),
        }
    }

    fn array(&self, position: usize) -> Result<&[Term], Error> {
        self.constraint.array(position).ok_or_else(|| self.unsupported())
    }

    fn view(&self, term: Term) -> Result<AnyView, Error> {
        if let Term::Var(id) = term {
            return self.unknowns[id.index()].int().ok_or_else(|| self.unsupported());
        }
        match constant(term).ok_or_else(|| self.unsupported())? {
            value if value.unsigned_abs() < LIMIT.unsigned_abs() => Ok(AnyView::constant(value)),
            value => Err(Error::unsupported(
                self.constraint.location(),
                format!(
                    "the constant {value} is too large for `{}`: it must lie strictly within ±{LIMIT}",
                    self.name()
                ),
            )),
        }
    }

    fn finite_set(&self, term: Term) -> Result<Set, Error> {
        if let Term::Var(id) = term
            && let Unknown::Set(variable) = self.unknowns[id.index()]
        {
            return Ok(Set::Variable(variable));
        }
        let members = self.ranges(term)?;
        check_extent(&members).map_err(|limit| {
            let cause = format!("a constant set is too large for `{}`: {limit}", self.name());
            Error::unsupported(self.constraint.location(), cause)
        })?;
        Ok(Set::Constant(members))
    }

    fn ranges(&self, term: Term) -> Result<Vec<Range>, Error> {
        match term {
            Term::Set(id) => Ok(self.model.set(id).iter().map(Range::from).collect()),
            Term::Int(value) => Ok(vec![Range::single(value)]),
            _ => Err(self.unsupported()),
        }
    }

    fn lit(&self, term: Term) -> Result<Lit, Error> {
        match term {
            Term::Bool(value) => Ok(value.into()),
            Term::Var(_) => match self.view(term)?.var() {
                Either::Right(BoolAsInt(lit)) => Ok(lit),
                Either::Left(_) => Err(self.unsupported()),
            },
            _ => Err(self.unsupported()),
        }
    }

    fn name(&self) -> &'static str {
        self.constraint.predicate().name()
    }

    fn unsupported(&self) -> Error {
        let cause = format!("`{}` is not supported with these arguments", self.name());
        Error::unsupported(self.constraint.location(), cause)
    }
}
