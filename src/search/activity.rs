//! Activity-based search: branch on what took part in recent conflicts (Moskewicz et al., 2001),
//! towards the value that it last had (Pipatsrisawat and Darwiche, 2007) or has in the incumbent.
//! The terms of the objective go towards their cheapest values instead, as they do in CP-SAT.

use super::heap::Heap;
use super::value_choice::{finite_part, midpoint};
use crate::engine::{
    Atom, BoolId, Domains, IntId, IntVar, LIMIT, Learning, Level, Lit, State, Store, Table,
    Trailed, Variable,
};
use crate::ranges::Range;
use crate::views::{AnyVar, BoolAsInt, Either, View};

/// It holds unless a mode sets another.
const DECAY: f64 = 0.95;
const CEILING: f64 = 1e100;
/// Above this many values, a variable that has been in a conflict is halved and not fixed.
const WIDE_DOMAIN: u64 = 256;
/// Starting scores lie below this, and so below any that a conflict gave.
const UNTOUCHED: f64 = 1e-50;

pub struct Activity {
    /// The variables that it must fix. The literals of their atoms join the heap as they are bumped.
    members: Vec<Variable>,
    /// How many members, from the first on, are known to be fixed.
    fixed: Trailed,
    /// Empty until the first decision, so that a search that never gets here pays nothing.
    heap: Option<Heap>,
    /// How many of the variables that the heap has set aside are known to be fixed.
    aside: Trailed,
    increment: f64,
    /// What is left of a score after each conflict.
    pub decay: f64,
    has_been_in_conflict: Table<IntId, bool>,
    /// The value to aim for. Once there is an incumbent, the literal of an atom follows its integer.
    pub targets: Table<Variable, Option<i64>>,
    pub has_incumbent: bool,
    /// For a term of the objective, the end of its domain that costs least. It goes before a target.
    cheapest: Table<Variable, Option<i64>>,
    /// Whether only a branch that is longer than the longest so far leaves its values as targets.
    pub aims_at_longest: bool,
    pub longest_branch: usize,
    objective: Option<IntVar>,
}

impl Activity {
    /// `members` are tried in their order until conflicts say otherwise.
    pub fn new<L: Learning>(
        members: Vec<Variable>,
        objective: Option<IntVar>,
        store: &mut Store<L>,
    ) -> Self {
        let fixed = store.new_counter(0);
        Self {
            members,
            fixed,
            heap: None,
            aside: store.new_counter(0),
            increment: 1.0,
            decay: DECAY,
            has_been_in_conflict: Table::default(),
            targets: Table::default(),
            has_incumbent: false,
            cheapest: Table::default(),
            aims_at_longest: false,
            longest_branch: 0,
            objective,
        }
    }

    /// From now on, it aims for the least value of this signed variable or literal.
    pub fn minimise(&mut self, term: AnyVar) {
        let value = match term {
            Either::Left(var) => var.orient(-LIMIT),
            Either::Right(BoolAsInt(lit)) => lit.is_negated().into(),
        };
        *self.cheapest.entry(term.variable()) = Some(value);
    }

    pub fn is_engaged(&self) -> bool {
        self.heap.is_some()
    }

    pub fn engage(&mut self) -> &mut Heap {
        self.heap.get_or_insert_with(|| {
            let mut heap = Heap::default();
            for (rank, &member) in (1_u32..).zip(&self.members) {
                heap.raise(member, UNTOUCHED / f64::from(rank));
            }
            heap
        })
    }

    /// The next decision, unless every member is fixed.
    pub fn choose<L: Learning>(&mut self, store: &mut Store<L>) -> Option<Atom> {
        let variable = self.next_variable(store)?;
        Some(match variable {
            Variable::Int(id) => self.towards_target(id.var(), store),
            Variable::Set(id) => {
                let value = store.sets.undecided(id).next()?.min;
                // A set has targets only through its literals. Without them it fills up, which
                // ends soonest once its size is fixed.
                let target = store
                    .sets
                    .lit(id.var(), value)
                    .map(|lit| self.targets.value(Variable::Bool(lit.id())));
                Atom::In(id.var(), value).negated_if(target.is_some_and(|target| target != Some(1)))
            }
            Variable::Bool(id) => id.lit().negated_if(!self.polarity(id, store)).into(),
        })
    }

    fn polarity<L: Learning>(&self, id: BoolId, store: &Store<L>) -> bool {
        let (variable, meaning) = (Variable::Bool(id), store.meaning(id.lit()));
        let saved = self.targets.value(variable);
        match meaning {
            _ if let Some(value) = self.cheapest.value(variable) => value == 1,
            Atom::AtLeast(var, bound) if self.cheapest.value(meaning.variable()).is_some() => {
                self.target(var, store) >= bound
            }
            _ if saved.is_some() && !self.has_incumbent => saved == Some(1),
            Atom::AtLeast(var, bound) => self.target(var, store) >= bound,
            Atom::Equal(var, value) => self.target(var, store) == value,
            _ => saved == Some(1),
        }
    }

    /// The most active variable that is open, unless every member is fixed.
    pub fn next_variable<L: Learning>(&mut self, store: &mut Store<L>) -> Option<Variable> {
        store
            .advance(self.fixed, &self.members, |&member, domains| domains.is_fixed(member))
            .first()?;
        let (aside, heap) = (self.aside, self.engage());
        heap.review(store.counter(aside), |variable| store.is_fixed(variable));
        while store.is_fixed(heap.peek()?) {
            heap.set_top_aside();
        }
        if store.is_at_root() {
            heap.dismiss();
        }
        store.set_counter(aside, heap.aside_count());
        heap.peek()
    }

    /// The value within the bounds of a plain variable that is nearest to its target.
    fn target(&self, var: IntVar, domains: &Domains) -> i64 {
        let variable = Variable::Int(var.id());
        let target = match self.objective {
            Some(objective) if objective.id() == var.id() => {
                objective.orient(domains.lower(objective))
            }
            _ => self.cheapest.value(variable).or(self.targets.value(variable)).unwrap_or(i64::MIN),
        };
        target.clamp(domains.lower(var), domains.upper(var))
    }

    fn towards_target(&self, var: IntVar, domains: &Domains) -> Atom {
        let (bounds, target): (Range, i64) = (domains.bounds(var), self.target(var, domains));
        if let Some(atom) = finite_part(var.into(), bounds) {
            return atom;
        }
        let cut = if self.has_been_in_conflict.value(var.id()) && bounds.size() > WIDE_DOMAIN {
            midpoint(bounds)
        } else {
            (target - 1).max(bounds.min)
        };
        if target <= cut { var.at_most(cut) } else { var.at_least(cut + 1) }
    }

    /// Credits a variable with a part in the current conflict.
    ///
    /// While learning, only literals score. An integer would collect the credit of all its bounds and
    /// be fixed early, where splitting it at one literal makes for much shorter proofs.
    #[inline]
    pub fn bump<L: Learning>(&mut self, variable: Variable) {
        if let Variable::Int(id) = variable {
            *self.has_been_in_conflict.entry(id) = true;
            if L::ON {
                return;
            }
        }
        if let Some(heap) = &mut self.heap {
            heap.raise(variable, self.increment);
        }
    }

    /// Ends a conflict, which makes all earlier ones count for less.
    pub fn decay(&mut self) {
        self.increment /= self.decay;
        if self.increment > CEILING {
            self.increment /= CEILING;
            self.heap.iter_mut().for_each(|heap| heap.divide_scores(CEILING));
        }
    }

    /// Saves the values of the variables that backtracking to `level` will open, or else all those of a
    /// branch that is the longest so far.
    pub fn before_backtrack<L: Learning>(&mut self, store: &Store<L>, level: Level) {
        if !self.is_engaged() || self.has_incumbent {
            return;
        }
        let level = match self.aims_at_longest {
            false => level,
            true if store.consistent_steps() <= self.longest_branch => return,
            true => {
                self.longest_branch = store.consistent_steps();
                Level::ROOT
            }
        };
        store.visit_above(level, |variable| {
            if let Some(value) = AnyVar::of(variable).and_then(|var| var.fixed(store)) {
                *self.targets.entry(variable) = Some(value);
            }
        });
    }

    /// The truth of `lit` in the targets, if they tell it.
    pub fn is_aimed_true<L: Learning>(&self, lit: Lit, store: &Store<L>) -> Option<bool> {
        match store.meaning(lit) {
            Atom::In(..) => self.is_aimed_at(lit.into()),
            atom => self.is_aimed_at(atom),
        }
    }

    pub fn is_aimed_at(&self, atom: Atom) -> Option<bool> {
        let target = |var: IntVar| {
            self.targets.value(Variable::Int(var.id())).map(|value| var.orient(value))
        };
        Some(match atom {
            Atom::AtLeast(var, bound) => target(var)? >= bound,
            Atom::Equal(var, value) => target(var)? == value,
            Atom::NotEqual(var, value) => target(var)? != value,
            Atom::In(..) => return None,
            Atom::Lit(lit) => {
                (self.targets.value(Variable::Bool(lit.id()))? == 1) != lit.is_negated()
            }
        })
    }

    /// Aims for a hint until the search has a value of its own.
    pub fn note_hint<L: Learning>(&mut self, hint: Atom, store: &Store<L>) {
        let of_lit = |lit: Lit| (Variable::Bool(lit.id()), i64::from(!lit.is_negated()));
        let target = match hint {
            Atom::Equal(var, value) => Some((hint.variable(), var.orient(value.max(-i64::MAX)))),
            Atom::AtLeast(var, min) if !var.is_negated() => Some((hint.variable(), min)),
            Atom::Lit(lit) => Some(of_lit(lit)),
            Atom::In(var, value) => store.sets.lit(var, value).map(of_lit),
            Atom::AtLeast(..) | Atom::NotEqual(..) => None,
        };
        if let Some((variable, value)) = target {
            *self.targets.entry(variable) = Some(value);
        }
    }

    /// Aims for the current solution from now on.
    pub fn note_incumbent(&mut self, domains: &Domains) {
        self.has_incumbent = true;
        for &member in &self.members {
            if let Some(value) = AnyVar::of(member).and_then(|var| var.fixed(domains)) {
                *self.targets.entry(member) = Some(value);
            }
            if let Variable::Set(id) = member {
                for lit in domains.sets.lits(id) {
                    *self.targets.entry(Variable::Bool(lit.id())) =
                        Some(domains.is_true(lit).into());
                }
            }
        }
    }
}
