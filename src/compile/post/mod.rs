//! Posting: each constraint picks the cheapest clauses or instantiation that its arguments allow.

mod arithmetic;
mod boolean;
mod distinct;
mod element;
mod linear;
mod membership;
mod uniform;

use std::collections::HashMap;
use std::ops::Not;

use fzn_lib::Location;
pub use membership::restrict;

use super::Abort;
use crate::engine::{Atom, Engine, IntVar, Learning, Lit, State};
use crate::ranges::Range;
use crate::views::{AnyView, View};

/// The literals that switch a constraint and its negation on.
///
/// A plain constraint, its `_imp` form and its `_reif` form differ only in these. Negating a
/// constraint swaps them, which is how `and` comes from `or`.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    holds_if: Lit,
    fails_if: Lit,
}

impl Control {
    const ALWAYS: Self = Self::only_if(Lit::TRUE);

    /// `lit → constraint`
    pub const fn only_if(lit: Lit) -> Self {
        Self { holds_if: lit, fails_if: Lit::FALSE }
    }

    /// `lit ↔ constraint`
    pub fn exactly_if(lit: Lit) -> Self {
        Self { holds_if: lit, fails_if: !lit }
    }
}

impl Not for Control {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds_if: self.fails_if, fails_if: self.holds_if }
    }
}

pub struct Poster<'a, L> {
    engine: &'a mut Engine<L>,
    /// Where the constraint that is being posted stands.
    pub location: Location,
    /// Integer variables that stand in for constants and Booleans in arrays of integer views.
    constants: HashMap<i64, IntVar>,
    booleans: HashMap<Lit, IntVar>,
    /// How many entries of constant arrays have been turned into clauses.
    encoded_entries: u64,
}

impl<'a, L: Learning> Poster<'a, L> {
    pub fn new(engine: &'a mut Engine<L>) -> Self {
        let location = Location { line: 1, column: 1 };
        Self {
            engine,
            location,
            constants: HashMap::new(),
            booleans: HashMap::new(),
            encoded_entries: 0,
        }
    }

    fn clause(&mut self, atoms: impl IntoIterator<Item = impl Into<Atom>>) -> Result<(), Abort> {
        Ok(self.engine.add_clause(atoms)?)
    }

    fn require(&mut self, atom: Atom) -> Result<(), Abort> {
        self.clause([atom])
    }

    fn imply(
        &mut self,
        premise: impl Into<Atom>,
        conclusion: impl Into<Atom>,
    ) -> Result<(), Abort> {
        self.clause([!premise.into(), conclusion.into()])
    }

    fn is_false(&self, lit: Lit) -> bool {
        self.engine.store.is_false(lit)
    }

    fn bounds(&self, view: impl View<Value = i64>) -> Range {
        Range::new(view.min(&self.engine.store), view.max(&self.engine.store))
    }

    fn fixed(&self, view: AnyView) -> Option<i64> {
        view.fixed(&self.engine.store)
    }

    /// The greatest absolute value.
    fn magnitude(&self, view: impl View<Value = i64>) -> i64 {
        let bounds = self.bounds(view);
        bounds.max.max(-bounds.min)
    }

    fn new_int(&mut self, bounds: Range) -> AnyView {
        AnyView::of(self.engine.store.new_int(bounds))
    }
}
