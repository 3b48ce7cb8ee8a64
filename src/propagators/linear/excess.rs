//! Why a sum is too great: the minima of its terms, as weak as they may be.
//!
//! The latest rises of the minima are taken back first, so that the reason lies as early on the trail
//! as it can, and a nogood spans few levels. The idea is from CP-SAT.

use smallvec::SmallVec;

use crate::engine::{Atom, Explanation, Past, Position, State};
use crate::views::{Number, View};

/// The step of the trail that took a term's minimum from `from` to `to`.
struct Rise<V: View> {
    position: Position,
    term: V,
    from: V::Value,
    to: V::Value,
}

impl<V: View> Rise<V> {
    /// The term does not have that minimum at the root.
    #[inline]
    fn reaching(term: V, to: V::Value, past: Past) -> Self {
        let before = past.before(term.at_least(to));
        Self { position: before.position(), term, from: term.min(&before), to }
    }
}

/// Why the `terms` add up to more than `bound`. If the term at some index was `pruned`, that is
/// under the negation of the atom that is needed of it.
#[inline]
pub fn explain_sum<V: View>(
    terms: impl Iterator<Item = V>,
    bound: V::Value,
    pruned: Option<(usize, Atom)>,
    why: &mut Explanation,
) {
    let (past, mut risen) = (why.past, SmallVec::<[(V, V::Value); 32]>::new());
    let mut excess = -bound;
    for (index, term) in terms.enumerate() {
        excess = excess
            + match pruned {
                Some((own, needed)) if own == index => term.max_needed(needed) + Number::ONE,
                _ => {
                    let min = term.min(&past);
                    if min > term.min(&past.root()) {
                        risen.push((term, min));
                    }
                    min
                }
            };
    }
    match excess - Number::ONE {
        spare if spare > Number::ZERO => explain_weakly(&risen, spare, why),
        _ => why.extend(risen.iter().map(|&(term, min)| term.at_least(min))),
    }
}

/// The minima in the reason add up to at most `spare` less than those that the terms have `risen` to.
fn explain_weakly<V: View>(risen: &[(V, V::Value)], mut spare: V::Value, why: &mut Explanation) {
    let past = why.past;
    // The latest of the rises that have to stay is held back. What is left to spare weakens that one.
    let mut latest: Option<Rise<V>> = None;
    let mut keep = |rise: Rise<V>| {
        let is_latest = latest.as_ref().is_none_or(|latest| latest.position < rise.position);
        if let Some(other) = if is_latest { latest.replace(rise) } else { Some(rise) } {
            why.push(other.term.at_least(other.to));
        }
    };
    let mut small = SmallVec::<[Rise<V>; 16]>::new();
    for &(term, min) in risen {
        match Rise::reaching(term, min, past) {
            rise if rise.to - rise.from <= spare => small.push(rise),
            rise => keep(rise),
        }
    }
    small.sort_unstable_by_key(|rise| rise.position);
    while let Some(rise) = small.pop() {
        if rise.to - rise.from > spare {
            keep(rise);
            continue;
        }
        spare = spare - (rise.to - rise.from);
        if rise.from > rise.term.min(&past.root()) {
            let earlier = Rise::reaching(rise.term, rise.from, past);
            small.insert(small.partition_point(|other| other.position < earlier.position), earlier);
        }
    }
    if let Some(Rise { term, to, .. }) = latest {
        // Past the limit of an unbounded variable, the weaker atom would say nothing.
        let weaker = term.at_least(to - spare);
        why.push(if past.root().holds(weaker) { term.at_least(to) } else { weaker });
    }
}
