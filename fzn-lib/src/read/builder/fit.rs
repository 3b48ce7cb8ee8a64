//! Arrays of operands, and how an operand is fitted to what a position accepts.

use super::{Builder, Operand, Scalar};
use crate::model::Argument;
use crate::model::arena::{EMPTY, EVERYTHING, Span};
use crate::types::{Kinds, Parameter, Type};
use crate::{FloatSetId, SetId, Term};

/// An array whose elements are going straight into the model. Only one may be open at a time.
pub struct OpenArray {
    start: usize,
    kinds: Kinds,
}

impl Builder {
    pub fn open_array(&self) -> OpenArray {
        OpenArray { start: self.model.terms.len(), kinds: Kinds::default() }
    }

    #[inline]
    pub fn push_element(&mut self, array: &mut OpenArray, element: Scalar) {
        array.kinds |= element.kinds;
        self.model.terms.push(element.term);
    }

    pub fn close_array(&self, array: OpenArray) -> Operand {
        let span = Span::new(array.start..self.model.terms.len());
        Operand { argument: Argument::Array(span), kinds: array.kinds }
    }

    /// The element of `array` at `index`, from 1.
    pub fn element(&self, array: Operand, index: i64) -> Option<Scalar> {
        let Argument::Array(span) = array.argument else {
            return None;
        };
        let position = usize::try_from(index).ok()?.checked_sub(1)?;
        self.model.array(span).get(position).map(|&term| self.scalar(term))
    }

    /// `operand` as the type of `parameter`, if it is that or can be promoted to it.
    #[inline]
    pub(super) fn fit(&mut self, operand: Operand, parameter: Parameter) -> Option<Operand> {
        if operand.is_array() != parameter.is_array {
            None
        } else if operand.kinds.is_within(parameter.accepts) {
            Some(operand)
        } else {
            self.promote(operand, parameter)
        }
    }

    #[cold]
    fn promote(&mut self, operand: Operand, parameter: Parameter) -> Option<Operand> {
        let from = Kinds::constant(match parameter.element {
            Type::Float => Type::Int,
            Type::FloatSet => Type::Set,
            _ => return None,
        });
        let kinds = operand.kinds.without(from).union(Kinds::constant(parameter.element));
        if !kinds.is_within(parameter.accepts) {
            return None;
        }
        let argument = match operand.argument {
            Argument::Scalar(term) => Argument::Scalar(promoted(term)?),
            Argument::Array(span) => Argument::Array(self.promote_array(span)?),
        };
        Some(Operand { argument, kinds })
    }

    /// The original may be in use as it is, so this makes a copy, but only one.
    fn promote_array(&mut self, original: Span) -> Option<Span> {
        if let Some(&copy) = self.promoted_arrays.get(&original) {
            return Some(copy);
        }
        let terms = &mut self.model.terms;
        let start = terms.len();
        for position in original.positions() {
            terms.push(promoted(terms[position])?);
        }
        let copy = Span::new(start..terms.len());
        self.promoted_arrays.insert(original, copy);
        Some(copy)
    }

    fn scalar(&self, term: Term) -> Scalar {
        match term {
            Term::Bool(value) => Scalar::bool(value),
            Term::Int(value) => Scalar::int(value),
            Term::Float(value) => Scalar::float(value),
            Term::Set(id) => Scalar::set(id),
            Term::FloatSet(id) => Scalar::float_set(id),
            Term::Var(id) => {
                let domain = self.model.variables[id.index()].domain;
                Scalar { term, kinds: Kinds::variable(domain.value_type()) }
            }
        }
    }
}

/// Of the sets, only `{}` and `-infinity..infinity` are written alike for integers and floats.
fn promoted(term: Term) -> Option<Term> {
    match term {
        Term::Int(value) => Some(Term::Float(value as f64)),
        Term::Set(SetId(index @ (EMPTY | EVERYTHING))) => Some(Term::FloatSet(FloatSetId(index))),
        Term::Set(_) => None,
        _ => Some(term),
    }
}
