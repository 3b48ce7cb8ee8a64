//! Making and narrowing set variables. Their literals and their subscribers follow at once.
//!
//! All narrowing is inclusion: to exclude a value, include it in the complement.

use super::{Conflict, Store};
use crate::engine::sets::{Diagram, Runs, SetChange, SetInfo};
use crate::engine::trail::{Cause, Meaning};
use crate::engine::{
    Atom, Domains, ElementReason, LIMIT, Learning, Lit, SetId, SetKind, SetVar, State,
};
use crate::ranges::{Cache, Range, Ranges, Word, complement, intersection};

impl<L: Learning> Store<L> {
    /// The most values that a complete domain may be over.
    pub const MOST_DIAGRAM_VALUES: i64 = Diagram::MOST_VALUES;

    /// Moves the frame of the words, unless there is a set variable already.
    pub fn place_frame(&mut self, base: i64) {
        if self.sets.info.len() == 0 {
            self.domains.sets.base = base.clamp(-LIMIT, LIMIT - Word::WIDTH);
        }
    }

    /// A variable over the subsets of `universe`, which lies within the limit and suits `kind`.
    pub fn new_set(&mut self, universe: &[Range], kind: SetKind) -> SetVar {
        let (sets, values) = (&mut self.domains.sets, || universe.iter().copied());
        let (word, runs) = match kind {
            SetKind::Word => (!Word::of(values(), sets.base), Runs::default()),
            _ => (Word::EMPTY, Runs::of(complement(values()))),
        };
        for (word, runs) in [Default::default(), (word, runs)] {
            sets.words.push(word);
            sets.runs.push(runs);
        }
        sets.named.push(Word::EMPTY);
        let diagram = (kind == SetKind::Diagram).then(|| Box::new(Diagram::new(universe)));
        let info = SetInfo { kind, universe: universe.into(), lits: Default::default(), diagram };
        let var = sets.info.push(info).var();
        if L::ON {
            values().values().for_each(|value| _ = self.member_lit(var, value));
        }
        var
    }

    pub(super) fn member_lit(&mut self, var: SetVar, value: i64) -> Lit {
        if let Some(lit) = self.sets.lit(var, value) {
            return lit;
        }
        let atom = Atom::In(var, value);
        if self.holds(atom) || self.holds(!atom) {
            debug_assert!(self.trail.at_root(), "a decision has settled {atom:?}");
            return self.holds(atom).into();
        }
        let (id, lit) = (var.id(), self.new_lit_for(Meaning::In(var.id().var(), value)));
        let sets = &mut self.domains.sets;
        sets.info[id].lits.entry(value).equal = lit;
        sets.named[id] = sets.named[id] | Word::single(value, sets.base);
        lit.negated_if(var.is_negated())
    }

    /// Computes a set, and then lets `write` change the domains that it was computed from.
    #[inline]
    pub fn with_snapshot<T>(
        &mut self,
        compute: impl FnOnce(&Domains, &mut Cache),
        write: impl FnOnce(&mut Self, &Cache) -> T,
    ) -> T {
        let mut snapshot = std::mem::take(&mut self.snapshot);
        compute(&self.domains, &mut snapshot);
        let result = write(self, &snapshot);
        self.snapshot = snapshot;
        result
    }

    /// Includes values in a variable of the kind [`SetKind::Word`].
    #[inline(always)]
    pub fn include_word(
        &mut self,
        var: SetVar,
        values: Word,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        let new = values & !self.sets.word(var);
        if new.is_empty() {
            return Ok(());
        }
        if let Some(value) = (new & self.sets.word(!var)).values(self.sets.base).next() {
            return Err(self.refuse(var, value, reason));
        }
        let named = new & self.sets.named[var.id()];
        if !named.is_empty() {
            self.assign_members(var, named.values(self.sets.base), reason);
        }
        self.gain_word(var, new);
        Ok(())
    }

    /// Includes values that are not known members in a variable of another kind.
    pub fn include_runs(
        &mut self,
        var: SetVar,
        new: &Cache,
        reason: impl ElementReason,
    ) -> Result<(), Conflict> {
        let clash = intersection(new.ranges(), self.sets.runs(!var)).next();
        if let Some(clash) = clash {
            return Err(self.refuse(var, clash.min, reason));
        }
        for range in new.ranges() {
            if L::ON {
                self.assign_members(var, range.values(), reason);
            }
            self.gain_run(var, range);
        }
        Ok(())
    }

    /// Includes values that are not known members in a complete domain. That may decide others.
    pub fn include_in_diagram(&mut self, var: SetVar, new: impl Ranges) -> Result<(), Conflict> {
        let new: Vec<Range> = new.collect();
        if intersection(new.iter().copied(), self.sets.runs(!var)).next().is_some() {
            return Err(self.refute(Cause::Fact, Atom::FALSE));
        }
        self.narrow_diagram(var.id(), |diagram| {
            (!new.is_empty()).then(|| diagram.with_values(new.into_iter(), !var.is_negated()))
        })
    }

    /// Leaves a complete domain only the sets that are among `sets`. An interval stays.
    pub fn keep_sets(&mut self, id: SetId, sets: &[&[Range]]) -> Result<(), Conflict> {
        self.narrow_diagram(id, |diagram| Some(diagram.among(sets)))
    }

    /// Leaves a complete domain only the sets whose cardinality lies within `sizes`.
    pub fn keep_sizes(&mut self, id: SetId, sizes: Range) -> Result<(), Conflict> {
        self.narrow_diagram(id, |diagram| diagram.with_sizes(sizes))
    }

    /// Complete domains have no reasons, so they serve only without learning.
    fn narrow_diagram(
        &mut self,
        id: SetId,
        narrow: impl FnOnce(&Diagram) -> Option<Diagram>,
    ) -> Result<(), Conflict> {
        let slot = &mut self.domains.sets.info[id].diagram;
        let Some(diagram) = slot.as_deref().and_then(narrow) else { return Ok(()) };
        let Some(hull) = diagram.hull() else { return Err(self.refute(Cause::Fact, Atom::FALSE)) };
        if let Some(old) = slot.replace(Box::new(diagram)) {
            self.log_set(SetChange::Diagram { id, old });
        }
        for (value, is_in) in hull {
            let var = id.var().negated_if(!is_in);
            if !self.sets.has(var, value) {
                self.gain_run(var, Range::single(value));
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn try_include(
        &mut self,
        var: SetVar,
        value: i64,
        cause: Cause,
    ) -> Result<(), Conflict> {
        if self.sets.has(!var, value) {
            return Err(self.refute(cause, Atom::In(var, value)));
        }
        self.include(var, value, cause);
        Ok(())
    }

    /// Includes an undecided value.
    pub(super) fn include(&mut self, var: SetVar, value: i64, cause: Cause) {
        if let Some(lit) = self.sets.lit(var, value) {
            self.push_lit(lit, cause);
        }
        match self.sets.kind(var.id()) {
            SetKind::Word => self.gain_word(var, Word::single(value, self.sets.base)),
            SetKind::Runs => self.gain_run(var, Range::single(value)),
            SetKind::Diagram => {
                let included = self.include_in_diagram(var, [Range::single(value)].into_iter());
                debug_assert!(included.is_ok(), "the interval was not the least one");
            }
        }
    }

    #[inline]
    fn refuse(&mut self, var: SetVar, value: i64, reason: impl ElementReason) -> Conflict {
        let cause = self.cause(reason.of(value));
        self.refute(cause, Atom::In(var, value))
    }

    #[inline(never)]
    fn assign_members(
        &mut self,
        var: SetVar,
        values: impl Iterator<Item = i64>,
        reason: impl ElementReason,
    ) {
        for value in values {
            if let Some(lit) = self.sets.lit(var, value) {
                let cause = self.cause(reason.of(value));
                self.push_lit(lit, cause);
            }
        }
    }

    #[inline(never)]
    fn gain_word(&mut self, var: SetVar, new: Word) {
        self.audit_inferences(new.values(self.sets.base).map(|value| Atom::In(var, value)));
        let old = self.sets.word(var);
        self.domains.sets.words[var] = old | new;
        self.log_set(SetChange::Word { var, old });
        self.schedule.notify(self.subscribers.members.of(var), new.measure() as u64, &self.domains);
    }

    /// While learning, the literals have been assigned with their reasons.
    fn gain_run(&mut self, var: SetVar, added: Range) {
        self.audit_inferences(added.values().map(|value| Atom::In(var, value)));
        let mut rest = added;
        while !L::ON
            && let Some(entry) = self.sets.info[var.id()].lits.first_within(rest)
        {
            if !self.is_assigned(entry.equal) {
                self.push_lit(entry.equal.negated_if(var.is_negated()), Cause::Fact);
            }
            rest.min = entry.value + 1;
        }
        self.domains.sets.runs[var].add(added);
        self.log_set(SetChange::Run { var, added });
        self.schedule.notify(self.subscribers.members.of(var), added.size(), &self.domains);
    }

    #[inline(always)]
    fn log_set(&mut self, change: SetChange) {
        if !self.trail.at_root() {
            self.trail.sets.push(change);
        }
    }
}
