//! Why a sum is too great: the minima of its terms, as weak as they may be.
//!
//! The latest rises of the minima are taken back first, so that the reason lies as early on the trail
//! as it can, and a nogood spans few levels. The idea is from CP-SAT.

use smallvec::SmallVec;

use crate::engine::{Explanation, Position, State};
use crate::views::View;

/// The step of the trail that took a term's minimum from `from` to `to`.
struct Rise<V: View> {
    position: Position,
    term: V,
    from: V::Value,
    to: V::Value,
}

impl<V: View> Rise<V> {
    /// Nothing if the term has that minimum at the root.
    #[inline]
    fn reaching(term: V, to: V::Value, why: &Explanation) -> Option<Self> {
        if to <= term.min(&why.past.root()) {
            return None;
        }
        let before = why.past.before(term.at_least(to));
        Some(Self { position: before.position(), term, from: term.min(&before), to })
    }
}

/// The minima in the reason add up to at most `spare` less than those of the `terms` did.
#[inline]
pub fn explain_excess<V: View>(
    terms: impl Iterator<Item = V>,
    mut spare: V::Value,
    why: &mut Explanation,
) {
    // The latest of the rises that have to stay is held back. What is left to spare weakens that one.
    let mut latest: Option<Rise<V>> = None;
    let mut keep = |rise: Rise<V>, why: &mut Explanation| {
        let is_latest = latest.as_ref().is_none_or(|latest| latest.position < rise.position);
        if let Some(other) = if is_latest { latest.replace(rise) } else { Some(rise) } {
            why.push(other.term.at_least(other.to));
        }
    };
    let mut small = SmallVec::<[Rise<V>; 16]>::new();
    for term in terms {
        match Rise::reaching(term, term.min(&why.past), why) {
            Some(rise) if rise.to - rise.from <= spare => small.push(rise),
            Some(rise) => keep(rise, why),
            None => {}
        }
    }
    small.sort_unstable_by_key(|rise| rise.position);
    while let Some(rise) = small.pop() {
        if rise.to - rise.from > spare {
            keep(rise, why);
            continue;
        }
        spare = spare - (rise.to - rise.from);
        if let Some(earlier) = Rise::reaching(rise.term, rise.from, why) {
            small.insert(small.partition_point(|other| other.position < earlier.position), earlier);
        }
    }
    if let Some(Rise { term, to, .. }) = latest {
        // Past the limit of an unbounded variable, the weaker atom would say nothing.
        let weaker = term.at_least(to - spare);
        why.push(if why.past.root().holds(weaker) { term.at_least(to) } else { weaker });
    }
}
