//! Enumeration yields each assignment of the shown variables once, whatever the others do.
//!
//! A solution whose open decisions are all on shown variables cannot come again, since every
//! later branch negates one of them. Only the other solutions are remembered.

use hashbrown::HashSet;

use super::annotations::Annotations;
use super::setup::Setup;
use crate::engine::{Atom, Domains, Key, Learning, State, Store, Table, Trailed, Variable};
use crate::problem::VariableRef;
use crate::views::{AnyVar, Either, View};

pub struct Projection {
    shown: Vec<Variable>,
    is_shown: Table<Variable, bool>,
    /// How many of `shown`, from the first on, are known to be fixed.
    fixed: Trailed,
    remembered: HashSet<Box<[i64]>>,
    /// Whether the plan may decide another variable while a shown one is open.
    pub may_branch_on_hidden: bool,
}

impl Projection {
    pub fn new<L: Learning>(setup: Setup, annotations: &Annotations, store: &mut Store<L>) -> Self {
        let mut variables = Vec::new();
        for &shown in &setup.problem.shown {
            variables.push(setup.encoding.discrete(shown).variable());
            match shown {
                // A set determines its size.
                VariableRef::Set(set) => {
                    variables.push(Variable::Int(setup.encoding.set_variable(set).size.id()));
                }
                // A float that is a view of an integer shows that integer.
                VariableRef::Float(var)
                    if let Either::Right(integer) = setup.encoding.floats[var].root() =>
                {
                    variables.push(integer.0.variable());
                }
                _ => {}
            }
        }
        variables.sort_unstable_by_key(|variable| variable.index());
        variables.dedup();
        let mut is_shown = Table::default();
        for &variable in &variables {
            *is_shown.entry(variable) = true;
        }
        let mut projection = Self {
            shown: variables,
            is_shown,
            fixed: store.new_counter(0),
            remembered: HashSet::new(),
            may_branch_on_hidden: false,
        };
        let annotated = annotations.named.iter().map(|named| named.variable());
        let mut planned = annotated.chain(annotations.hints.iter().map(|hint| hint.variable()));
        projection.may_branch_on_hidden =
            planned.any(|variable| !store.is_fixed(variable) && !projection.shows(variable, store));
        projection
    }

    /// Whether the shown variables determine `variable`, as it is one or an atom of one.
    pub fn shows<L: Learning>(&self, variable: Variable, store: &Store<L>) -> bool {
        [variable, store.subject(variable)].iter().any(|&shown| self.is_shown.value(shown))
    }

    pub fn is_fixed<L: Learning>(&self, store: &mut Store<L>) -> bool {
        store
            .advance(self.fixed, &self.shown, |&variable, domains| domains.is_fixed(variable))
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
        let values = self.fingerprint(store);
        if may_come_again {
            !self.remembered.insert(values)
        } else {
            self.remembered.contains(&values)
        }
    }

    /// The values of the shown variables. A set gives its ranges, and then a value that ends none.
    fn fingerprint(&self, domains: &Domains) -> Box<[i64]> {
        let mut values = Vec::with_capacity(self.shown.len());
        for &variable in &self.shown {
            if let Variable::Set(id) = variable {
                values.extend(domains.sets.members(id.var()).flat_map(|run| [run.min, run.max]));
            }
            values.push(AnyVar::of(variable).map_or(i64::MAX, |var| var.min(domains)));
        }
        values.into()
    }

    /// A clause that rules out the current values of the shown variables, unless one is a set.
    pub fn exclusion(&self, state: &impl State) -> Option<Vec<Atom>> {
        let others = |var: AnyVar| [!var.at_least(var.min(state)), !var.at_most(var.min(state))];
        let atoms = self.shown.iter().map(|&variable| AnyVar::of(variable).map(others));
        Some(atoms.collect::<Option<Vec<_>>>()?.into_flattened())
    }
}
