//! Whatever a model's variable stands for.

use super::float::AnyFloat;
use super::set::SetVariable;
use super::{AnyView, View};
use crate::engine::{Domains, Lit, Variable};

#[derive(Clone, Copy, Debug)]
pub enum Unknown {
    /// An integer or a Boolean.
    Int(AnyView),
    Set(SetVariable),
    /// The float with this place among the model's floats. Discrete search takes it for a constant.
    Float(u32),
}

impl Unknown {
    #[inline]
    pub fn variable(self) -> Variable {
        match self {
            Self::Int(view) => view.var().variable(),
            Self::Set(set) => Variable::Set(set.var.id()),
            Self::Float(_) => Variable::Bool(Lit::TRUE.id()),
        }
    }

    #[inline]
    pub fn is_fixed(self, domains: &Domains) -> bool {
        match self {
            Self::Int(view) => view.var().fixed(domains).is_some(),
            Self::Set(set) => domains.sets.is_fixed(set.var.id()),
            Self::Float(_) => true,
        }
    }

    /// Its view among the model's `floats`, if it is one of them.
    pub fn float(self, floats: &[AnyFloat]) -> Option<AnyFloat> {
        if let Self::Float(place) = self { floats.get(place as usize).copied() } else { None }
    }

    pub fn int(self) -> Option<AnyView> {
        if let Self::Int(view) = self { Some(view) } else { None }
    }
}
