//! A constraint: what it says, when it is enforced, and where it comes from.

use std::borrow::Cow;
use std::ops::Not;

use super::argument::{Argument, Slot};
use super::domain::Domain;
use super::global::{Global, Weighted};
use super::linear::Linear;
use super::variable::{Affine, Literal, Literals, Var};
use crate::origin::Origin;
use crate::table::Table;

#[derive(Clone, Debug)]
pub struct Constraint {
    pub kind: Kind,
    pub control: Control,
    pub strength: Option<Strength>,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Clause(Literals),
    /// An at-most-one or an exactly-one is always enforced, and its variables are distinct.
    AtMostOne(Literals),
    ExactlyOne(Literals),
    Linear(Linear),
    Global(Box<Global>),
}

/// The literals that enforce a constraint and its negation.
///
/// `b ↔ C` is the two implications `b → C` and `¬b → ¬C`. They share one body, so that presolve
/// sees that `b` is defined, and either can be dropped. Negating the body swaps the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Control {
    pub holds_if: Literal,
    pub fails_if: Literal,
}

/// The propagation that the model asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Value,
    Bounds,
    Domain,
}

impl Control {
    pub const ALWAYS: Self = Self::only_if(Literal::TRUE);
    /// Marks a constraint that is to be removed.
    pub const NEVER: Self = Self::only_if(Literal::FALSE);

    /// `literal → constraint`
    pub const fn only_if(literal: Literal) -> Self {
        Self { holds_if: literal, fails_if: Literal::FALSE }
    }

    /// `literal ↔ constraint`
    pub fn exactly_if(literal: Literal) -> Self {
        Self { holds_if: literal, fails_if: !literal }
    }

    /// The open literal that is true exactly if the constraint holds, if there is one.
    pub fn equivalent(self) -> Option<Literal> {
        (self.fails_if == !self.holds_if && self.holds_if.var() != Var::ZERO)
            .then_some(self.holds_if)
    }
}

impl Not for Control {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds_if: self.fails_if, fails_if: self.holds_if }
    }
}

impl From<Global> for Kind {
    fn from(global: Global) -> Self {
        Self::Global(Box::new(global))
    }
}

impl Kind {
    /// `Σ weight · view ∈ allowed`, for views whose domains are modest.
    pub fn sum(weighted: impl Iterator<Item = (i64, Affine)> + Clone, allowed: Domain) -> Self {
        Linear::new(weighted.clone(), &allowed)
            .map_or_else(|| Self::wide_sum(weighted, allowed), Self::Linear)
    }

    pub fn wide_sum(weighted: impl Iterator<Item = (i64, Affine)>, allowed: Domain) -> Self {
        let terms = weighted.map(|(weight, view)| Weighted { weight, view }).collect();
        Global::WideSum { terms, allowed }.into()
    }

    /// This body as a linear constraint. Nothing for a global constraint.
    #[inline]
    pub fn as_linear(&self) -> Option<Cow<'_, Linear>> {
        let (literals, allowed) = match self {
            Self::Linear(linear) => return Some(Cow::Borrowed(linear)),
            Self::Global(_) => return None,
            Self::Clause(literals) => (literals, Domain::at_least(1)),
            Self::AtMostOne(literals) => (literals, Domain::at_most(1)),
            Self::ExactlyOne(literals) => (literals, Domain::single(1)),
        };
        Linear::new(literals.iter().map(|&literal| (1, literal.into())), &allowed).map(Cow::Owned)
    }

    /// Calls `visit` on its variables of all types, with repeats.
    #[inline]
    pub fn visit_variables(&self, mut visit: impl FnMut(Slot)) {
        match self {
            Self::Clause(literals) | Self::AtMostOne(literals) | Self::ExactlyOne(literals) => {
                literals.iter().for_each(|&literal| visit(Slot::Int(literal.into())));
            }
            Self::Linear(linear) => {
                linear.terms.iter().for_each(|term| visit(Slot::Int(term.var.into())));
            }
            Self::Global(global) => global.visit_variables(&mut visit),
        }
    }
}

impl Constraint {
    /// A constraint that is always enforced.
    pub fn new(kind: impl Into<Kind>, origin: Origin) -> Self {
        Self { kind: kind.into(), control: Control::ALWAYS, strength: None, origin }
    }

    pub fn is_unconditional(&self) -> bool {
        self.control == Control::ALWAYS
    }

    pub fn is_removed(&self) -> bool {
        self.control == Control::NEVER
    }

    pub fn remove(&mut self) {
        self.control = Control::NEVER;
    }

    pub fn global(&self) -> Option<&Global> {
        if let Kind::Global(global) = &self.kind { Some(global) } else { None }
    }

    /// Its body, if that is linear and always enforced.
    pub fn unconditional_linear(&self) -> Option<&Linear> {
        match &self.kind {
            Kind::Linear(linear) if self.is_unconditional() => Some(linear),
            _ => None,
        }
    }

    /// Its body, if that is linear and asks for no strength.
    pub fn plain_sum(&self) -> Option<&Linear> {
        match &self.kind {
            Kind::Linear(linear) if self.strength.is_none() => Some(linear),
            _ => None,
        }
    }

    /// Its equation, if it is one that always holds and asks for no strength.
    pub fn plain_equation(&self) -> Option<&Linear> {
        self.plain_sum().filter(|linear| self.is_unconditional() && linear.equals().is_some())
    }

    /// Its body, if that is about one integer which is not a Boolean.
    pub fn as_atom(&self, domains: &Table<Var, Domain>) -> Option<&Linear> {
        let Kind::Linear(linear) = &self.kind else { return None };
        matches!(linear.terms[..], [term] if !domains[term.var].is_boolean()).then_some(linear)
    }

    /// For an enforced clause over two different variables, the two literals that cannot both be true.
    pub fn exclusion(&self) -> Option<[Literal; 2]> {
        match &self.kind {
            Kind::Clause(literals)
                if let [x, y] = literals[..]
                    && self.is_unconditional()
                    && x.var() != y.var() =>
            {
                Some([!x, !y])
            }
            _ => None,
        }
    }

    /// Calls `visit` on the variables of its body and its control, of all types, with repeats.
    #[inline]
    pub fn visit_variables(&self, mut visit: impl FnMut(Slot)) {
        let Control { holds_if, fails_if } = self.control;
        self.kind.visit_variables(&mut visit);
        visit(Slot::Int(holds_if.into()));
        if fails_if.var() != holds_if.var() {
            visit(Slot::Int(fails_if.into()));
        }
    }

    /// Calls `visit` on its integer and Boolean variables, with repeats.
    #[inline]
    pub fn visit_vars(&self, mut visit: impl FnMut(Var)) {
        self.visit_variables(|slot| match slot {
            Slot::Int(view) if view.var != Var::ZERO => visit(view.var),
            _ => {}
        });
    }
}
