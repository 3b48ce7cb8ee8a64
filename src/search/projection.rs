//! Enumeration yields each assignment of the shown variables once, whatever the others do.
//!
//! A solution whose open decisions are all on shown variables cannot come again, since every
//! later branch negates one of them. Only the other solutions are remembered.

use std::collections::HashSet;

use crate::engine::{Atom, Cell, Key, Learning, State, Store, Table, Variable};
use crate::views::{AnyVar, AnyView, View};

pub struct Projection {
    shown: Vec<AnyVar>,
    is_shown: Table<Variable, bool>,
    /// How many of `shown`, from the first on, are known to be fixed.
    fixed: Cell,
    remembered: HashSet<Box<[i64]>>,
}

impl Projection {
    pub fn new<L: Learning>(views: Vec<AnyView>, store: &mut Store<L>) -> Self {
        let mut variables: Vec<Variable> = views.iter().map(|view| view.var().variable()).collect();
        variables.sort_unstable_by_key(|variable| variable.index());
        variables.dedup();
        let mut is_shown = Table::default();
        for &variable in &variables {
            *is_shown.entry(variable) = true;
        }
        let shown = variables.into_iter().map(AnyVar::from).collect();
        Self { shown, is_shown, fixed: store.new_cell(0), remembered: HashSet::new() }
    }

    /// Whether the shown variables determine `variable`, as it is one or an atom of one.
    pub fn shows<L: Learning>(&self, variable: Variable, store: &Store<L>) -> bool {
        [variable, store.subject(variable)].iter().any(|&shown| self.is_shown.value(shown))
    }

    pub fn is_fixed<L: Learning>(&self, store: &mut Store<L>) -> bool {
        store
            .advance(self.fixed, &self.shown, |var, domains| var.fixed(domains).is_some())
            .is_empty()
    }

    /// Whether the current solution, reached by the `open` decisions, has been seen before.
    pub fn repeats<L: Learning>(
        &mut self,
        store: &Store<L>,
        mut open: impl Iterator<Item = Atom>,
    ) -> bool {
        let may_come_again = open.any(|atom| !self.shows(atom.variable(), store));
        if !may_come_again && self.remembered.is_empty() {
            return false;
        }
        let values = self.shown.iter().map(|var| var.min(store)).collect();
        if may_come_again {
            !self.remembered.insert(values)
        } else {
            self.remembered.contains(&values)
        }
    }

    /// A clause that rules out the current values of the shown variables.
    pub fn exclusion(&self, state: &impl State) -> Vec<Atom> {
        let others = |var: &AnyVar| [!var.at_least(var.min(state)), !var.at_most(var.min(state))];
        self.shown.iter().flat_map(others).collect()
    }
}
