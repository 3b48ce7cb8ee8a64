//! Each propagator's definition, and how to post it. The harness does the rest.

use ethnum::I256;

use super::harness::{self, Strength, Subject, test};
use super::*;
use crate::engine::{Domains, Engine, IntVar, Learning, Lit, State, StoredReason, WithLearning};
use crate::ranges::Range;
use crate::views::{BoolAsInt, Constant, Either, IntView, Minus, Offset, Scale, View, Wide};

/// Declares a test from the items of a [`Subject`].
macro_rules! subject {
    (
        $name:ident, $strength:ident, ints: $ints:expr, lits: $lits:expr,
        holds: |$values:pat_param, $truths:pat_param| $holds:expr,
        post: |$engine:ident, $views:pat_param, $literals:pat_param| $post:expr
        $(, enforced_if: $control:expr)? $(, domains: $domains:expr)? $(,)?
    ) => {
        #[test]
        fn $name() {
            struct Case;
            impl Subject for Case {
                const INTS: usize = $ints;
                const LITS: usize = $lits;
                const STRENGTH: Strength = Strength::$strength;
                $(const DOMAINS: Option<Range> = Some($domains);)?

                fn holds($values: &[i64], $truths: &[bool]) -> bool {
                    $holds
                }

                fn post<L: Learning, V: IntView>($engine: &mut Engine<L>, $views: &[V], $literals: &[Lit]) {
                    $post
                }

                $(fn is_enforced(lits: &[Lit], domains: &Domains) -> bool {
                    domains.is_true(lits[$control])
                })?
            }
            test::<Case>();
        }
    };
}

pub mod floats;
mod globals;
mod graphs;
mod precedences;
mod sets;

fn boxed<T: Clone>(items: &[T]) -> Box<[T]> {
    items.into()
}

fn minus<V: IntView>(views: &[V]) -> Box<[Minus<V>]> {
    views.iter().copied().map(Minus).collect()
}

subject! {
    sum_at_most, Bounds, ints: 4, lits: 1,
    holds: |x, b| !b[0] || x.iter().sum::<i64>() <= 1,
    post: |engine, x, b| engine.post(SumAtMost::new(b[0], boxed(x), 1)),
}

subject! {
    sum_at_most_with_incremental_slack, Bounds, ints: 4, lits: 1,
    holds: |x, b| !b[0] || x.iter().sum::<i64>() <= 1,
    post: |engine, x, b| {
        let sum = SumAtMost::new(b[0], boxed(x), 1).with_incremental_slack(&mut engine.store);
        engine.post(sum);
    },
}

subject! {
    sum_at_most_reified, Bounds, ints: 2, lits: 1,
    holds: |x, b| b[0] == (x[0] + x[1] <= 0),
    post: |engine, x, b| {
        engine.post(SumAtMost::new(b[0], [x[0], x[1]], 0));
        engine.post(SumAtMost::new(!b[0], minus(x), -1));
    },
}

subject! {
    sum_at_most_beyond_128_bits, Bounds, ints: 3, lits: 0,
    holds: |x, _| x.iter().sum::<i64>() <= 0,
    post: |engine, x, _| {
        let factor = I256::ONE << 130;
        let terms: Box<[_]> = x.iter().map(|&view| Scale { view: Wide::<V, I256>::new(view), factor }).collect();
        engine.post(SumAtMost::new(Lit::TRUE, terms, factor - 1));
    },
}

subject! {
    sum_equal, Bounds, ints: 3, lits: 0,
    holds: |x, _| x.iter().sum::<i64>() == 1,
    post: |engine, x, _| engine.post(SumEqual { terms: boxed(x), value: 1 }),
}

subject! {
    sum_not_equal, Domain, ints: 3, lits: 1,
    holds: |x, b| !b[0] || x.iter().sum::<i64>() != 1,
    post: |engine, x, b| engine.post(SumNotEqual { control: b[0], terms: boxed(x), value: 1 }),
}

subject! {
    equal, Domain, ints: 2, lits: 1,
    holds: |x, b| !b[0] || x[0] == x[1],
    post: |engine, x, b| engine.post(Equal::new(b[0], [x[0], x[1]])),
    enforced_if: 0,
}

subject! {
    at_least, Domain, ints: 0, lits: 6,
    holds: |_, b| b.iter().filter(|&&is_true| is_true).count() >= 3,
    post: |engine, _, b| engine.post(AtLeast { lits: b.into(), count: 3 }),
}

subject! {
    parity, Domain, ints: 0, lits: 4,
    holds: |_, b| b.iter().filter(|&&is_true| is_true).count() % 2 == 1,
    post: |engine, _, b| engine.post(Parity { lits: b.into() }),
}

subject! {
    parity_system, Domain, ints: 0, lits: 6,
    holds: |_, b| (b[0] ^ b[1] ^ b[2] ^ b[3]) && (b[1] ^ b[2] ^ !b[4]) && (b[2] ^ b[3] ^ b[4] ^ b[5]),
    post: |engine, _, b| engine.post(ParitySystem::new(&[
        [b[0], b[1], b[2], b[3]].into(),
        [b[1], b[2], !b[4]].into(),
        [b[2], b[3], b[4], b[5]].into(),
    ])),
}

subject! {
    maximum, Bounds, ints: 4, lits: 0,
    holds: |x, _| x[1..].iter().max() == Some(&x[0]),
    post: |engine, x, _| engine.post(Maximum { operands: boxed(&x[1..]), result: x[0] }),
}

subject! {
    times, Checking, ints: 3, lits: 0,
    holds: |x, _| x[0] * x[1] == x[2],
    post: |engine, x, _| engine.post(Times { x: x[0], y: x[1], z: x[2] }),
}

subject! {
    power, Checking, ints: 3, lits: 0,
    holds: |x, _| {
        let power = i128::from(x[0]).pow(x[1].unsigned_abs() as u32);
        let result = if x[1] < 0 { 1_i128.checked_div(power) } else { Some(power) };
        result == Some(x[2].into())
    },
    post: |engine, x, _| engine.post(Power { x: x[0], y: x[1], z: x[2] }),
}

/// Confines each view to `set`, and tells whether that leaves each a value.
fn confine<L: Learning>(engine: &mut Engine<L>, views: &[impl IntView], set: &[i64]) -> bool {
    let outside = |view: &_| {
        (-40..=40)
            .filter(|value| !set.contains(value))
            .map(|value| (*view, value))
            .collect::<Vec<_>>()
    };
    let mut removals = views.iter().flat_map(outside);
    let is_possible = removals.all(|(view, value)| {
        View::remove(view, &mut engine.store, value, StoredReason::FACT).is_ok()
    });
    if !is_possible {
        engine.post(SumAtMost::new(Lit::TRUE, [Constant(1)], 0));
    }
    is_possible
}

/// The views as indices of `count` things from -1 on, counted from 0.
fn indices<L: Learning, V: IntView>(
    engine: &mut Engine<L>,
    views: &[V],
    count: i64,
) -> Option<Box<[Offset<V>]>> {
    let is_possible = confine(engine, views, &Vec::from_iter(-1..count - 1));
    is_possible.then(|| views.iter().map(|&view| Offset { view, offset: 1 }).collect())
}

fn entry(entries: &[i64], index: i64) -> Option<i64> {
    entries.get(usize::try_from(index + 1).ok()?).copied()
}

subject! {
    element_at_most, Bounds, ints: 5, lits: 0,
    holds: |x, _| entry(&x[2..], x[0]).is_some_and(|entry| entry <= x[1]),
    post: |engine, x, _| if let Some(&[index]) = indices(engine, &x[..1], 3).as_deref() {
        let element = ElementAtMost::new(index, boxed(&x[2..]), x[1], &mut engine.store);
        engine.post(element);
    },
}

subject! {
    element_of_constants, Bounds, ints: 2, lits: 0,
    holds: |x, _| entry(&[1, -2, 0], x[0]) == Some(x[1]),
    post: |engine, x, _| if let Some(&[index]) = indices(engine, &x[..1], 3).as_deref() {
        let entries = [1, -2, 0].map(Constant);
        let element = ElementAtMost::new(index, boxed(&entries), x[1], &mut engine.store);
        engine.post(element);
        let element = ElementAtMost::new(index, minus(&entries), Minus(x[1]), &mut engine.store);
        engine.post(element);
    },
}

subject! {
    element_domain, Domain, ints: 5, lits: 0,
    holds: |x, _| entry(&x[2..], x[0]) == Some(x[1]),
    post: |engine, x, _| if let Some(&[index]) = indices(engine, &x[..1], 3).as_deref() {
        let element = ElementDomain::new(index, boxed(&x[2..]), x[1], &mut engine.store);
        engine.post(element);
    },
}

fn are_distinct(values: &[i64]) -> bool {
    (0..values.len()).all(|index| !values[..index].contains(&values[index]))
}

subject! {
    distinct_values, Checking, ints: 4, lits: 0,
    holds: |x, _| are_distinct(x),
    post: |engine, x, _| {
        let propagator = DistinctValues::new(boxed(x), &[], &mut engine.store);
        engine.post(propagator);
    },
}

subject! {
    distinct_bounds, Bounds, ints: 5, lits: 0,
    holds: |x, _| are_distinct(x),
    post: |engine, x, _| engine.post(DistinctBounds::new(boxed(x))),
}

#[test]
fn a_hall_interval_may_span_several_words_of_slots() {
    let mut engine = Engine::<WithLearning>::new(Default::default());
    let mut views: Vec<_> = (0..200).map(|_| engine.store.new_int(Range::new(1, 200))).collect();
    let [above, below] =
        [Range::new(70, 300), Range::new(-5, 130)].map(|bounds| engine.store.new_int(bounds));
    views.extend([above, below]);
    engine.post(DistinctBounds::new(views.into()));
    engine.propagate().unwrap();
    assert_eq!(engine.store.bounds(above), Range::new(201, 300));
    assert_eq!(engine.store.bounds(below), Range::new(-5, 0));
}
