//! The theorems for views whose values are sets. For a set, the least interval around a domain
//! plays the part of the hull.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Probe, Relation, TRIALS, TestEngine, TestStore};
use crate::engine::{
    Atom, Conflict, Domains, Event, Level, Lit, Notice, SetKind, State, StoredReason, Subscriber,
    Variable,
};
use crate::propagators::{Covered, Subset};
use crate::ranges::{Range, Ranges, Word};
use crate::views::set::*;
use crate::views::{Minus, Offset, View};

/// A set by its members in [`WINDOW`]. No view below has an undecided value outside it.
type Mask = i64;

const WINDOW: Range = Range::new(0, 3);
const FULL: Mask = 0b1111;

/// The known members and the known non-members.
type Interval = [Mask; 2];

fn members(mask: Mask) -> impl Iterator<Item = i64> {
    WINDOW.values().filter(move |value| mask >> value & 1 == 1)
}

fn mask_of(values: impl Iterator<Item = i64>) -> Mask {
    values.fold(0, |mask, value| mask | 1 << value)
}

fn hull(sets: impl IntoIterator<Item = Mask>) -> Interval {
    sets.into_iter().fold([FULL; 2], |[ins, outs], set| [ins & set, outs & !set])
}

fn sets_within([ins, outs]: Interval) -> impl Iterator<Item = Mask> + Clone {
    (0..=FULL).filter(move |set| set & ins == ins && set & outs == 0)
}

#[derive(Clone, Copy)]
struct Explicit(Mask);

impl Elements for Explicit {
    const IS_WORD: bool = true;

    fn ranges(self, _: &Domains) -> impl Ranges {
        crate::ranges::of_sorted(members(self.0))
    }

    fn word(self, domains: &Domains) -> Word {
        Word::of(self.ranges(domains), domains.sets.base())
    }
}

trait Erased: Send {
    fn interval(&self, store: &TestStore) -> Interval;
    fn narrow(&self, store: &mut TestStore, interval: Interval) -> Result<(), Conflict>;
    fn on(&self, event: Event, subscriber: &mut Subscriber);
}

impl<S: SetView> Erased for S {
    /// Range iterators, words and atoms must all say the same.
    fn interval(&self, store: &TestStore) -> Interval {
        [self.known(), !self.known()].map(|side| {
            let ranges: Vec<Range> = side.ranges(store).collect();
            assert!(ranges.windows(2).all(|pair| pair[0].max + 1 < pair[1].min));
            assert_eq!(side.measure(store), ranges.iter().copied().measure());
            for value in [-200, -1, 0, 1, 2, 3, 4, 200] {
                assert_eq!(crate::ranges::contains(&ranges, value), store.holds(side.has(value)));
            }
            mask_of(WINDOW.values().filter(|&value| store.holds(side.has(value))))
        })
    }

    fn narrow(&self, store: &mut TestStore, [ins, outs]: Interval) -> Result<(), Conflict> {
        self.known().include(store, Explicit(ins), StoredReason::FACT)?;
        (!self.known()).include(store, Explicit(outs), StoredReason::FACT)
    }

    fn on(&self, event: Event, subscriber: &mut Subscriber) {
        self.subscribe(event, Notice::Wake, subscriber);
    }
}

/// A view, and the atoms that its variable is narrowed and read by.
struct Viewed {
    view: Box<dyn Erased>,
    /// The variable's value is the set of those that hold.
    atoms: Vec<Atom>,
}

struct Case {
    make: fn(&mut TestStore) -> Viewed,
    map: fn(Mask) -> Mask,
    /// Whether each set within the hull of an image is an image.
    is_hull_surjective: bool,
}

fn viewed(view: impl SetView, has: impl FnMut(i64) -> Atom) -> Viewed {
    Viewed { view: Box::new(view), atoms: WINDOW.values().map(has).collect() }
}

fn variable(store: &mut TestStore, kind: SetKind) -> SetVariable {
    SetVariable { var: store.new_set(&[WINDOW], kind), size: store.new_int(Range::new(0, 4)) }
}

fn of_set<S: SetView>(
    store: &mut TestStore,
    kind: SetKind,
    view: impl Fn(SetVariable, &Domains) -> S,
) -> Viewed {
    let set = variable(store, kind);
    viewed(view(set, store), |value| Atom::In(set.var, value))
}

fn of_int<S: SetView>(store: &mut TestStore, view: impl Fn(crate::engine::IntVar) -> S) -> Viewed {
    let var = store.new_int(WINDOW);
    viewed(view(var), |value| var.equal_to(value))
}

fn of_bools<S: SetView>(store: &mut TestStore, view: impl Fn(BoolsAsSet) -> S) -> Viewed {
    let lits = [0; 4].map(|_| store.new_bool());
    viewed(view(BoolsAsSet { lits: lits.into(), base: 0 }), |value| lits[value as usize].into())
}

/// A set as Booleans, and those as a set again.
fn round_trip(store: &mut TestStore, kind: SetKind) -> Viewed {
    let set = variable(store, kind);
    let lits: Vec<Lit> = WINDOW.values().map(|value| store.lit(Atom::In(set.var, value))).collect();
    viewed(BoolsAsSet { lits: lits.into(), base: 0 }, |value| Atom::In(set.var, value))
}

/// The interval view of the complete domain `{{1, 2}, {3}, {0, 3}, {}}`.
fn complete(store: &mut TestStore) -> Viewed {
    let set = variable(store, SetKind::Diagram);
    let [zero, three] = [0, 3].map(Range::single);
    store.keep_sets(set.var.id(), &[&[Range::new(1, 2)], &[three], &[zero, three], &[]]).unwrap();
    viewed(DiagramSet(set), |value| Atom::In(set.var, value))
}

#[rustfmt::skip]
fn cases() -> Vec<Case> {
    use SetKind::{Diagram, Runs, Word};
    let exact = |make, map| Case { make, map, is_hull_surjective: true };
    let loose = |make, map| Case { make, map, is_hull_surjective: false };
    vec![
        exact(|s| of_set(s, Word, |set, _| WordSet(set)), |m| m),
        exact(|s| of_set(s, Word, |set, _| WordSet(set).complement()), |m| FULL ^ m),
        exact(|s| of_set(s, Runs, |set, _| RunSet(set)), |m| m),
        exact(|s| of_set(s, Runs, |set, _| RunSet(set).complement()), |m| FULL ^ m),
        exact(|s| of_set(s, Word, |set, domains| AnySet::of(set, domains).complement()), |m| FULL ^ m),
        exact(|s| of_set(s, Diagram, |set, domains| AnySet::of(set, domains).complement()), |m| FULL ^ m),
        exact(|s| of_bools(s, |set| set), |m| m),
        exact(|s| of_bools(s, SetView::complement), |m| FULL ^ m),
        exact(|s| of_bools(s, |set| -> BoolsAsSet { set.complement().complement() }), |m| m),
        exact(|s| round_trip(s, Word), |m| m),
        exact(|s| round_trip(s, Runs), |m| m),
        exact(|s| viewed(ConstantSet::new(&[Range::new(1, 2)], s.new_int(Range::single(2))), |_| Atom::FALSE), |_| 0b0110),
        loose(complete, |m| m),
        loose(|s| of_int(s, Singleton), |m| m),
        loose(|s| of_int(s, |x| Singleton(x).complement()), |m| FULL ^ m),
        loose(|s| of_int(s, |x| Singleton(Offset { view: Minus(x), offset: 3 })), |m| 8 >> m.ilog2()),
        loose(|s| of_int(s, UpFrom), |m| FULL & -m),
        loose(|s| of_int(s, |x| UpFrom(x).complement()), |m| m - 1),
    ]
}

/// Two variables under one kind of view.
struct Pair {
    engine: TestEngine,
    sides: [Viewed; 2],
}

impl Pair {
    fn new(case: &Case, random: &mut Rng) -> Self {
        let mut engine = TestEngine::new(Default::default());
        let sides = [0, 1].map(|_| (case.make)(&mut engine.store));
        let mut pair = Self { engine, sides };
        (0..random.usize(..5)).for_each(|_| pair.narrow_at_random(random));
        pair
    }

    fn narrow_at_random(&mut self, random: &mut Rng) {
        let atom = self.sides[random.usize(..2)].atoms[random.usize(..4)].negated_if(random.bool());
        if !self.engine.store.holds(!atom) {
            self.engine.store.enforce(atom, StoredReason::FACT).unwrap();
        }
    }

    /// Fixes one variable to each of its values in turn, and calls `visit` each time.
    fn assign(&mut self, side: usize, visit: &mut dyn FnMut(&mut Self, Mask)) {
        let (store, atoms) = (&self.engine.store, &self.sides[side].atoms);
        let Some(&open) = atoms.iter().find(|&&atom| !store.holds(atom) && !store.holds(!atom))
        else {
            let value =
                mask_of(WINDOW.values().filter(|&value| store.holds(atoms[value as usize])));
            return visit(self, value);
        };
        let level: Level = self.engine.level();
        for atom in [open, !open] {
            self.engine.decide(atom);
            self.assign(side, visit);
            self.engine.backtrack(level);
        }
    }

    fn domains(&mut self) -> [BTreeSet<Mask>; 2] {
        [0, 1].map(|side| {
            let mut values = BTreeSet::new();
            self.assign(side, &mut |_, value| assert!(values.insert(value)));
            values
        })
    }

    fn intervals(&self) -> [Interval; 2] {
        self.sides.each_ref().map(|side| side.view.interval(&self.engine.store))
    }

    /// Runs the ideal interval propagator once through the views.
    fn propagate(&mut self, relation: Relation) -> Result<(), Conflict> {
        let result = ideal(relation, self.intervals().map(sets_within)).ok_or(Conflict)?;
        (0..2)
            .try_for_each(|side| self.sides[side].view.narrow(&mut self.engine.store, result[side]))
    }
}

/// The least intervals around the solutions, if there are any.
fn ideal(
    relation: Relation,
    [xs, ys]: [impl Iterator<Item = Mask> + Clone; 2],
) -> Option<[Interval; 2]> {
    let tuples = xs.flat_map(|x| ys.clone().map(move |y| (x, y)));
    let (xs, ys): (Vec<_>, Vec<_>) = tuples.filter(|&(x, y)| relation.holds(x, y)).unzip();
    (!xs.is_empty()).then(|| [hull(xs), hull(ys)])
}

fn for_all(mut check: impl FnMut(&Case, Relation, Pair, &mut Rng)) {
    for case in cases() {
        for seed in 0..TRIALS {
            let random = &mut Rng::with_seed(seed);
            check(&case, Relation::new(seed), Pair::new(&case, random), random);
        }
    }
}

#[test]
fn views_are_injective_and_show_the_least_interval() {
    for_all(|case, _, mut pair, _| {
        let mut images = BTreeSet::new();
        pair.assign(0, &mut |pair, value| {
            let image = (case.map)(value);
            assert_eq!(pair.intervals()[0], [image, FULL ^ image]);
            assert!(images.insert(image));
        });
        assert_eq!(pair.intervals()[0], hull(images.iter().copied()));
        assert!(!case.is_hull_surjective || sets_within(pair.intervals()[0]).eq(images));
    });
}

#[test]
fn a_derived_propagator_is_contracting_correct_and_complete() {
    for_all(|case, relation, mut pair, _| {
        let before = pair.domains();
        let holds = |x: &Mask, y: &Mask| relation.holds((case.map)(*x), (case.map)(*y));
        let solutions = |[xs, ys]: &[BTreeSet<Mask>; 2]| {
            Vec::from_iter(
                xs.iter()
                    .flat_map(|x| ys.iter().filter(move |y| holds(x, y)).map(move |y| (*x, *y))),
            )
        };
        let best = ideal(
            relation,
            before.each_ref().map(|values| values.iter().map(|&value| (case.map)(value))),
        );
        if pair.propagate(relation).is_err() {
            return assert_eq!(best, None);
        }
        let after = pair.domains();
        assert!(after.iter().zip(&before).all(|(after, before)| after.is_subset(before)));
        assert_eq!(solutions(&after), solutions(&before));
        if case.is_hull_surjective {
            assert_eq!(Some(pair.intervals()), best);
        }
    });
}

#[test]
fn fixpoints_and_subsumption_carry_over() {
    for_all(|case, relation, mut pair, _| {
        let (before, intervals) = (pair.domains(), pair.intervals());
        let [xs, ys] = intervals.map(sets_within);
        let is_subsumed = xs.into_iter().all(|x| ys.clone().all(|y| relation.holds(x, y)));
        let mut accepts_all = true;
        pair.assign(0, &mut |pair, _| {
            pair.assign(1, &mut |pair, _| {
                let [[x, _], [y, _]] = pair.intervals();
                accepts_all &= relation.holds(x, y);
            })
        });
        assert!(accepts_all == is_subsumed || (accepts_all && !case.is_hull_surjective));

        let is_fixpoint = ideal(relation, intervals.map(sets_within)) == Some(intervals);
        assert_eq!(pair.propagate(relation).is_ok() && pair.domains() == before, is_fixpoint);
    });
}

#[test]
fn events_translate() {
    for case in cases() {
        for (seed, event) in
            (0..TRIALS).zip([Event::Min, Event::Max, Event::Bounds].into_iter().cycle())
        {
            let random = &mut Rng::with_seed(seed);
            let mut pair = Pair::new(&case, random);
            let [old, _] = pair.intervals();
            let shared = std::sync::Arc::new(std::sync::Mutex::new(std::mem::replace(
                &mut pair.sides[0].view,
                (case.make)(&mut pair.engine.store).view,
            )));
            let view = shared.clone();
            let is_woken = Probe::post(
                &mut pair.engine,
                Box::new(move |subscriber| view.lock().unwrap().on(event, subscriber)),
            );
            pair.narrow_at_random(random);
            let new = shared.lock().unwrap().interval(&pair.engine.store);
            let happens = (event != Event::Max && old[0] != new[0])
                || (event != Event::Min && old[1] != new[1]);
            // A singleton also wakes on the bounds of its integer.
            let was_woken = is_woken(&mut pair.engine);
            assert!(
                was_woken == happens || (was_woken && old != new && !case.is_hull_surjective),
                "{event:?}: {old:?} to {new:?}"
            );
        }
    }
}

/// The paper's warning. Through the conversion view a write to one bound moves the other, so a
/// propagator that is idempotent on intervals is not at its fixpoint after one run.
#[test]
fn a_complete_domain_moves_both_bounds_and_no_fixpoint_is_claimed() {
    let with_domain = |engine: &mut TestEngine| {
        let set = variable(&mut engine.store, SetKind::Diagram);
        engine.store.keep_sets(set.var.id(), &[&[Range::new(1, 2)], &[Range::single(3)]]).unwrap();
        DiagramSet(set)
    };
    let mut engine = TestEngine::new(Default::default());
    let set = with_domain(&mut engine);
    assert_eq!(set.interval(&engine.store), [0, 0b0001]);
    set.narrow(&mut engine.store, [0b0010, 0]).unwrap();
    assert_eq!(set.interval(&engine.store), [0b0110, 0b1001]);

    // Covering 1 removes 3 from the part, which only a second run can pass on to the whole.
    let mut engine = TestEngine::new(Default::default());
    let (part, whole) =
        (with_domain(&mut engine), RunSet(variable(&mut engine.store, SetKind::Runs)));
    whole.narrow(&mut engine.store, [0b0010, 0]).unwrap();
    engine.post(Covered::new(whole, [part].into()));
    engine.propagate().unwrap();
    assert_eq!(whole.interval(&engine.store), [0b0010, 0b1001]);

    // Excluding 3 gives the set 1 and 2, which only a second run can pass on.
    let mut engine = TestEngine::new(Default::default());
    let (x, y) = (with_domain(&mut engine), RunSet(variable(&mut engine.store, SetKind::Runs)));
    y.narrow(&mut engine.store, [0, 0b1000]).unwrap();
    engine.post(Subset { control: Lit::TRUE, x, y });
    engine.propagate().unwrap();
    assert_eq!(y.interval(&engine.store), [0b0110, 0b1000]);
    assert!(engine.store.is_fixed(Variable::Set(x.0.var.id())));
}
