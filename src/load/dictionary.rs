//! Translates atoms between one engine and the problem, in whose terms workers share nogoods.

use super::encoding::{Encoding, Image};
use crate::engine::{self, BoolId, IntId, Learning, SetId, Store};
use crate::problem::{Atom, Literal, SetVar, Var};
use crate::table::Table;
use crate::views::View;

/// The problem's variable for each of the engine's. Those that loading added have none.
#[derive(Default)]
pub struct Dictionary {
    integers: Table<IntId, Option<Var>>,
    booleans: Table<BoolId, Option<Literal>>,
    sets: Table<SetId, Option<SetVar>>,
}

impl Dictionary {
    pub fn new(encoding: &Encoding) -> Self {
        let mut dictionary = Self::default();
        for var in encoding.integers.keys() {
            match encoding.integers[var] {
                Image::Int(image) => *dictionary.integers.entry(image.id()) = Some(var),
                Image::Bool(lit) => {
                    *dictionary.booleans.entry(lit.id()) =
                        Some(var.literal().negated_if(lit.is_negated()));
                }
                Image::Constant(_) => {}
            }
        }
        for set in encoding.sets.keys() {
            if let Some(image) = encoding.sets[set] {
                *dictionary.sets.entry(image.var.id()) = Some(set);
            }
        }
        dictionary
    }

    pub fn literal(&self, lit: engine::Lit) -> Option<Literal> {
        Some(self.booleans.value(lit.id())?.negated_if(lit.is_negated()))
    }

    /// Nothing if the atom is about a variable that the problem does not have.
    pub fn export<L: Learning>(&self, atom: engine::Atom, store: &Store<L>) -> Option<Atom> {
        use engine::Atom::{AtLeast, Equal, In, Lit, NotEqual};
        let integer = |var: engine::IntVar| self.integers.value(var.id());
        Some(match if let Lit(lit) = atom { store.meaning(lit) } else { atom } {
            Lit(lit) => Atom::Literal(self.literal(lit)?),
            AtLeast(var, bound) if var.is_negated() => {
                Atom::AtMost(integer(var)?, bound.checked_neg()?)
            }
            AtLeast(var, bound) => Atom::AtLeast(integer(var)?, bound),
            Equal(var, value) => Atom::Equal(integer(var)?, var.orient(value)),
            NotEqual(var, value) => Atom::NotEqual(integer(var)?, var.orient(value)),
            In(var, value) if var.is_negated() => Atom::Lacks(self.sets.value(var.id())?, value),
            In(var, value) => Atom::Has(self.sets.value(var.id())?, value),
        })
    }

    pub fn import(atom: Atom, encoding: &Encoding) -> engine::Atom {
        let view = |var: Var| encoding.view(var.into());
        match atom {
            Atom::Literal(literal) => encoding.lit(literal).into(),
            Atom::AtLeast(var, bound) => view(var).at_least(bound),
            Atom::AtMost(var, bound) => view(var).at_most(bound),
            Atom::Equal(var, value) => view(var).equal_to(value),
            Atom::NotEqual(var, value) => !view(var).equal_to(value),
            Atom::Has(set, value) => engine::Atom::In(encoding.set_variable(set).var, value),
            Atom::Lacks(set, value) => engine::Atom::In(!encoding.set_variable(set).var, value),
        }
    }
}
