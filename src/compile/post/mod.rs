//! Posting: each constraint picks the cheapest clauses or instantiation that its arguments allow.

mod arithmetic;
mod boolean;
mod counting;
mod distinct;
mod element;
mod extensional;
mod float;
mod linear;
mod membership;
mod order;
mod packing;
mod routing;
mod scheduling;
mod selection;
mod set;
mod uniform;

use std::ops::Not;

pub use extensional::Automaton;
pub use float::{Inverse, Rounding};
use fzn_lib::{Location, Strength};
use hashbrown::HashMap;
pub use membership::restrict;
pub use selection::Subscript;
pub use set::{Indexed, Set};

use super::Abort;
use super::presolve::polarity::Body;
use super::presolve::pool::{Merged, Pool};
use super::sum::Comparison;
use crate::SetRepresentation;
use crate::engine::{Atom, Domains, Engine, IntVar, Learning, Lit, State};
use crate::ranges::{Range, Ranges};
use crate::search::{Command, Relaxation};
use crate::views::set::WordSet;
use crate::views::{AnyView, IntView, View};

/// The literals that switch a constraint and its negation on.
///
/// A plain constraint, its `_imp` form and its `_reif` form differ only in these. Negating a
/// constraint swaps them, which is how `and` comes from `or`.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    pub holds_if: Lit,
    pub fails_if: Lit,
}

impl Control {
    pub const ALWAYS: Self = Self::only_if(Lit::TRUE);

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

/// Propagators that add or multiply values in `i64` are posted only over magnitudes below this.
const MODEST: i64 = 1 << 60;

pub struct Poster<'a, L> {
    engine: &'a mut Engine<L>,
    /// Where the constraint that is being posted stands.
    pub location: Location,
    /// Integer variables that stand in for constants and Booleans in arrays of integer views.
    constants: HashMap<i64, IntVar>,
    booleans: HashMap<Lit, IntVar>,
    constant_sets: HashMap<Vec<Range>, WordSet>,
    set_representation: SetRepresentation,
    /// How many entries of arrays, tables and diagrams have been turned into clauses.
    encoded_entries: usize,
    /// There is one while presolving.
    pool: Option<Pool>,
    pub script: Vec<Command>,
    pub relaxation: Relaxation,
}

impl<'a, L: Learning> Poster<'a, L> {
    pub fn new(
        engine: &'a mut Engine<L>,
        set_representation: SetRepresentation,
        presolves: bool,
    ) -> Self {
        let location = Location { line: 1, column: 1 };
        Self {
            engine,
            location,
            constants: HashMap::new(),
            booleans: HashMap::new(),
            constant_sets: HashMap::new(),
            set_representation,
            encoded_entries: 0,
            pool: presolves.then(Pool::default),
            script: Vec::new(),
            relaxation: Default::default(),
        }
    }

    /// Posts what has been held back, and reaches the fixpoint.
    pub fn propagate(&mut self) -> Result<(), Abort> {
        if let Some(pool) = self.pool.take() {
            self.release(pool.merge(&self.engine.store, self.engine.tuning))?;
            self.pool = Some(Pool::default());
        }
        self.engine.propagate().map_err(Abort::Halt)
    }

    fn release(
        &mut self,
        Merged { inequalities, distinct, exclusive }: Merged,
    ) -> Result<(), Abort> {
        inequalities.into_iter().try_for_each(|(control, sum)| self.sum_if(control, sum))?;
        for clique in distinct.cliques {
            self.all_different(
                &Vec::from_iter(clique.into_iter().map(AnyView::of)),
                &[],
                Some(Strength::Value),
            )?;
        }
        for [x, y] in distinct.rest {
            self.compare([(1, AnyView::of(x)), (-1, AnyView::of(y))], Comparison::NotEqual)?;
        }
        for clique in exclusive.cliques {
            let terms = clique.into_iter().map(|lit| (1, AnyView::of(lit)));
            self.compare(terms.chain([(-1, AnyView::constant(1))]), Comparison::LessEqual)?;
        }
        exclusive.rest.into_iter().try_for_each(|[a, b]| self.imply(a, !b))
    }

    pub fn state(
        &mut self,
        control: Control,
        body: Body,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        match body {
            Body::Sum(sum) => self.sum(control, sum, strength),
            Body::Or(lits) => self.or(control, &lits),
        }
    }

    pub fn domains(&self) -> &Domains {
        &self.engine.store
    }

    /// For `on_restart`.
    pub fn command(&mut self, command: Command) -> Result<(), Abort> {
        self.script.push(command);
        Ok(())
    }

    /// Adds a clause of two literals, or leaves it to presolve.
    fn either(&mut self, a: Lit, b: Lit) -> Result<(), Abort> {
        let store = &self.engine.store;
        let is_plain = |lit: Lit| !store.is_assigned(lit) && store.meaning(lit) == lit.into();
        match &mut self.pool {
            Some(pool) if a.id() != b.id() && is_plain(a) && is_plain(b) => {
                pool.hold_clause([a, b]);
                Ok(())
            }
            _ => self.clause([a, b]),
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

    /// Whether there is room for this many more entries in clauses. If so, they are counted.
    fn may_encode(&mut self, entries: usize) -> bool {
        let fits = self.has_room(entries);
        self.encoded_entries += if fits { entries } else { 0 };
        fits
    }

    fn has_room(&self, entries: usize) -> bool {
        self.encoded_entries + entries <= self.engine.tuning.most_encoded_entries
    }

    /// Makes the literals for all of a view's values in the order in which that is cheapest.
    fn name_values(&mut self, view: AnyView) {
        let var = AnyView::of(view.var().plain());
        for value in self.values(var) {
            self.lit(var.equal_to(value));
        }
    }

    fn lit(&mut self, atom: Atom) -> Lit {
        self.engine.store.lit(atom)
    }

    /// For a small domain.
    fn values(&self, view: AnyView) -> Vec<i64> {
        view.ranges(&self.engine.store).values().collect()
    }

    fn size(&self, view: AnyView) -> u64 {
        view.size(&self.engine.store)
    }

    /// The bounds of all the views together, if there are any.
    fn hull(&self, views: impl IntoIterator<Item = AnyView>) -> Option<Range> {
        views
            .into_iter()
            .map(|view| self.bounds(view))
            .reduce(|a, b| Range::new(a.min.min(b.min), a.max.max(b.max)))
    }

    fn confine(&mut self, view: AnyView, bounds: Range) -> Result<(), Abort> {
        self.require(view.at_least(bounds.min))?;
        self.require(view.at_most(bounds.max))
    }

    /// Confines a view to `length` values from `base` on, and counts them from 0.
    fn position(&mut self, view: AnyView, base: i64, length: usize) -> Result<AnyView, Abort> {
        self.confine(view, Range::new(base, base + length as i64 - 1))?;
        Ok(match self.fixed(view) {
            Some(value) => AnyView::constant(value - base),
            None => AnyView { offset: view.offset - base, ..view },
        })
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
