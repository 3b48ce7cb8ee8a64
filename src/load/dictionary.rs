//! Translates atoms between one engine and the problem, in whose terms workers share nogoods.

use hashbrown::HashMap;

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
    /// The literals that loading added for the order of two tasks, both ways round.
    orders: HashMap<engine::Lit, Atom>,
    order_literals: HashMap<Atom, engine::Lit>,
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

    /// Adds the literals that order two tasks. If a literal enforces one precedence and its negation
    /// enforces another that excludes the first, the literal is true exactly if its precedence holds.
    pub fn with_orders(mut self, encoding: &Encoding) -> Self {
        let integer =
            |var: engine::IntVar| self.integers.value(var.id()).filter(|_| !var.is_negated());
        let added =
            encoding.schedule.orders.iter().filter(|order| self.literal(order.control).is_none());
        let orders = HashMap::<_, _>::from_iter(added.filter_map(|order| {
            Some((order.control, (integer(order.before)?, order.lag, integer(order.after)?)))
        }));
        for (&lit, &(before, lag, after)) in &orders {
            if orders.get(&!lit).is_some_and(|&(first, back, second)| {
                (first, second) == (after, before) && lag + back > 0
            }) {
                self.orders.insert(lit, Atom::Precedes { before, lag, after });
            }
        }
        // Several literals may stand for one atom. The schedule's order picks among them, since that
        // of the hash map is not deterministic.
        for order in &encoding.schedule.orders {
            self.order_literals
                .extend(self.orders.get(&order.control).map(|&atom| (atom, order.control)));
        }
        self
    }

    pub fn literal(&self, lit: engine::Lit) -> Option<Literal> {
        Some(self.booleans.value(lit.id())?.negated_if(lit.is_negated()))
    }

    /// `None` if the atom is about a variable that the problem does not have.
    pub fn export<L: Learning>(&self, atom: engine::Atom, store: &Store<L>) -> Option<Atom> {
        use engine::Atom::{AtLeast, Equal, In, Lit, NotEqual};
        let integer = |var: engine::IntVar| self.integers.value(var.id());
        Some(match if let Lit(lit) = atom { store.meaning(lit) } else { atom } {
            Lit(lit) => {
                self.literal(lit).map(Atom::Literal).or_else(|| self.orders.get(&lit).copied())?
            }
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

    /// `None` for a precedence that has no literal in this engine.
    pub fn import(&self, atom: Atom, encoding: &Encoding) -> Option<engine::Atom> {
        let view = |var: Var| encoding.view(var.into());
        Some(match atom {
            Atom::Literal(literal) => encoding.lit(literal).into(),
            Atom::AtLeast(var, bound) => view(var).at_least(bound),
            Atom::AtMost(var, bound) => view(var).at_most(bound),
            Atom::Equal(var, value) => view(var).equal_to(value),
            Atom::NotEqual(var, value) => !view(var).equal_to(value),
            Atom::Has(set, value) => engine::Atom::In(encoding.set_variable(set).var, value),
            Atom::Lacks(set, value) => engine::Atom::In(!encoding.set_variable(set).var, value),
            Atom::Precedes { .. } => (*self.order_literals.get(&atom)?).into(),
        })
    }
}
