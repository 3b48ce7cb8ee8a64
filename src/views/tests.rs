//! Each view against the map on values that defines it.

use fastrand::Rng;

use super::*;
use crate::engine::{
    Assignment, Engine, IntVar, LIMIT, State, StoredReason, Variable, WithoutLearning,
};
use crate::ranges::{Range, Ranges};

type TestEngine = Engine<WithoutLearning>;

/// A variable with a random part of `hull` as its domain, and that domain.
fn variable(engine: &mut TestEngine, hull: Range, random: &mut Rng) -> (IntVar, Vec<i64>) {
    let var = engine.store.new_int(hull);
    let (members, holes): (Vec<i64>, Vec<i64>) =
        hull.values().partition(|&value| value == 0 || random.bool());
    for hole in holes {
        var.remove(&mut engine.store, hole, StoredReason::FACT).unwrap();
    }
    (var, members)
}

fn check<V: IntView>(make: impl Fn(IntVar) -> V, map: impl Fn(i64) -> i64) {
    let mut random = Rng::with_seed(7);
    for reach in [3, 100, 3000] {
        let mut engine = TestEngine::new(Default::default());
        let (var, members) = variable(&mut engine, Range::new(-reach, reach), &mut random);
        let (view, store) = (make(var), &engine.store);
        let mut image: Vec<i64> = members.iter().map(|&member| map(member)).collect();
        image.sort_unstable();

        assert_eq!(view.ranges(store).values().collect::<Vec<_>>(), image);
        assert!(
            view.ranges(store).rev().eq(view.ranges(store).collect::<Vec<_>>().into_iter().rev())
        );
        assert_eq!((view.min(store), view.max(store)), (image[0], image[image.len() - 1]));
        assert_eq!(view.size(store), image.len() as u64);
        for from in [i64::MIN, -70, -63, -1, 0, 2, i64::MAX - 9] {
            let expected = image
                .iter()
                .copied()
                .filter(|value| (from..=from.saturating_add(63)).contains(value));
            assert!(
                crate::ranges::members(view.word(store, from), from).eq(expected),
                "from {from}"
            );
        }
        for value in (-12..=12).chain([i64::MIN, -LIMIT, LIMIT, i64::MAX]) {
            assert_eq!(view.contains(store, value), image.contains(&value));
            for member in -3..=3 {
                let mut assignment = Assignment::default();
                *assignment.numbers.entry(Variable::Int(var.id())) = member;
                assert_eq!(assignment.holds(view.at_least(value)), map(member) >= value);
                assert_eq!(assignment.holds(view.at_most(value)), map(member) <= value);
                assert_eq!(assignment.holds(view.equal_to(value)), map(member) == value);
            }
        }
        for value in -12..=12 {
            let (raised, lowered) = (view.at_least(value), view.at_most(value));
            let (least, greatest) = (view.min_needed(raised), view.max_needed(lowered));
            assert!(view.at_least(least) == raised && view.at_least(least - 1) != raised);
            assert!(view.at_most(greatest) == lowered && view.at_most(greatest + 1) != lowered);
        }
    }
}

#[test]
fn signed_variables() {
    check(|var| var, |value| value);
    check(|var| -var, |value| -value);
}

#[test]
fn minus_offset_and_scale() {
    check(Minus, |value| -value);
    check(|view| Offset { view, offset: 5 }, |value| value + 5);
    check(|view| Scale { view, factor: 3 }, |value| 3 * value);
}

#[test]
fn compositions() {
    check(|var| Minus(Minus(var)), |value| value);
    check(|var| Minus(Affine::new(2, -var, 3)), |value| 2 * value - 3);
    check(|view| Scale { view: Offset { view, offset: 1 }, factor: 2 }, |value| 2 * value + 2);
    check(|var| -AnyView::new(4, var.into(), -1), |value| 1 - 4 * value);
}

#[test]
fn a_wide_view_reads_a_missing_bound_as_infinite() {
    let mut engine = TestEngine::new(Default::default());
    let var = engine.store.new_int(Range::new(-4, LIMIT));
    let wide = Wide::<_, i128>::new(var);
    assert_eq!((wide.min(&engine.store), wide.max(&engine.store)), (-4, i128::INFINITY));
    assert!(!engine.reached_limit());
    wide.set_min(&mut engine.store, LIMIT.into(), StoredReason::FACT).unwrap();
    assert_eq!(wide.max(&engine.store), i128::from(LIMIT));
    assert!(engine.reached_limit());
}
