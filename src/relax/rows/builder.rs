//! The state of writing rows, and the small steps that all kinds of constraint use.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::engine::{Atom, IntId, IntVar, Key, Learning, Lit, State, Store, Table};
use crate::load::Encoding;
use crate::origin::Origin;
use crate::problem::{Affine, Domain, Literal, Problem};
use crate::ranges::{Range, Ranges};
use crate::relax::columns::{Columns, Meaning};
use crate::relax::fact::Derivation;
use crate::relax::pool::Pool;
use crate::relax::structure::Structures;
use crate::relax::sum::Sum;
use crate::simplex::{Bounds, Column};
use crate::views::{AnyVar, AnyView, BoolAsInt, Either, Indicator, View};

/// A variable with more values than this gets no column for each.
const MOST_VALUES: u64 = 1024;
/// A greater M would make a row that is no more than noise.
const GREATEST_M: i128 = 1 << 32;

pub struct Builder<'a, L> {
    pub problem: &'a Problem,
    pub encoding: &'a Encoding,
    pub store: &'a Store<L>,
    pub columns: Columns,
    pub pool: Pool,
    pub structures: Structures,
    /// The columns of each integer's atoms, by the index of that integer.
    pub atoms: BTreeMap<usize, AtomColumns>,
    /// How many rows have needed a big M.
    pub big_ms: usize,
    pub entries: usize,
    /// Whether something has been left out for lack of room.
    pub is_full: bool,
    /// For a proof, the constraint that the next rows restate.
    pub restated: Option<Origin>,
    room: usize,
    by_meaning: HashMap<Meaning, Column>,
    domains: Table<IntId, Option<&'a Domain>>,
}

/// The columns for `x = v` and for `x ≥ v`, each by its `v`.
#[derive(Default)]
pub struct AtomColumns {
    pub equal: BTreeMap<i64, Column>,
    pub at_least: BTreeMap<i64, Column>,
}

impl<'a, L: Learning> Builder<'a, L> {
    pub fn new(
        problem: &'a Problem,
        encoding: &'a Encoding,
        store: &'a Store<L>,
        room: usize,
    ) -> Self {
        let mut domains = Table::default();
        for var in problem.open_vars() {
            if let Either::Left(image) = encoding.view(var.into()).var() {
                *domains.entry(image.id()) = Some(&problem.domains[var]);
            }
        }
        Self {
            problem,
            encoding,
            store,
            columns: Columns::default(),
            pool: Pool::default(),
            structures: Structures::default(),
            atoms: BTreeMap::new(),
            big_ms: 0,
            entries: 0,
            is_full: false,
            restated: None,
            room,
            by_meaning: HashMap::new(),
            domains,
        }
    }

    /// Whether so many more entries fit. If not, it also sets `is_full`.
    pub fn has_room(&mut self, entries: usize) -> bool {
        let fits = self.entries.saturating_add(entries) <= self.room;
        self.is_full |= !fits;
        fits
    }

    pub fn column(&mut self, meaning: Meaning) -> Column {
        *self.by_meaning.entry(meaning).or_insert_with_key(|meaning| {
            let bounds = match meaning {
                // Without learning, the store cannot tell the root's holes from later ones.
                Meaning::Discrete(Either::Right(_)) => Bounds::new(0.0, 1.0),
                _ => meaning.bounds(&self.store.root()),
            };
            self.columns.root.push(bounds);
            self.columns.meanings.push(meaning.clone())
        })
    }

    pub fn existing_column(&self, var: IntVar) -> Option<Column> {
        self.by_meaning.get(&Meaning::Discrete(Either::Left(var))).copied()
    }

    pub fn int(&mut self, view: Affine) -> Sum {
        let view = self.encoding.view(view);
        self.var(view.var()) * view.factor() + view.offset
    }

    pub fn var(&mut self, var: AnyVar) -> Sum {
        match var {
            Either::Left(var) if let Some(value) = var.fixed(&self.store.root()) => value.into(),
            Either::Left(var) => {
                Sum::from(self.column(Meaning::Discrete(Either::Left(var.id().var()))))
                    * var.orient(1)
            }
            Either::Right(BoolAsInt(lit)) => self.atom(lit.into()),
        }
    }

    pub fn literal(&mut self, literal: Literal) -> Sum {
        self.atom(self.encoding.lit(literal).into())
    }

    /// 1 where the view has the value.
    pub fn equals(&mut self, view: Affine, value: i64) -> Sum {
        self.atom(self.encoding.view(view).equal_to(value))
    }

    /// 1 where the atom holds.
    pub fn atom(&mut self, atom: Atom) -> Sum {
        let (atom, is_negated) = self.plain(atom);
        let sum = match self.root_truth(atom) {
            Some(truth) => Sum::constant(truth),
            None => self.atom_column(atom, None).into(),
        };
        if is_negated { sum.complement() } else { sum }
    }

    /// The column of a plain atom that the root does not decide. If the atom has none yet, it shares
    /// the `equivalent` column, or else gets a new one.
    pub fn atom_column(&mut self, atom: Atom, equivalent: Option<Column>) -> Column {
        let meaning = Meaning::Discrete(Either::Right(Indicator(atom)));
        if let Some(column) = equivalent {
            self.by_meaning.entry(meaning.clone()).or_insert(column);
        }
        let column = self.column(meaning);
        match atom {
            Atom::Equal(var, value) => {
                self.atoms.entry(var.id().index()).or_default().equal.insert(value, column);
            }
            Atom::AtLeast(var, bound) => {
                self.atoms.entry(var.id().index()).or_default().at_least.insert(bound, column);
            }
            _ => {}
        }
        column
    }

    /// 1 where all the atoms hold.
    pub fn conjunction(&mut self, atoms: impl Iterator<Item = Atom>) -> Sum {
        let mut open = Vec::new();
        for atom in atoms {
            let (plain, is_negated) = self.plain(atom);
            match self.root_truth(plain) {
                Some(truth) if truth == is_negated => return Sum::constant(0),
                Some(_) => {}
                None => open.push(plain.negated_if(is_negated)),
            }
        }
        match open[..] {
            [] => Sum::constant(1),
            [atom] => self.atom(atom),
            _ => self.column(Meaning::Conjunction(open.into())).into(),
        }
    }

    /// The *plain* atom, which is the canonical form that an atom shares with its negation, and
    /// whether `atom` is the negation of that.
    pub fn plain(&self, atom: Atom) -> (Atom, bool) {
        // A bound on a float stays a literal. As an atom, a sum in intervals would mistake a strict
        // bound for the bound of its own term on that float.
        let atom = match atom {
            Atom::Lit(lit) if !self.store.is_continuous(self.store.meaning(lit).variable()) => {
                self.store.meaning(lit)
            }
            _ => atom,
        };
        let is_negated = match atom {
            Atom::Lit(lit) => lit.is_negated(),
            Atom::AtLeast(var, _) => var.is_negated(),
            Atom::In(var, _) => var.is_negated(),
            Atom::Equal(..) => false,
            Atom::NotEqual(..) => true,
        };
        match atom.negated_if(is_negated) {
            Atom::Equal(var, value) if var.is_negated() => {
                (Atom::Equal(-var, value.saturating_neg()), is_negated)
            }
            plain => (plain, is_negated),
        }
    }

    /// For a plain atom, if the root is known to decide it.
    pub fn root_truth(&self, atom: Atom) -> Option<bool> {
        let root = self.store.root();
        let decided = |atom: Atom| {
            [true, false].into_iter().find(|&truth| root.holds(atom.negated_if(!truth)))
        };
        match atom {
            Atom::Lit(lit) if lit.id() == Lit::TRUE.id() => Some(lit == Lit::TRUE),
            Atom::Lit(_) | Atom::AtLeast(..) => decided(atom),
            _ if self.store.is_at_root() => decided(atom),
            Atom::Equal(var, value) if !self.domain(var).contains(value) => Some(false),
            Atom::Equal(..) => root.holds(atom).then_some(true),
            Atom::NotEqual(..) | Atom::In(..) => None,
        }
    }

    /// The values that a plain integer may have at the root.
    pub fn domain(&self, var: IntVar) -> Domain {
        if self.store.is_at_root() {
            return self.store.ranges(var).collect();
        }
        let root = self.store.root();
        let bounds = Domain::from(Range::new(root.lower(var), root.upper(var)));
        self.domains.value(var.id()).map_or_else(|| bounds.clone(), |own| own.intersection(&bounds))
    }

    /// The values of a view in ascending order, unless there are many.
    pub fn values(&self, view: Affine) -> Option<Vec<i64>> {
        let view: AnyView = self.encoding.view(view);
        let root = self.store.root();
        let domain = match view.var() {
            Either::Left(var) if var.is_negated() => self.domain(-var).negated(),
            Either::Left(var) => self.domain(var),
            Either::Right(boolean) => Range::new(boolean.min(&root), boolean.max(&root)).into(),
        };
        let values = (domain.size() <= MOST_VALUES).then(|| domain.ranges().values())?;
        values.map(|value| value.checked_mul(view.factor())?.checked_add(view.offset)).collect()
    }

    /// The values of each view, if there is room for a few entries for each.
    pub fn all_values(&mut self, views: &[Affine]) -> Option<Vec<Vec<i64>>> {
        let (mut all, mut count) = (Vec::new(), 0);
        for &view in views {
            let values = self.values(view)?;
            count += 3 * values.len();
            all.push(self.has_room(count).then_some(values)?);
        }
        Some(all)
    }

    /// The bounds of a sum at the root, if it has them.
    pub fn range(&self, sum: &Sum) -> Option<(i128, i128)> {
        sum.min(&self.columns).zip(sum.max(&self.columns))
    }

    pub fn at_most(&mut self, left: Sum, right: impl Into<Sum>) {
        self.add_row(left - right, 0);
    }

    /// `sum ≤ 0`, in which a condition may have the coefficient `big_m`.
    fn add_row(&mut self, sum: Sum, big_m: i128) {
        if let Some(mut inequality) = sum.at_most_zero() {
            self.entries += inequality.terms.len();
            if let Some(origin) = self.restated {
                inequality.parents = Some(Vec::new());
                inequality.derive(&self.columns, |_| Derivation::Given { origin, big_m });
            }
            if let Some(row) = inequality.into_row(&self.columns) {
                self.pool.add(row, None);
            }
        }
    }

    pub fn at_least(&mut self, left: Sum, right: impl Into<Sum>) {
        self.at_most(right.into(), left);
    }

    pub fn equal(&mut self, left: Sum, right: impl Into<Sum>) {
        self.equal_if(&Sum::constant(1), left, right);
    }

    /// `condition → left ≤ right`. Where the condition is 0, the left side may be as great as it can be.
    pub fn at_most_if(&mut self, condition: &Sum, left: Sum, right: impl Into<Sum>) {
        let difference = left - right;
        if let Some(truth) = condition.as_constant() {
            if truth == 1 {
                self.at_most(difference, 0);
            }
        } else if let Some(inequality) = difference.clone().at_most_zero()
            && let Some(excess) = inequality.excess(&self.columns).filter(|&excess| excess > 0)
            && excess / inequality.greatest().max(1) <= GREATEST_M
        {
            self.big_ms +=
                usize::from(inequality.terms.len() > 1 && excess > inequality.greatest());
            self.add_row(difference - condition.clone().complement() * excess, excess);
        }
    }

    pub fn equal_if(&mut self, condition: &Sum, left: Sum, right: impl Into<Sum>) {
        let difference = left - right;
        self.at_most_if(condition, difference.clone(), 0);
        self.at_most_if(condition, -difference, 0);
    }

    /// `condition → sum ∈ range`, where an end of the range may be missing.
    pub fn within_if(&mut self, condition: &Sum, sum: Sum, range: Range) {
        if range.min > i64::MIN {
            self.at_most_if(condition, -sum.clone(), -i128::from(range.min));
        }
        if range.max < i64::MAX {
            self.at_most_if(condition, sum, range.max);
        }
    }
}
