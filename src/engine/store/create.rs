//! New variables, and literals for the integer atoms that need one.

use super::{Store, nears_limit};
use crate::engine::literal_index::IndexEntry;
use crate::engine::trail::{BoolInfo, ChangeId, Meaning, MeaningId, Position};
use crate::engine::{Atom, IntVar, LIMIT, Learning, Lit, State, Variable};
use crate::ranges::Range;

impl<L: Learning> Store<L> {
    pub fn new_bool(&mut self) -> Lit {
        for _ in 0..2 {
            self.domains.truth.push(false);
        }
        self.trail.bools.push(BoolInfo { position: Position::ROOT, meaning: MeaningId::NONE }).lit()
    }

    /// A variable over `bounds`, which must be a non-empty range within the limit.
    pub fn new_int(&mut self, bounds: Range) -> IntVar {
        debug_assert!(-LIMIT <= bounds.min && !bounds.is_empty() && bounds.max <= LIMIT);
        self.reached_limit |= nears_limit(bounds) || nears_limit(bounds.negated());
        for lower in [bounds.min, -bounds.max] {
            self.domains.lower.push(lower);
            self.domains.root_lower.push(lower);
            self.trail.last_change.push(ChangeId::NONE);
        }
        self.domains.interior.push(Default::default()).var()
    }

    /// A variable whose values stand for reals, so that search does not try to fix it.
    pub fn new_continuous(&mut self, bounds: Range) -> IntVar {
        let var = self.new_int(bounds);
        *self.domains.continuous.entry(var.id()) = true;
        var
    }

    /// The literal that is equivalent to `atom`, made if there is none.
    ///
    /// Only a bound may be asked for after a decision has settled it.
    pub fn lit(&mut self, atom: Atom) -> Lit {
        match atom {
            Atom::Lit(lit) => lit,
            Atom::AtLeast(var, _) if var.is_negated() => !self.lit(!atom),
            Atom::AtLeast(var, bound) => self.bound_lit(var, bound),
            Atom::Equal(var, value) if var.is_negated() => {
                self.value_lit(-var, value.saturating_neg())
            }
            Atom::Equal(var, value) => self.value_lit(var, value),
            Atom::NotEqual(..) => !self.lit(!atom),
            Atom::In(var, value) => self.member_lit(var, value),
        }
    }

    /// For a bound, the variable of the next literal that it implies, if any. Otherwise, its own.
    #[inline]
    pub(in crate::engine) fn nearest_literal(&self, atom: Atom) -> Variable {
        match atom {
            Atom::AtLeast(var, bound)
                if let Some(lit) =
                    self.domains.interior[var.id()].literals.implied_by(var, bound) =>
            {
                Variable::Bool(lit.id())
            }
            _ => atom.variable(),
        }
    }

    fn bound_lit(&mut self, var: IntVar, bound: i64) -> Lit {
        let atom = Atom::AtLeast(var, bound);
        let root = self.root_bounds(var);
        if bound <= root.min || bound > root.max {
            self.reached_limit |= self.is_at_limit(if bound <= root.min { atom } else { !atom });
            return (bound <= root.min).into();
        }
        let mut lit = self.domains.interior[var.id()].literals.entry(bound).at_least;
        if lit == IndexEntry::ABSENT {
            lit = self.new_lit_for(Meaning::AtLeast(var, bound));
            self.domains.interior[var.id()].literals.entry(bound).at_least = lit;
            if self.holds(atom) {
                self.assign_late(lit, var, bound);
            } else if self.holds(!atom) {
                self.assign_late(!lit, -var, 1 - bound);
            }
        }
        lit
    }

    fn value_lit(&mut self, var: IntVar, value: i64) -> Lit {
        if let Some(lit) = self.domains.interior[var.id()].literals.equal(value) {
            return lit;
        }
        let atom = Atom::Equal(var, value);
        if self.holds(atom) || self.holds(!atom) {
            debug_assert!(self.trail.at_root(), "a decision has settled {atom:?}");
            self.reached_limit |= self.is_at_limit(!atom);
            return self.holds(atom).into();
        }
        let lit = self.new_lit_for(Meaning::Equal(var, value));
        self.domains.interior[var.id()].literals.entry(value).equal = lit;
        lit
    }

    pub(super) fn new_lit_for(&mut self, meaning: Meaning) -> Lit {
        if let Some(lit) = self.spare_lits.pop() {
            (self.domains.truth[lit], self.domains.truth[!lit]) = (false, false);
            self.trail.meanings[self.trail.bools[lit.id()].meaning] = meaning;
            return lit;
        }
        let lit = self.new_bool();
        self.trail.bools[lit.id()].meaning = self.trail.meanings.push(meaning);
        lit
    }

    /// Dates a new literal back to the change that made `var ≥ bound` hold. Nothing watches it
    /// yet, so it needs no step.
    fn assign_late(&mut self, lit: Lit, var: IntVar, bound: i64) {
        let change = self.trail.change_reaching(var, bound);
        self.domains.truth[lit] = true;
        self.trail.bools[lit.id()].position = self.trail.change(change).position;
        let level = self.trail.level_of(change).0 as usize;
        if self.trail.late.len() < level {
            self.trail.late.resize_with(level, Vec::new);
        }
        self.trail.late[level - 1].push(lit);
    }

    pub(in crate::engine) fn root_bounds(&self, var: IntVar) -> Range {
        Range::new(self.domains.root_lower[var], -self.domains.root_lower[-var])
    }
}
