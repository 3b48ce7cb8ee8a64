//! The state of loading, and the small steps that all encodings use.

use hashbrown::HashMap;

use super::abort::Abort;
use super::gathered::Gathered;
use crate::api::SetRepresentation;
use crate::engine::{Atom, Engine, IntVar, Learning, Lit, Propagator, State};
use crate::propagators::FloatConstraints;
use crate::ranges::{Range, Ranges};
use crate::views::set::WordSet;
use crate::views::{AnyView, IntView, View};

/// Propagators that add or multiply values in `i64` are posted only over magnitudes below this.
pub const MODEST: i64 = 1 << 60;

pub struct Loader<'a, L> {
    pub engine: &'a mut Engine<L>,
    /// Integer variables that stand in for constants and Booleans in arrays of integer views.
    pub constants: HashMap<i64, IntVar>,
    pub booleans: HashMap<Lit, IntVar>,
    pub constant_sets: HashMap<Vec<Range>, WordSet>,
    pub set_representation: SetRepresentation,
    /// How many entries of arrays, tables and diagrams have been turned into clauses.
    encoded_entries: usize,
    pub floats: FloatConstraints,
    pub gathered: Gathered,
    /// Whether a proof is written. Then each propagator stands for one constraint, and an encoding
    /// adds no variable.
    pub needs_justification: bool,
    /// Whether the constraint that is being loaded asks for a strength, and the model's own search
    /// is followed.
    pub owes_strength: bool,
}

impl<'a, L: Learning> Loader<'a, L> {
    pub fn new(engine: &'a mut Engine<L>, set_representation: SetRepresentation) -> Self {
        Self {
            engine,
            constants: HashMap::new(),
            booleans: HashMap::new(),
            constant_sets: HashMap::new(),
            set_representation,
            encoded_entries: 0,
            floats: FloatConstraints::default(),
            gathered: Gathered::default(),
            needs_justification: false,
            owes_strength: false,
        }
    }

    /// Refuses the constraint that is being loaded.
    pub fn unsupported(&self, cause: &'static str) -> Abort {
        Abort::Unsupported { origin: self.engine.origin(), cause }
    }

    /// Posts a propagator that only strengthens others. The engine may pass it over, unless the model
    /// asks for that strength under its own search.
    pub fn post_redundant(&mut self, propagator: impl Propagator) {
        match self.owes_strength {
            true => self.engine.post(propagator),
            false => self.engine.post_redundant(propagator),
        }
    }

    pub fn clause(
        &mut self,
        atoms: impl IntoIterator<Item = impl Into<Atom>>,
    ) -> Result<(), Abort> {
        Ok(self.engine.add_clause(atoms)?)
    }

    pub fn require(&mut self, atom: Atom) -> Result<(), Abort> {
        self.clause([atom])
    }

    pub fn imply(
        &mut self,
        premise: impl Into<Atom>,
        conclusion: impl Into<Atom>,
    ) -> Result<(), Abort> {
        self.clause([!premise.into(), conclusion.into()])
    }

    pub fn imply_both_ways(&mut self, left: Atom, right: Atom) -> Result<(), Abort> {
        self.imply(left, right)?;
        self.imply(right, left)
    }

    /// `atom` holds exactly if one of the `supports` does.
    pub fn tie_to_supports(
        &mut self,
        atom: Atom,
        supports: impl Iterator<Item = Atom> + Clone,
    ) -> Result<(), Abort> {
        supports.clone().try_for_each(|support| self.imply(support, atom))?;
        self.clause(supports.chain([!atom]))
    }

    /// Whether there is room for this many more entries in clauses. If so, they are counted.
    pub fn may_encode(&mut self, entries: usize) -> bool {
        let fits = self.has_room(entries);
        self.encoded_entries += if fits { entries } else { 0 };
        fits
    }

    pub fn has_room(&self, entries: usize) -> bool {
        self.encoded_entries + entries <= self.engine.tuning.most_encoded_entries
    }

    /// Makes the literals for all of a view's values in the order in which that is cheapest.
    pub fn name_values(&mut self, view: AnyView) {
        let var = AnyView::of(view.var().plain());
        for value in self.values(var) {
            self.lit(var.equal_to(value));
        }
    }

    pub fn lit(&mut self, atom: Atom) -> Lit {
        self.engine.store.lit(atom)
    }

    /// All values of a view, whose domain must be small.
    pub fn values(&self, view: AnyView) -> Vec<i64> {
        view.ranges(&self.engine.store).values().collect()
    }

    pub fn size(&self, view: AnyView) -> u64 {
        view.size(&self.engine.store)
    }

    /// The bounds of all the views together, if there are any.
    pub fn hull(&self, views: impl IntoIterator<Item = AnyView>) -> Option<Range> {
        views
            .into_iter()
            .map(|view| self.bounds(view))
            .reduce(|a, b| Range::new(a.min.min(b.min), a.max.max(b.max)))
    }

    pub fn confine(&mut self, view: AnyView, bounds: Range) -> Result<(), Abort> {
        self.require(view.at_least(bounds.min))?;
        self.require(view.at_most(bounds.max))
    }

    /// Confines a view to `length` values from `base` on, and counts them from 0.
    pub fn position(&mut self, view: AnyView, base: i64, length: usize) -> Result<AnyView, Abort> {
        self.confine(view, Range::new(base, base + length as i64 - 1))?;
        Ok(match self.fixed(view) {
            Some(value) => AnyView::constant(value - base),
            None => AnyView { offset: view.offset - base, ..view },
        })
    }

    pub fn is_false(&self, lit: Lit) -> bool {
        self.engine.store.is_false(lit)
    }

    pub fn bounds(&self, view: impl View<Value = i64>) -> Range {
        Range::new(view.min(&self.engine.store), view.max(&self.engine.store))
    }

    pub fn fixed(&self, view: AnyView) -> Option<i64> {
        view.fixed(&self.engine.store)
    }

    /// The greatest absolute value.
    pub fn magnitude(&self, view: impl View<Value = i64>) -> i64 {
        let bounds = self.bounds(view);
        bounds.max.max(-bounds.min)
    }

    pub fn new_int(&mut self, bounds: Range) -> AnyView {
        AnyView::of(self.engine.store.new_int(bounds))
    }
}
