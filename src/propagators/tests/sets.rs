//! The set propagators from their definitions, over words, ranges and complete domains, with any of
//! their sets complemented, and sometimes one variable in two places.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::engine::{
    Assignment, Atom, Engine, Learning, Lit, SetKind, State, WithLearning, WithoutLearning,
};
use crate::propagators::harness::product;
use crate::propagators::*;
use crate::ranges::{Range, Ranges, of_sorted};
use crate::tuning::Tuning;
use crate::views::set::{AnySet, Counted, SetVariable, SetView, WordSet};
use crate::views::{BoolAsInt, View};

/// Bit `i` of a set stands for `VALUES[i]`. The last is in no universe, and so in each complement.
const VALUES: [i64; 4] = [1, 2, 4, 9];

trait Subject {
    const SETS: usize;
    const TAKES_COMPLEMENTS: bool;
    /// Whether each undecided value can be in and can be out, once the Boolean is true.
    const IS_COMPLETE: bool;

    fn holds(sets: &[i64], boolean: bool) -> bool;
    fn post<L: Learning, S: Counted>(engine: &mut Engine<L>, sets: &[S], boolean: Lit);
}

fn mask(set: SetVariable, state: &impl State) -> i64 {
    (0..4).map(|bit| i64::from(state.has(set.var, VALUES[bit])) << bit).sum()
}

/// Returns the number of solutions.
fn trial<T: Subject, L: Learning>(seed: u64, kind: SetKind) -> usize {
    let mut random = Rng::with_seed(seed);
    let mut engine = Engine::<L>::tuned(Default::default(), Tuning::random(&mut random));
    let (mut sets, mut domains, mut owners) = (Vec::<SetVariable>::new(), Vec::new(), Vec::new());
    for _ in 0..T::SETS {
        let repeated = random.choice(0..sets.len()).filter(|_| random.u8(..8) == 0);
        owners.push(repeated.map_or(domains.len(), |place| owners[place]));
        let set = repeated.map_or_else(
            || {
                let bits = random.i64(..) & 7 | 1 << random.u8(..3);
                let universe = (0..3).filter(|bit| bits >> bit & 1 == 1).map(|bit| VALUES[bit]);
                let universe: Vec<Range> = of_sorted(universe).collect();
                let size = engine.store.new_int(Range::new(0, 3));
                let set = SetVariable { var: engine.store.new_set(&universe, kind), size };
                let view = AnySet::of(set, &engine.store);
                engine.post(SizeAtMost(view.clone()));
                engine.post(SizeAtMost(view.complement()));
                domains.push(Vec::from_iter((0..8).filter(|subset| subset & !bits == 0)));
                set
            },
            |place| sets[place],
        );
        sets.push(if T::TAKES_COMPLEMENTS && random.u8(..3) == 0 { !set } else { set });
    }
    let is_aliased = domains.len() < sets.len();
    let boolean = engine.store.new_bool();
    let flip = |place: usize| if sets[place].var.is_negated() { 15 } else { 0 };
    let tuples = product(domains.into_iter().chain([vec![0, 1]])).into_iter().map(|values| {
        let masks = (0..T::SETS).map(|place| values[owners[place]] ^ flip(place));
        (Vec::from_iter(masks), values[values.len() - 1] == 1)
    });
    let expected: BTreeSet<_> =
        tuples.filter(|(masks, boolean)| T::holds(masks, *boolean)).collect();

    if kind == SetKind::Word {
        T::post(&mut engine, &Vec::from_iter(sets.iter().copied().map(WordSet)), boolean);
    } else {
        let views = Vec::from_iter(sets.iter().map(|&set| AnySet::of(set, &engine.store)));
        T::post(&mut engine, &views, boolean);
    }
    let solutions = engine.audit(&mut random, &mut |engine| {
        let store = &engine.store;
        // Only intervals are promised, and not their cardinalities.
        let has_free_size = |set: &SetVariable| {
            let size = store.bounds(set.size);
            (size.min, -size.max)
                == (store.sets.members(set.var).measure(), store.sets.members(!set.var).measure())
        };
        if !T::IS_COMPLETE
            || is_aliased
            || !store.is_true(boolean)
            || !sets.iter().all(has_free_size)
        {
            return;
        }
        let fits = |(masks, boolean): &&(Vec<i64>, bool)| {
            *boolean
                && sets.iter().zip(masks).all(|(&set, bits)| {
                    mask(set, store) & !bits == 0 && mask(!set, store) & bits == 0
                })
        };
        for (place, &set) in sets.iter().enumerate() {
            let common = |flip: i64| {
                expected
                    .iter()
                    .filter(fits)
                    .fold(15, |common, (masks, _)| common & (masks[place] ^ flip))
            };
            assert_eq!(
                (mask(set, store), mask(!set, store)),
                (common(0), common(15)),
                "seed {seed}"
            );
        }
    });
    let tuple = |solution: &Assignment| {
        (
            Vec::from_iter(sets.iter().map(|&set| mask(set, solution))),
            solution.holds(Atom::Lit(boolean)),
        )
    };
    assert_eq!(BTreeSet::from_iter(solutions.iter().map(tuple)), expected, "seed {seed}, {kind:?}");
    assert_eq!(solutions.len(), expected.len());
    solutions.len()
}

macro_rules! subject {
    (
        $name:ident, sets: $sets:expr, complements: $complements:expr, complete: $complete:expr,
        holds: |$masks:ident, $truth:pat_param| $holds:expr,
        post: |$engine:ident, $views:ident, $boolean:pat_param| $post:expr $(,)?
    ) => {
        #[test]
        fn $name() {
            struct Case;
            impl Subject for Case {
                const SETS: usize = $sets;
                const TAKES_COMPLEMENTS: bool = $complements;
                const IS_COMPLETE: bool = $complete;

                fn holds($masks: &[i64], $truth: bool) -> bool {
                    $holds
                }

                fn post<L: Learning, S: Counted>(
                    $engine: &mut Engine<L>,
                    $views: &[S],
                    $boolean: Lit,
                ) {
                    $post
                }
            }
            let trials = (0..60).map(|seed| {
                let with_learning = [SetKind::Word, SetKind::Runs]
                    .map(|kind| trial::<Case, WithLearning>(seed, kind));
                let without = [SetKind::Word, SetKind::Runs, SetKind::Diagram]
                    .map(|kind| trial::<Case, WithoutLearning>(seed, kind));
                with_learning.iter().chain(&without).sum::<usize>()
            });
            assert!(trials.sum::<usize>() > 60);
        }
    };
}

fn pair<S: Clone>(sets: &[S]) -> [S; 2] {
    [sets[0].clone(), sets[1].clone()]
}

subject! {
    subset, sets: 2, complements: true, complete: true,
    holds: |s, b| !b || s[0] & !s[1] == 0,
    post: |engine, s, control| engine.post(Subset { control, x: s[0].clone(), y: s[1].clone() }),
}

subject! {
    intersection, sets: 3, complements: true, complete: true,
    holds: |s, _| s[0] & s[1] == s[2],
    post: |engine, s, _| engine.post(Intersection { x: s[0].clone(), y: s[1].clone(), z: s[2].clone() }),
}

subject! {
    overlap, sets: 2, complements: false, complete: true,
    holds: |s, b| !b || s[0] & s[1] != 0,
    post: |engine, s, control| engine.post(Overlap { control, pairs: [pair(s)].into() }),
}

subject! {
    covered, sets: 3, complements: true, complete: true,
    holds: |s, _| s[0] & !(s[1] | s[2]) == 0,
    post: |engine, s, _| engine.post(Covered::new(s[0].clone(), s[1..].into())),
}

subject! {
    all_disjoint, sets: 3, complements: true, complete: true,
    holds: |s, _| s[0] & s[1] | s[0] & s[2] | s[1] & s[2] == 0,
    post: |engine, s, _| engine.post(AllDisjoint(s.into())),
}

subject! {
    element_subset, sets: 3, complements: true, complete: true,
    holds: |s, b| s[usize::from(b)] & !s[2] == 0,
    post: |engine, s, index| engine.post(ElementSubset::new(BoolAsInt(index), s[..2].into(), s[2].clone())),
}

fn list(set: i64) -> Vec<i64> {
    (0..4).filter(|bit| set >> bit & 1 == 1).collect()
}

subject! {
    order, sets: 2, complements: false, complete: false,
    holds: |s, b| b == (list(s[0]) < list(s[1])),
    post: |engine, s, control| {
        let [x, y] = pair(s);
        engine.post(SetOrder { control, x: x.clone(), y: y.clone(), is_strict: true });
        engine.post(SetOrder { control: !control, x: y, y: x, is_strict: false });
    },
}

#[test]
fn cardinalities_pass_through_an_intersection_and_a_union() {
    let mut engine = Engine::<WithLearning>::new(Default::default());
    let mut set = |sizes| {
        let size = engine.store.new_int(sizes);
        WordSet(SetVariable {
            var: engine.store.new_set(&[Range::new(1, 10)], SetKind::Word),
            size,
        })
    };
    let [x, y, common, all] =
        [Range::single(7), Range::single(6), Range::new(0, 10), Range::new(0, 10)].map(&mut set);
    engine.post(Intersection { x, y, z: common });
    engine.post(Intersection { x: x.complement(), y: y.complement(), z: all.complement() });
    engine.propagate().unwrap();
    assert_eq!(engine.store.bounds(common.size()), Range::new(3, 6));
    assert_eq!(all.size().min(&engine.store), 7);
}
