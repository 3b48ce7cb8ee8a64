//! Variables, parameters, aliases and arrays, and which of them are printed.

use std::ops::RangeInclusive;

use super::{Builder, Operand, Scalar};
use crate::model::arena::{EVERYTHING, Span, compact};
use crate::model::{Argument, DomainId, Output, VariableRecord};
use crate::predicates::float;
use crate::read::error::{ParseError, Result, quoted};
use crate::types::{Kinds, Parameter, Type};
use crate::{FloatSetId, Location, SetId, Term, VarId, ranges};

/// The type of a scalar declaration, or of the elements of an array, with its domain.
#[derive(Clone, Copy)]
pub enum DeclaredType {
    Domain(DomainId),
    /// `set of float`, which no variable can have.
    FloatSet,
}

impl DeclaredType {
    pub fn unbounded(of: Type) -> Self {
        match of {
            Type::Bool => Self::Domain(DomainId::Bool),
            Type::Int => Self::Domain(DomainId::Int(SetId(EVERYTHING))),
            Type::Float => Self::Domain(DomainId::Float(FloatSetId(EVERYTHING))),
            Type::Set => Self::Domain(DomainId::Set(SetId(EVERYTHING))),
            Type::FloatSet => Self::FloatSet,
        }
    }

    fn value_type(self) -> Type {
        match self {
            Self::Domain(domain) => domain.value_type(),
            Self::FloatSet => Type::FloatSet,
        }
    }

    /// The domain, unless it is all of the type.
    fn restriction(self) -> Option<DomainId> {
        match self {
            Self::FloatSet
            | Self::Domain(
                DomainId::Bool
                | DomainId::Int(SetId(EVERYTHING))
                | DomainId::Float(FloatSetId(EVERYTHING))
                | DomainId::Set(SetId(EVERYTHING)),
            ) => None,
            Self::Domain(domain) => Some(domain),
        }
    }
}

/// All of a declaration that precedes its value.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub name: &'a str,
    pub location: Location,
    pub declared_type: DeclaredType,
    pub is_variable: bool,
    pub array_length: Option<usize>,
}

impl Declaration<'_> {
    fn error(&self, complaint: &str) -> ParseError {
        ParseError::new(self.location, format!("{} {complaint}", quoted(self.name)))
    }
}

impl Builder {
    /// Declares a name without a value, which makes a new variable.
    pub fn declare(&mut self, declaration: Declaration<'_>) -> Result<()> {
        let Declaration {
            declared_type: DeclaredType::Domain(domain),
            is_variable: true,
            array_length: None,
            location,
            ..
        } = declaration
        else {
            return Err(declaration.error("needs a value"));
        };
        let term = Term::Var(VarId(compact(self.model.variables.len())));
        let variable = Scalar { term, kinds: Kinds::variable(domain.value_type()) };
        let name = self.bind(declaration, variable.into())?;
        self.model.variables.push(VariableRecord { name, domain, location });
        Ok(())
    }

    /// Declares a name that stands for `value`, which the declared domain then binds.
    pub fn define(&mut self, declaration: Declaration<'_>, value: Operand) -> Result<()> {
        let element = declaration.declared_type.value_type();
        let scalar =
            if declaration.is_variable { Parameter::variable } else { Parameter::constant };
        let wanted = Parameter { is_array: declaration.array_length.is_some(), ..scalar(element) };
        let Some(value) = self.fit(value, wanted) else {
            return Err(declaration.error(&format!("must be {wanted}, not {value}")));
        };
        if let (Some(declared), Argument::Array(span)) = (declaration.array_length, value.argument)
            && declared != span.len()
        {
            let complaint = format!("has length {}, but is declared with {declared}", span.len());
            return Err(declaration.error(&complaint));
        }
        self.bind(declaration, value)?;

        let Some(domain) = declaration.declared_type.restriction() else {
            return Ok(());
        };
        let is_possible = match value.argument {
            Argument::Scalar(term) => self.confine(term, domain),
            Argument::Array(span) => {
                span.positions().all(|position| self.confine(self.model.terms[position], domain))
            }
        };
        if is_possible {
            Ok(())
        } else {
            self.require(Scalar::bool(false).into(), true, declaration.location)
        }
    }

    /// Declares an array that takes its type and length from its elements.
    pub fn define_untyped_array(
        &mut self,
        name: &str,
        location: Location,
        value: Operand,
    ) -> Result<()> {
        // The widest type present is the only one that the rest can be promoted to.
        let is_present = |&of: &Type| value.kinds.meets(Parameter::variable(of).accepts);
        let element = Type::ALL.into_iter().rfind(is_present).unwrap_or(Type::Int);
        let array_length = match value.argument {
            Argument::Array(span) => Some(span.len()),
            Argument::Scalar(_) => Some(0),
        };
        let declared_type = DeclaredType::unbounded(element);
        self.define(
            Declaration { name, location, declared_type, is_variable: true, array_length },
            value,
        )
    }

    /// Has `name` printed in solutions. An array without `index_sets` is indexed from 1.
    pub fn output(
        &mut self,
        name: &str,
        index_sets: Option<Vec<RangeInclusive<i64>>>,
        location: Location,
    ) -> Result<()> {
        let error = |cause| Err(ParseError::new(location, cause));
        let Some(symbol) = self.symbols.get(name) else {
            return error(self.unknown_name(name));
        };
        let value = symbol.meaning.argument;
        let index_sets = match (value, index_sets) {
            (Argument::Scalar(_), None) => Vec::new(),
            (Argument::Scalar(_), Some(_)) => {
                return error(format!("{} has `output_array`, but is no array", quoted(name)));
            }
            (Argument::Array(span), None) => vec![1..=i64::from(compact(span.len()))],
            (Argument::Array(span), Some(index_sets)) => {
                let size = index_sets.iter().map(ranges::width).reduce(i128::saturating_mul);
                if size != Some(i128::from(compact(span.len()))) {
                    let (name, length) = (quoted(name), span.len());
                    return error(format!(
                        "`output_array` does not match the length {length} of {name}"
                    ));
                }
                index_sets
            }
        };
        self.model.outputs.push(Output { name: symbol.name, value, index_sets });
        Ok(())
    }

    fn bind(&mut self, declaration: Declaration<'_>, meaning: Operand) -> Result<Span> {
        let name = self.symbols.insert(declaration.name, meaning);
        name.ok_or_else(|| declaration.error("is declared twice"))
    }

    /// Narrows a variable to `domain`, which has its type. False for a constant outside it.
    fn confine(&mut self, term: Term, domain: DomainId) -> bool {
        let model = &mut self.model;
        match (term, domain) {
            (Term::Int(value), DomainId::Int(set)) => ranges::contains(model.set(set), value),
            (Term::Float(value), DomainId::Float(set)) => {
                float::nearly_contains(model.float_set(set), value)
            }
            (Term::Set(value), DomainId::Set(set)) => {
                ranges::is_subset(model.set(value), model.set(set))
            }
            (Term::Var(id), _) => {
                match (&mut model.variables[id.index()].domain, domain) {
                    (DomainId::Int(own), DomainId::Int(set))
                    | (DomainId::Set(own), DomainId::Set(set)) => {
                        *own = SetId(model.sets.intersect(own.0, set.0));
                    }
                    (DomainId::Float(own), DomainId::Float(set)) => {
                        *own = FloatSetId(model.float_sets.intersect(own.0, set.0));
                    }
                    _ => {}
                }
                true
            }
            _ => true,
        }
    }
}
