//! The current domain of every variable, and how domains are read.

use std::hint::select_unpredictable;

use super::dense::Dense;
use super::holes::{Holes, downward, upward};
use super::literal_index::LiteralIndex;
use super::{Atom, IntId, IntVar, LIMIT, Lit, SetDomains, SetVar, Table, Variable};
use crate::ranges::{Range, Reversible};

/// The domains at some moment: now, at the root, or when an inference was made.
pub trait State {
    fn lower(&self, var: IntVar) -> i64;
    fn contains(&self, var: IntVar, value: i64) -> bool;
    fn is_true(&self, lit: Lit) -> bool;
    /// Whether `value` is a known member.
    fn has(&self, var: SetVar, value: i64) -> bool;

    #[inline]
    fn upper(&self, var: IntVar) -> i64 {
        -self.lower(-var)
    }

    #[inline]
    fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    #[inline]
    fn is_assigned(&self, lit: Lit) -> bool {
        self.is_true(lit) | self.is_false(lit)
    }

    #[inline(always)]
    fn holds(&self, atom: Atom) -> bool {
        match atom {
            Atom::Lit(lit) => self.is_true(lit),
            Atom::AtLeast(var, bound) => self.lower(var) >= bound,
            Atom::Equal(var, value) => self.lower(var) == value && self.upper(var) == value,
            Atom::NotEqual(var, value) => !self.contains(var, value),
            Atom::In(var, value) => self.has(var, value),
        }
    }
}

/// What lies between the bounds of an integer variable.
#[derive(Clone, Debug, Default)]
pub(super) struct Interior {
    pub holes: Holes,
    pub literals: LiteralIndex,
}

/// The literal of an atom is assigned exactly when the domain decides that atom.
#[derive(Debug, Default)]
pub struct Domains {
    pub(super) truth: Dense<Lit, bool>,
    pub(super) lower: Dense<IntVar, i64>,
    pub(super) root_lower: Dense<IntVar, i64>,
    pub(super) interior: Dense<IntId, Interior>,
    /// Which integer variables are the codes of floats. It ends with the last that is.
    pub(super) continuous: Table<IntId, bool>,
    pub sets: SetDomains,
}

impl State for Domains {
    #[inline]
    fn lower(&self, var: IntVar) -> i64 {
        self.lower[var]
    }

    #[inline(always)]
    fn contains(&self, var: IntVar, value: i64) -> bool {
        (self.lower(var) <= value) & (value <= self.upper(var)) && !self.is_hole(var, value)
    }

    #[inline]
    fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit]
    }

    #[inline]
    fn has(&self, var: SetVar, value: i64) -> bool {
        self.sets.has(var, value)
    }
}

impl Domains {
    #[inline]
    pub fn bounds(&self, var: IntVar) -> Range {
        Range::new(self.lower(var), self.upper(var))
    }

    #[inline]
    pub fn is_fixed(&self, variable: Variable) -> bool {
        match variable {
            Variable::Bool(id) => self.is_assigned(id.lit()),
            Variable::Int(id) => self.lower(id.var()) == self.upper(id.var()),
            Variable::Set(id) => self.sets.is_fixed(id),
        }
    }

    #[inline]
    pub fn is_continuous(&self, variable: Variable) -> bool {
        matches!(variable, Variable::Int(id) if self.continuous.value(id))
    }

    #[inline]
    pub fn has_continuous(&self) -> bool {
        self.continuous.len() > 0
    }

    /// The number of values.
    #[inline]
    pub fn size(&self, id: IntId) -> u64 {
        let bounds = self.bounds(id.var());
        bounds.size() - self.interior[id].holes.count(bounds)
    }

    #[inline]
    pub fn ranges(&self, var: IntVar) -> impl Reversible {
        self.ranges_within(var, self.bounds(var))
    }

    /// A bit for each of the 64 values from `from` on, set if it is a member.
    #[inline(always)]
    pub fn word(&self, var: IntVar, from: i64) -> u64 {
        let (min, max) = (self.lower(var).max(from), self.upper(var).min(from.saturating_add(63)));
        if min > max {
            return 0;
        }
        let (holes, unused) = (&self.interior[var.id()].holes, 63 - (max - min));
        let members = match var.is_negated() {
            false => !holes.word(min) & (u64::MAX >> unused),
            true => (!holes.word(-max)).reverse_bits() >> unused,
        };
        members << (min - from)
    }

    /// The members of `var` in `range`, which must lie within its bounds.
    #[inline]
    pub(super) fn ranges_within(&self, var: IntVar, range: Range) -> impl Reversible {
        DomainRanges { domains: self, var, rest: range }
    }

    /// Whether `atom`, which holds, would not hold if there were no [`LIMIT`].
    pub(super) fn is_at_limit(&self, atom: Atom) -> bool {
        let is_open_below = |var, value| self.lower(var) == -LIMIT && value <= -LIMIT;
        match atom {
            Atom::AtLeast(var, bound) => is_open_below(var, bound),
            Atom::NotEqual(var, value) => {
                is_open_below(var, value) || is_open_below(-var, value.saturating_neg())
            }
            Atom::Lit(_) | Atom::Equal(..) | Atom::In(..) => false,
        }
    }

    #[inline(always)]
    pub(super) fn is_hole(&self, var: IntVar, value: i64) -> bool {
        self.interior[var.id()].holes.has(var.orient(value))
    }

    /// The least member that is at least `bound`, which lies within the bounds.
    #[inline(always)]
    pub(super) fn next_member(&self, var: IntVar, bound: i64) -> i64 {
        match self.interior[var.id()].holes {
            Holes::Word { bits, .. } => {
                let up = upward(bits, bound).trailing_ones();
                let down = downward(bits, -bound).leading_ones();
                bound + i64::from(select_unpredictable(var.is_negated(), down, up))
            }
            _ if !self.is_hole(var, bound) => bound,
            _ => {
                let upper = self.upper(var);
                self.find(var, Range::new(bound, upper), false).unwrap_or(upper)
            }
        }
    }

    /// The least value of `var` within `range` that is a hole (`hole`), or that is none.
    #[inline]
    pub(super) fn find(&self, var: IntVar, range: Range, hole: bool) -> Option<i64> {
        let holes = &self.interior[var.id()].holes;
        match var.is_negated() {
            false => holes.find_upward(range.min, range.max, hole),
            true => holes.find_downward(-range.min, -range.max, hole).map(|value| -value),
        }
    }

    /// Takes the lowest run of members out of `rest`.
    #[inline]
    fn take_run(&self, var: IntVar, rest: &mut Range) -> Option<Range> {
        if rest.is_empty() {
            return None;
        }
        let min = self.find(var, *rest, false)?;
        rest.min = self.find(var, Range::new(min, rest.max), true).unwrap_or(rest.max + 1);
        Some(Range::new(min, rest.min - 1))
    }
}

struct DomainRanges<'a> {
    domains: &'a Domains,
    var: IntVar,
    rest: Range,
}

impl Iterator for DomainRanges<'_> {
    type Item = Range;

    #[inline]
    fn next(&mut self) -> Option<Range> {
        self.domains.take_run(self.var, &mut self.rest)
    }
}

impl DoubleEndedIterator for DomainRanges<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Range> {
        let mut mirrored = self.rest.negated();
        let run = self.domains.take_run(-self.var, &mut mirrored);
        self.rest = mirrored.negated();
        run.map(Range::negated)
    }
}
