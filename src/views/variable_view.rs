//! Whatever a discrete variable of the problem stands for.

use super::set::SetVariable;
use super::{AnyView, View};
use crate::engine::{Domains, Variable};

#[derive(Clone, Copy, Debug)]
pub enum VariableView {
    /// An integer or a Boolean.
    Int(AnyView),
    Set(SetVariable),
}

impl VariableView {
    #[inline]
    pub fn variable(self) -> Variable {
        match self {
            Self::Int(view) => view.var().variable(),
            Self::Set(set) => Variable::Set(set.var.id()),
        }
    }

    #[inline]
    pub fn is_fixed(self, domains: &Domains) -> bool {
        match self {
            Self::Int(view) => view.var().fixed(domains).is_some(),
            Self::Set(set) => domains.sets.is_fixed(set.var.id()),
        }
    }
}
