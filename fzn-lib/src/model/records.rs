//! Constraints and variables as the model stores them.

use super::arena::Span;
use super::term::{FloatSetId, SetId, Term, VarId};
use crate::types::Type;
use crate::{Location, Predicate};

/// A [`Reification`](super::Reification) without its control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Plain,
    Equivalent,
    Implied,
}

/// The strength of propagation that an annotation asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strength {
    /// `value_propagation`
    Value,
    /// `bounds`, `bounds_propagation`, `boundsZ`, `boundsR` or `boundsD`
    Bounds,
    /// `domain` or `domain_propagation`
    Domain,
}

impl Strength {
    pub(crate) fn from_annotation(name: &str) -> Option<Self> {
        match name {
            "value_propagation" => Some(Self::Value),
            "bounds" | "bounds_propagation" | "boundsZ" | "boundsR" | "boundsD" => {
                Some(Self::Bounds)
            }
            "domain" | "domain_propagation" => Some(Self::Domain),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Argument {
    Scalar(Term),
    /// A span of the model's terms. All uses of a named array share one.
    Array(Span),
}

#[derive(Clone, Debug)]
pub(crate) struct ConstraintRecord {
    pub predicate: Predicate,
    pub mode: Mode,
    pub strength: Option<Strength>,
    /// A span of the model's arguments. Unless the mode is plain, the control comes next.
    pub arguments: Span,
    pub location: Location,
    /// An index into the model's origins. It is out of range if the constraint has no origin.
    pub origin: u32,
}

/// What a constraint's annotations say of where it comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(super) constraint_name: Option<Box<str>>,
    pub(super) expression_name: Option<Box<str>>,
    pub path: Option<Box<str>>,
    /// The variable in `defines_var`. It is kept only with a path, so that a model without paths
    /// or names stores no origins.
    pub defined: Option<VarId>,
}

impl Origin {
    /// The field that takes the string argument of `annotation`, if there is one.
    pub fn slot(&mut self, annotation: &str) -> Option<&mut Option<Box<str>>> {
        match annotation {
            "mzn_constraint_name" => Some(&mut self.constraint_name),
            "mzn_expression_name" => Some(&mut self.expression_name),
            "mzn_path" => Some(&mut self.path),
            _ => None,
        }
    }
}

/// A [`Domain`](super::Domain) as the model stores it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DomainId {
    Bool,
    Int(SetId),
    Float(FloatSetId),
    Set(SetId),
}

impl DomainId {
    pub fn value_type(self) -> Type {
        match self {
            Self::Bool => Type::Bool,
            Self::Int(_) => Type::Int,
            Self::Float(_) => Type::Float,
            Self::Set(_) => Type::Set,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct VariableRecord {
    pub name: Span,
    pub domain: DomainId,
    pub location: Location,
}
