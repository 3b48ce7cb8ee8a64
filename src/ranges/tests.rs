//! Every combinator against the same operation on explicit sets.

use std::collections::BTreeSet;

use super::*;

type Set = BTreeSet<i64>;

fn ranges_of(set: impl IntoIterator<Item = i64>) -> Vec<Range> {
    let mut ranges: Vec<Range> = Vec::new();
    for value in set.into_iter().collect::<Set>() {
        match ranges.last_mut() {
            Some(last) if last.max + 1 == value => last.max = value,
            _ => ranges.push(Range::single(value)),
        }
    }
    ranges
}

#[track_caller]
fn assert_is(actual: impl Ranges, expected: impl IntoIterator<Item = i64>) {
    assert_eq!(actual.collect::<Vec<_>>(), ranges_of(expected));
}

#[test]
fn combinators_agree_with_explicit_sets() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let [a, b]: [Set; 2] = std::array::from_fn(|_| {
            let density = random.f32();
            (-9..=9).filter(|_| random.f32() < density).collect()
        });
        let stream = |set: &Set| ranges_of(set.clone()).into_iter();
        let factor = random.i64(1..4);
        assert_is(union(stream(&a), stream(&b)), &a | &b);
        assert_is(intersection(stream(&a), stream(&b)), &a & &b);
        assert_is(difference(stream(&a), stream(&b)), &a - &b);
        assert_is(complement(complement(stream(&a))), a.clone());
        assert_is(offset(stream(&a), 4), a.iter().map(|v| v + 4));
        assert_is(minus(stream(&a)), a.iter().map(|v| -v));
        assert_is(minus(scale(stream(&a), factor)), a.iter().map(|v| -v * factor));
        assert_is(unscale(stream(&a), factor), (-9..=9).filter(|v| a.contains(&(v * factor))));
        let mut cache = Cache::default();
        cache.fill(stream(&b));
        cache.fill(stream(&a));
        assert_is(cache.ranges(), a.clone());
    }
}

#[test]
fn complement_reaches_the_ends_of_64_bits() {
    let everything = Range::new(i64::MIN, i64::MAX);
    assert_eq!(complement([].into_iter()).collect::<Vec<_>>(), [everything]);
    assert_eq!(complement([everything].into_iter()).next(), None);
    let ends = [Range::new(i64::MIN, -1), Range::new(5, i64::MAX)];
    assert_is(complement(ends.into_iter()), 0..=4);
}
