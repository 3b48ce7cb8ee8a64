//! Global constraints on how often values occur.

use std::cmp::Ordering;

use super::Arguments;
use crate::ranges::contains;

/// How the number of occurrences compares to the bound, over `(values, value, bound)`.
pub fn count(a: &Arguments<'_>) -> Ordering {
    let wanted = a.int(1);
    (a.ints(0).iter().filter(|&value| value == wanted).count() as i64).cmp(&a.int(2))
}

/// Over `(count, values, set)`.
pub fn among(a: &Arguments<'_>) -> bool {
    a.ints(1).iter().filter(|&value| contains(a.set(2), value)).count() as i64 == a.int(0)
}

/// Over `(values, cover, counts, closed)`.
pub fn cardinality(a: &Arguments<'_>) -> bool {
    (!a.bool(3) || is_covered(a)) && occurrences(a).eq(a.ints(2).iter())
}

/// Over `(values, cover, least counts, greatest counts, closed)`.
pub fn cardinality_between(a: &Arguments<'_>) -> bool {
    let limits = a.ints(2).iter().zip(a.ints(3).iter());
    (!a.bool(4) || is_covered(a))
        && occurrences(a).zip(limits).all(|(count, (low, high))| (low..=high).contains(&count))
}

fn is_covered(a: &Arguments<'_>) -> bool {
    let cover = a.sorted_ints(1);
    a.ints(0).iter().all(|value| cover.binary_search(&value).is_ok())
}

/// For each entry of the cover, how many values equal it.
fn occurrences(a: &Arguments<'_>) -> impl Iterator<Item = i64> {
    let sorted = a.sorted_ints(0);
    a.ints(1).iter().map(move |entry| {
        let below = sorted.partition_point(|&value| value < entry);
        sorted[below..].partition_point(|&value| value == entry) as i64
    })
}

/// Over `(values, value)`.
pub fn member(a: &Arguments<'_>) -> bool {
    a.ints(0).iter().any(|value| value == a.int(1))
}

/// Over `(low, high, length of a window, values)`.
pub fn sliding_sum(a: &Arguments<'_>) -> bool {
    let prefix_sums = a.ints(3).iter().scan(0, |sum, value| {
        *sum += i128::from(value);
        Some(*sum)
    });
    let starts = std::iter::once(0).chain(prefix_sums);
    let ends = starts.clone().skip(usize::try_from(a.int(2)).unwrap_or(usize::MAX));
    starts.zip(ends).all(|(start, end)| (a.wide(0)..=a.wide(1)).contains(&(end - start)))
}
