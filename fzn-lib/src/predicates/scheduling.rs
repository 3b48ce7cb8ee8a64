//! Tasks on a resource. The first three arguments are their presences, starts and durations.

use super::Arguments;
use super::arguments::Interval;

/// The fourth argument says whether tasks of no duration have to keep out of the others too.
pub fn disjunctive(a: &Arguments<'_>) -> bool {
    let strict = a.bool(3);
    let mut spans: Vec<_> =
        spans(a).flatten().filter(|span| strict || span.start < span.end).collect();
    spans.sort_unstable();
    a.ints(2).are_non_negative() && spans.is_sorted_by(|earlier, later| earlier.end <= later.start)
}

/// The fourth argument is what each task uses, and the fifth is the capacity.
pub fn cumulative(a: &Arguments<'_>) -> bool {
    let (uses, capacity) = (a.ints(3), a.wide(4));
    let tasks =
        spans(a).zip(uses.iter()).filter_map(|(span, used)| Some((span?, i128::from(used))));
    let mut changes: Vec<_> =
        tasks.flat_map(|(span, used)| [(span.start, used), (span.end, -used)]).collect();
    // At any one time the releases come first, so no partial sum exceeds a real load.
    changes.sort_unstable();
    let mut load = 0;
    a.ints(2).are_non_negative()
        && uses.are_non_negative()
        && (capacity >= 0 || uses.iter().len() == 0)
        && changes.into_iter().all(|(_, change)| {
            load += change;
            load <= capacity
        })
}

/// For each task, its start and its end if it is present.
fn spans(a: &Arguments<'_>) -> impl Iterator<Item = Option<Interval>> {
    a.bools(0).iter().zip(a.intervals(1, 2)).map(|(present, span)| present.then_some(span))
}
