//! The one rule about cardinalities: `Σ sizes + |a ∩ b| ≤ 0`, where only known members are counted.
//!
//! Sizes and counts are [measures](crate::ranges::Ranges::measure), so the rule holds for
//! complements as it does for finite sets.

use crate::engine::{
    Atom, Conflict, Domains, Explanation, IntVar, Learning, Rule, State, Store, Tag,
};
use crate::propagators::Inequalities;
use crate::propagators::limits::MOST_LEARNED_VALUES;
use crate::ranges::{Ranges, intersection, union};
use crate::views::View;
use crate::views::set::{Counted, Elements, Known};

pub struct Balance<'a, S, const N: usize> {
    pub sizes: [IntVar; N],
    pub sets: [Known<'a, S>; 2],
}

impl<S: Counted, const N: usize> Balance<'_, S, N> {
    /// Tells whether it narrowed a size.
    #[inline(always)]
    pub fn enforce<L: Learning>(&self, store: &mut Store<L>, rule: Rule) -> Result<bool, Conflict> {
        let [a, b] = self.sets;
        let slack =
            self.sizes.iter().fold(-a.and(b).measure(store), |rest, size| rest - size.min(store));
        let mut has_narrowed = false;
        for (index, size) in self.sizes.iter().enumerate() {
            let max = size.min(store) + slack;
            has_narrowed |= max < size.max(store);
            size.set_max(store, max, rule.at(index))?;
        }
        Ok(has_narrowed)
    }

    pub fn linearize(&self, inequalities: &mut Inequalities, domains: &Domains) {
        let [a, b] = self.sets;
        let gained = || {
            intersection(a.and(b).ranges(domains), union(a.universe(domains), b.universe(domains)))
        };
        // Only learning reads the conditions, and it is never on with more values than this.
        let may_be_learning = gained().measure() <= MOST_LEARNED_VALUES as i64;
        let values = may_be_learning.then(|| gained().values()).into_iter().flatten();
        let conditions = values.flat_map(|v| [a.has(v), b.has(v)]);
        inequalities.add(
            conditions,
            self.sizes.map(|size| size.summand(domains)),
            (-a.and(b).measure(domains)).into(),
        );
    }

    pub fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let mut least_count = 0;
        for (index, size) in self.sizes.iter().enumerate() {
            if index == tag.index() {
                least_count -= size.max_needed(needed);
            } else {
                least_count -= size.min(&why.past);
                why.push(size.at_least(size.min(&why.past)));
            }
        }
        explain_count(self.sets, least_count, why);
    }
}

/// Explains that the measure of `a ∩ b` is at least `least`, by just enough common members.
pub fn explain_count<S: Counted>([a, b]: [Known<S>; 2], least: i64, why: &mut Explanation) {
    let (past, root, now) = (why.past, why.past.root(), why.past.now());
    let gained = || {
        let universe = union(a.universe(now), b.universe(now));
        let values = intersection(a.and(b).ranges(now), universe).values();
        values
            .map(|v| [a.has(v), b.has(v)])
            .filter(|atoms| !atoms.iter().all(|&atom| root.holds(atom)))
    };
    let wanted = least - (a.and(b).measure(now) - gained().count() as i64);
    let in_time = gained().filter(|atoms| atoms.iter().all(|&atom| past.holds(atom)));
    for [in_a, in_b] in in_time.take(wanted.max(0) as usize) {
        why.push(in_a);
        why.extend((in_b != in_a).then_some(in_b));
    }
}
