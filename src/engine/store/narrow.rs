//! Narrowing a domain: the trail, the literals and the subscribers all follow at once.
//!
//! A bound's literal only mirrors the bound, and conflict analysis sees the bound's change in its
//! place. The literal `x = v` is a step in its own right, and while learning every hole has one.

use super::{Conflict, Store, nears_limit};
use crate::engine::holes::Holes;
use crate::engine::trail::{Cause, Change, ChangeId, Hole, Position, Record, Step};
use crate::engine::{Atom, IntId, IntVar, Key, LIMIT, Learning, Lit, State};
use crate::ranges::Range;

impl<L: Learning> Store<L> {
    /// Makes `atom` hold, which it does not yet.
    #[inline(always)]
    pub(in crate::engine) fn apply(&mut self, atom: Atom, cause: Cause) -> Result<(), Conflict> {
        match atom {
            Atom::Lit(lit) => self.try_assign(lit, cause),
            Atom::AtLeast(var, bound) => self.try_raise(var, bound, cause),
            Atom::Equal(var, value) => self.try_fix(var, value, cause),
            Atom::NotEqual(var, value) => self.try_remove(var, value, cause),
            Atom::In(var, value) => self.try_include(var, value, cause),
        }
    }

    #[inline(always)]
    fn note_inference(&mut self, atom: Atom) {
        self.inferences = self.inferences.wrapping_add(1);
        self.report_inference(atom);
    }

    #[inline(never)]
    fn try_assign(&mut self, lit: Lit, cause: Cause) -> Result<(), Conflict> {
        self.note_inference(lit.into());
        if self.is_false(lit) {
            return Err(self.refute(cause, lit.into()));
        }
        self.assign(lit, cause);
        Ok(())
    }

    #[inline(never)]
    fn try_raise(&mut self, var: IntVar, bound: i64, cause: Cause) -> Result<(), Conflict> {
        self.note_inference(Atom::AtLeast(var, bound));
        let upper = self.upper(var);
        if bound > upper {
            self.reached_limit |= upper == LIMIT;
            // Ask less of a reason that can be lifted, and less of the upper bound otherwise.
            // The limit is no fact, though, so a bound beyond it must clash with the actual one.
            let is_lifted = matches!(cause, Cause::Deferred(..)) || bound > LIMIT;
            let bound = if is_lifted { upper + 1 } else { bound };
            return Err(self.refute(cause, Atom::AtLeast(var, bound)));
        }
        self.raise(var, bound, cause);
        Ok(())
    }

    #[inline(never)]
    fn try_fix(&mut self, var: IntVar, value: i64, cause: Cause) -> Result<(), Conflict> {
        self.note_inference(Atom::Equal(var, value));
        if !self.contains(var, value) {
            self.reached_limit |= self.is_at_limit(Atom::NotEqual(var, value));
            return Err(self.refute(cause, Atom::Equal(var, value)));
        }
        let (id, value) = (var.id(), var.orient(value));
        self.fix(id, value, self.domains.interior[id].literals.equal(value), cause);
        Ok(())
    }

    #[inline(never)]
    fn try_remove(&mut self, var: IntVar, value: i64, cause: Cause) -> Result<(), Conflict> {
        self.note_inference(Atom::NotEqual(var, value));
        if self.lower(var) == self.upper(var) {
            return Err(self.refute(cause, Atom::NotEqual(var, value)));
        }
        let (id, value) = (var.id(), var.orient(value));
        let lit = match self.domains.interior[id].literals.equal(value) {
            None if L::ON && !self.trail.at_root() => Some(self.lit(Atom::Equal(id.var(), value))),
            existing => existing,
        };
        self.remove(id, value, lit.map(|lit| !lit), cause);
        Ok(())
    }

    /// Makes an unassigned literal true. That cannot fail, since its atom is undecided too.
    #[inline(always)]
    pub(in crate::engine) fn assign(&mut self, lit: Lit, cause: Cause) {
        match self.trail.meaning(lit) {
            Atom::Lit(_) => self.push_lit(lit, cause),
            Atom::AtLeast(var, bound) => self.raise(var, bound, cause),
            Atom::Equal(var, value) => self.fix(var.id(), value, Some(lit), cause),
            Atom::NotEqual(var, value) => self.remove(var.id(), value, Some(lit), cause),
            Atom::In(var, value) => self.include(var, value, cause),
        }
    }

    /// Removes a whole range at the root.
    pub fn exclude(&mut self, var: IntVar, range: Range) -> Result<(), Conflict> {
        debug_assert!(self.trail.at_root());
        let (id, bounds) = (var.id(), self.bounds(var));
        // A gap that ends at the limit spares values beyond it, which are lost all the same.
        self.reached_limit |= (bounds.max == LIMIT && range.max == LIMIT)
            || (bounds.min == -LIMIT && (i64::MIN + 1..=-LIMIT).contains(&range.min));
        if range.max < bounds.min || range.min > bounds.max {
            return Ok(());
        } else if range == Range::ALL {
            self.report_inference(Atom::FALSE);
            return Err(self.refute(Cause::Fact, Atom::FALSE));
        } else if range.min <= bounds.min {
            return self.apply(Atom::AtLeast(var, range.max.saturating_add(1)), Cause::Fact);
        } else if range.max >= bounds.max {
            return self.apply(Atom::AtLeast(-var, 1 - range.min), Cause::Fact);
        } else if self.has_journal() {
            self.report_for_good(&[Atom::AtLeast(var, range.min), Atom::AtLeast(-var, -range.max)]);
        }
        let range = if var.is_negated() { range.negated() } else { range };
        let lits: Vec<_> = self.domains.interior[id].literals.equals_within(range).collect();
        for lit in lits {
            self.mirror(!lit, Position::ROOT);
        }
        let members = self.ranges_within(id.var(), range);
        for members in members.collect::<Vec<_>>() {
            self.punch(id, members);
        }
        Ok(())
    }

    /// Raises a lower bound to the least member that is at least `bound`. There must be one.
    fn raise(&mut self, var: IntVar, bound: i64, cause: Cause) {
        self.audit_inferences([Atom::AtLeast(var, bound)]);
        let (old, upper) = (self.lower(var), self.upper(var));
        let member = self.next_member(var, bound);
        if L::ON && member != bound {
            self.push_bound(var, bound, cause);
            self.push_bound(var, member, Cause::Domain);
        } else {
            self.push_bound(var, member, cause);
        }
        self.schedule.notify(self.subscribers.lower.of(var), member.abs_diff(old), &self.domains);
        self.reached_limit |= nears_limit(Range::new(member, upper));
        if member == upper {
            self.on_fixed(var, member);
        }
        if let Some(moving) = &mut self.moving {
            moving.push(var);
        }
    }

    #[inline(always)]
    fn on_fixed(&mut self, var: IntVar, value: i64) {
        let literals = &self.domains.interior[var.id()].literals;
        if let Some(entry) = literals.climb(var, literals.passed(var))
            && entry.value == var.orient(value)
            && !self.is_true(entry.equal)
        {
            self.push_lit(entry.equal, Cause::Domain);
        }
        self.schedule.notify(self.subscribers.fixed.of(var.id()), 1, &self.domains);
    }

    /// Fixes a variable to one of its several values. `lit` is the literal that says so, if there is one.
    fn fix(&mut self, id: IntId, value: i64, lit: Option<Lit>, mut cause: Cause) {
        if let Some(lit) = lit {
            self.push_lit(lit, cause);
            cause = Cause::Lit(lit);
        }
        for (var, bound) in [(id.var(), value), (-id.var(), -value)] {
            if self.lower(var) < bound {
                self.raise(var, bound, cause);
            }
        }
    }

    /// Removes one of a variable's several values. `lit` is the literal that says so, if there is one.
    fn remove(&mut self, id: IntId, value: i64, lit: Option<Lit>, cause: Cause) {
        let var = id.var();
        if let Some(lit) = lit {
            self.push_lit(lit, cause);
        }
        let Range { min, max } = self.bounds(var);
        if value == min || value == max {
            self.reached_limit |= value.abs() == LIMIT;
            let var = if value == min { var } else { -var };
            self.raise(var, var.orient(value) + 1, Cause::Domain);
        } else {
            self.punch(id, Range::single(value));
            if !self.trail.at_root() {
                self.trail.holes.push(Hole { id, value });
            }
        }
    }

    #[inline(always)]
    fn punch(&mut self, id: IntId, members: Range) {
        if let Some(known) = self.known_value(id.var()) {
            self.audit_inferences([Atom::NotEqual(
                id.var(),
                known.clamp(members.min, members.max),
            )]);
        }
        if !self.domains.interior[id].holes.is_chosen() {
            self.domains.interior[id].holes = Holes::for_hull(self.root_bounds(id.var()));
        }
        self.domains.interior[id].holes.add(members);
        self.schedule.notify(self.subscribers.hole.of(id), 1, &self.domains);
    }

    /// Writes and trails a lower bound, and assigns the literals that it crosses.
    #[inline(always)]
    fn push_bound(&mut self, var: IntVar, bound: i64, cause: Cause) {
        let old_bound = std::mem::replace(&mut self.domains.lower[var], bound);
        let previous = self.trail.last_change[var];
        let literals = &self.domains.interior[var.id()].literals;
        let has_lits = !literals.is_empty();
        let mut position = Position::ROOT;
        match self.trail.checkpoints.last() {
            None => self.domains.root_lower[var] = bound,
            Some(mark) if !L::ON && previous.index() >= mark.changes as usize => {
                position = self.trail.now();
            }
            Some(_) => {
                position = self.trail.now();
                let change = ChangeId::from_index(self.trail.changes.len());
                let old_passed = literals.passed(var);
                self.trail.changes.push(Change { var, old_bound, old_passed, previous, position });
                self.trail.last_change[var] = change;
                if L::ON {
                    self.push_step(Step::bound(change), cause);
                }
            }
        }
        if has_lits {
            self.cross_literals(var, bound, position);
        }
    }

    #[inline(never)]
    fn cross_literals(&mut self, var: IntVar, bound: i64, position: Position) {
        let mut passed = self.domains.interior[var.id()].literals.passed(var);
        while let Some(entry) = self.domains.interior[var.id()].literals.climb(var, passed) {
            let value = var.orient(entry.value);
            if value >= bound {
                if value == bound && !var.is_negated() {
                    self.mirror(entry.at_least, position);
                }
                break;
            }
            self.mirror(entry.at_least.negated_if(var.is_negated()), position);
            if !self.is_assigned(entry.equal) {
                self.push_lit(!entry.equal, Cause::Domain);
            }
            passed += 1;
        }
        self.domains.interior[var.id()].literals.set_passed(var, passed);
    }

    /// Makes `lit` true as of `position`, unless it is assigned.
    #[inline(always)]
    fn mirror(&mut self, lit: Lit, position: Position) {
        if !self.is_assigned(lit) {
            self.domains.truth[lit] = true;
            self.trail.bools[lit.id()].position = position;
            self.push_step(Step::lit(lit), Cause::Domain);
        }
    }

    #[inline(always)]
    pub(super) fn push_lit(&mut self, lit: Lit, cause: Cause) {
        self.audit_inferences([lit.into()]);
        self.domains.truth[lit] = true;
        self.trail.bools[lit.id()].position =
            if self.trail.at_root() { Position::ROOT } else { self.trail.now() };
        self.push_step(Step::lit(lit), cause);
    }

    #[inline(always)]
    fn push_step(&mut self, step: Step, cause: Cause) {
        self.trail.steps.push(step);
        if L::ON {
            self.trail.records.push(Record { cause, level: self.trail.level() });
        }
    }
}
