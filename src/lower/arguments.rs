//! A constraint's arguments in the problem's terms. The reader has checked their number and types.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use fzn_lib::{Constraint, Model, Reification, Term, VarId};
use hashbrown::HashMap;

use super::names::Names;
use crate::api::Error;
use crate::engine::LIMIT;
use crate::problem::{
    Affine, Command, Control, Domain, FloatArgument, Indexed, Kind, Literal, SetArgument,
    VariableRef,
};
use crate::ranges::Range;

/// What a FlatZinc constraint becomes.
pub enum Lowered {
    One(Control, Kind),
    /// All are always enforced.
    Many(Vec<Kind>),
    Command(Command),
}

pub type Lowering = fn(&Arguments) -> Result<Lowered, Error>;

pub struct Arguments<'a> {
    pub model: &'a Model,
    pub constraint: Constraint<'a>,
    pub names: &'a Names,
    pub shared: &'a SharedArrays,
}

/// The constant arrays so far, by where they lie in the model, so that each is stored once.
#[derive(Default)]
pub struct SharedArrays {
    numbers: Cache<i64>,
    sets: Cache<Domain>,
}

type Cache<T> = RefCell<HashMap<*const [Term], Arc<[T]>>>;

/// A type that an argument, or an element of an array, can be read as.
pub trait Scalar: Sized {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error>;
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
    pub fn get<T: Scalar>(&self, position: usize) -> Result<T, Error> {
        T::read(self.constraint.scalar(position).ok_or_else(|| self.unsupported())?, self)
    }

    pub fn list<T: Scalar, C: FromIterator<T>>(&self, position: usize) -> Result<C, Error> {
        self.array(position)?.iter().map(|&term| T::read(term, self)).collect()
    }

    /// The array at `position`, with the base that follows it.
    pub fn indexed<T: Scalar>(&self, position: usize) -> Result<Indexed<T>, Error> {
        Ok(Indexed { items: self.list(position)?, base: self.get(position + 1)? })
    }

    pub fn numbers(&self, position: usize) -> Result<Arc<[i64]>, Error> {
        self.cached(position, &self.shared.numbers)
    }

    pub fn constant_sets(&self, position: usize) -> Result<Arc<[Domain]>, Error> {
        self.cached(position, &self.shared.sets)
    }

    fn cached<T: Scalar>(&self, position: usize, cache: &Cache<T>) -> Result<Arc<[T]>, Error> {
        let key = std::ptr::from_ref(self.array(position)?);
        if let Some(known) = cache.borrow().get(&key) {
            return Ok(known.clone());
        }
        let array: Arc<[T]> = self.list(position)?;
        cache.borrow_mut().insert(key, array.clone());
        Ok(array)
    }

    /// The ranges of a set of floats, which is given as a set, as two bounds, or as an array of ends.
    pub fn float_ranges(&self, position: usize) -> Result<Vec<RangeInclusive<f64>>, Error> {
        let ends: Vec<f64> = match self.constraint.scalar(position) {
            Some(Term::FloatSet(id)) => return Ok(self.model.float_set(id).to_vec()),
            Some(_) => vec![self.get(position)?, self.get(position + 1)?],
            None => self.list(position)?,
        };
        Ok(ends.chunks_exact(2).map(|ends| ends[0]..=ends[1]).collect())
    }

    pub fn is_variable(&self, position: usize) -> bool {
        matches!(self.constraint.scalar(position), Some(Term::Var(_)))
    }

    pub fn control(&self) -> Result<Control, Error> {
        Ok(match self.constraint.reification() {
            Reification::Plain => Control::ALWAYS,
            Reification::Implied(term) => Control::only_if(Literal::read(term, self)?),
            Reification::Equivalent(term) => Control::exactly_if(Literal::read(term, self)?),
        })
    }

    /// The constraint is `kind`, under the control that its form gives it.
    pub fn is(&self, kind: impl Into<Kind>) -> Result<Lowered, Error> {
        Ok(Lowered::One(self.control()?, kind.into()))
    }

    /// The constraint is the negation of `kind`.
    pub fn is_not(&self, kind: impl Into<Kind>) -> Result<Lowered, Error> {
        Ok(Lowered::One(!self.control()?, kind.into()))
    }

    /// `Σ weight · view ∈ allowed`
    pub fn sum(&self, terms: impl Iterator<Item = (i64, Affine)> + Clone, allowed: Domain) -> Kind {
        match self.names.has_huge(terms.clone().map(|(_, view)| view)) {
            true => Kind::wide_sum(terms, allowed),
            false => Kind::sum(terms, allowed),
        }
    }

    /// A term of a sum. Unlike in other arguments, a constant may have any 64-bit value.
    #[inline]
    pub fn summand(&self, term: Term) -> Affine {
        match self.reference(term) {
            Some(VariableRef::Int(view)) => view,
            _ => Affine::constant(constant(term).unwrap_or(0)),
        }
    }

    pub fn array(&self, position: usize) -> Result<&[Term], Error> {
        self.constraint.array(position).ok_or_else(|| self.unsupported())
    }

    #[inline]
    fn reference(&self, term: Term) -> Option<VariableRef> {
        if let Term::Var(id) = term { Some(self.names.of(id)) } else { None }
    }

    fn refusal(&self, cause: impl FnOnce(&str) -> String) -> Error {
        Error::unsupported(self.constraint.location(), cause(self.constraint.predicate().name()))
    }

    fn unsupported(&self) -> Error {
        self.refusal(|name| format!("`{name}` is not supported with these arguments"))
    }
}

impl Scalar for i64 {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        constant(term).ok_or_else(|| arguments.unsupported())
    }
}

impl Scalar for bool {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        Ok(i64::read(term, arguments)? == 1)
    }
}

impl Scalar for f64 {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        if let Term::Float(value) = term { Ok(value) } else { Err(arguments.unsupported()) }
    }
}

impl Scalar for Affine {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        if let Some(VariableRef::Int(view)) = arguments.reference(term) {
            return Ok(view);
        }
        match i64::read(term, arguments)? {
            value if value.unsigned_abs() < LIMIT.unsigned_abs() => Ok(Self::constant(value)),
            value => Err(arguments.refusal(|name| {
                format!(
                    "the constant {value} is too large for `{name}`: it must lie strictly within ±{LIMIT}"
                )
            })),
        }
    }
}

impl Scalar for Literal {
    #[inline]
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        Ok(Affine::read(term, arguments)?.literal())
    }
}

/// An integer is read as a set of one value.
impl Scalar for Domain {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        match term {
            Term::Set(id) => Ok(arguments.model.set(id).iter().map(Range::from).collect()),
            _ => Ok(Self::single(i64::read(term, arguments)?)),
        }
    }
}

impl Scalar for SetArgument {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        if let Some(VariableRef::Set(set)) = arguments.reference(term) {
            return Ok(Self::Variable(set));
        }
        let members = Domain::read(term, arguments)?;
        members.check_as_set().map_err(|limit| {
            arguments.refusal(|name| format!("a constant set is too large for `{name}`: {limit}"))
        })?;
        Ok(Self::Constant(members))
    }
}

impl Scalar for FloatArgument {
    fn read(term: Term, arguments: &Arguments) -> Result<Self, Error> {
        match arguments.reference(term) {
            Some(VariableRef::Float(var)) => Ok(Self::Variable(var)),
            _ => Ok(Self::Constant(f64::read(term, arguments)?)),
        }
    }
}
