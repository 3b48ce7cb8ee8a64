//! The theorems for views whose values are integers.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Probe, Relation, TRIALS, TestEngine, TestStore};
use crate::engine::{Conflict, Event, IntVar, Lit, Notice, State, StoredReason, Subscriber};
use crate::propagators::SumAtMost;
use crate::ranges::{Range, Ranges};
use crate::views::*;

type Values = BTreeSet<i64>;
/// The domains of two variables. They are both empty after a failure.
type Domain = [Values; 2];

/// A view behind a pointer, so that the theorems are compiled once.
trait Erased: Send {
    fn values(&self, store: &TestStore) -> Values;
    fn keep(&self, store: &mut TestStore, values: &Values) -> Result<(), Conflict>;
    fn on(&self, event: Event, subscriber: &mut Subscriber);
}

impl<V: IntView> Erased for V {
    fn values(&self, store: &TestStore) -> Values {
        let values: Values = self.ranges(store).values().collect();
        assert_eq!(
            (values.first(), values.last()),
            (Some(&self.min(store)), Some(&self.max(store)))
        );
        assert_eq!(values.len() as u64, self.size(store));
        values
    }

    fn keep(&self, store: &mut TestStore, values: &Values) -> Result<(), Conflict> {
        let (&min, &max) = values.first().zip(values.last()).ok_or(Conflict)?;
        self.set_min(store, min, StoredReason::FACT)?;
        self.set_max(store, max, StoredReason::FACT)?;
        (min..max)
            .filter(|value| !values.contains(value))
            .try_for_each(|value| self.remove(store, value, StoredReason::FACT))
    }

    fn on(&self, event: Event, subscriber: &mut Subscriber) {
        self.subscribe(event, Notice::Wake, subscriber);
    }
}

/// A variable, and a view of it.
type Viewed = [Box<dyn Erased>; 2];

struct Case {
    /// The values that the variable may start with.
    values: Range,
    make: fn(&mut TestStore) -> Viewed,
    map: fn(i64) -> i64,
    is_hull_surjective: bool,
}

const SPAN: Range = Range::new(-3, 3);

fn of_int<V: IntView>(store: &mut TestStore, view: impl Fn(IntVar) -> V) -> Viewed {
    let var = store.new_int(SPAN);
    [Box::new(var), Box::new(view(var))]
}

fn of_bool<V: IntView>(store: &mut TestStore, view: impl Fn(Lit) -> V) -> Viewed {
    let lit = store.new_bool();
    [Box::new(BoolAsInt(lit)), Box::new(view(lit))]
}

/// Booleans of which one is true, read and written only as Booleans. Their value is the index of the
/// true one.
struct OneHot(Vec<Lit>);

impl Erased for OneHot {
    fn values(&self, store: &TestStore) -> Values {
        let possible = (0..).zip(&self.0).filter(|&(_, &lit)| !store.is_false(lit));
        let values: Values = possible.map(|(place, _)| place).collect();
        assert_eq!(values.len() == 1, self.0.iter().any(|&lit| store.is_true(lit)));
        values
    }

    fn keep(&self, store: &mut TestStore, values: &Values) -> Result<(), Conflict> {
        let mut lost = (0..).zip(&self.0).filter(|(place, _)| !values.contains(place));
        lost.try_for_each(|(_, &lit)| store.enforce(!lit, StoredReason::FACT))
    }

    fn on(&self, _: Event, subscriber: &mut Subscriber) {
        self.0.iter().for_each(|&lit| subscriber.on_lit(lit, Event::Fixed, Notice::Wake));
    }
}

fn one_hot(store: &mut TestStore) -> Viewed {
    let var = store.new_int(Range::new(0, 5));
    [Box::new(OneHot((0..=5).map(|value| store.lit(var.equal_to(value))).collect())), Box::new(var)]
}

#[rustfmt::skip]
fn cases() -> Vec<Case> {
    let int = |make, map, is_hull_surjective| Case { values: SPAN, make, map, is_hull_surjective };
    let within = |values, make, map| Case { values, make, map, is_hull_surjective: true };
    let (truths, places) = (Range::new(0, 1), Range::new(0, 5));
    vec![
        int(|s| of_int(s, |x| x), |v| v, true),
        int(|s| of_int(s, |x| -x), |v| -v, true),
        int(|s| of_int(s, Minus), |v| -v, true),
        int(|s| of_int(s, |view| Offset { view, offset: 4 }), |v| v + 4, true),
        int(|s| of_int(s, |view| Scale { view, factor: 3 }), |v| 3 * v, false),
        int(|s| of_int(s, |view| Scale { view, factor: 1 }), |v| v, true),
        int(|s| of_int(s, |x| Minus(Minus(x))), |v| v, true),
        int(|s| of_int(s, |view| Minus(Offset { view, offset: 2 })), |v| -v - 2, true),
        int(|s| of_int(s, |x| Affine::new(2, -x, 1)), |v| 1 - 2 * v, false),
        int(|s| of_int(s, |view| Scale { view: Offset { view, offset: 1 }, factor: 2 }), |v| 2 * v + 2, false),
        int(|s| of_int(s, |x| -AnyView::new(2, x.into(), 3)), |v| -2 * v - 3, false),
        within(truths, |s| of_bool(s, BoolAsInt), |v| v),
        within(truths, |s| of_bool(s, |b| BoolAsInt(!b)), |v| 1 - v),
        within(truths, |s| of_bool(s, |b| Minus(Offset { view: BoolAsInt(b), offset: 2 })), |v| -v - 2),
        Case { is_hull_surjective: false, ..within(truths, |s| of_bool(s, |b| -AnyView::new(3, b.into(), 1)), |v| -3 * v - 1) },
        within(Range::single(0), |_| [Box::new(Constant(0)), Box::new(Constant(7))], |_| 7),
        within(places, one_hot, |v| v),
        within(places, |s| { let [booleans, int] = one_hot(s); [int, booleans] }, |v| v),
    ]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Completeness {
    Domain,
    Range,
    BoundsD,
    BoundsZ,
}

fn hull(values: &Values) -> Values {
    values.first().zip(values.last()).map(|(&min, &max)| (min..=max).collect()).unwrap_or_default()
}

/// The weakest propagator of this completeness for `holds`, by the paper's definitions.
fn ideal(completeness: Completeness, holds: &dyn Fn(i64, i64) -> bool, domain: &Domain) -> Domain {
    use Completeness::*;
    let [xs, ys] = if matches!(completeness, Range | BoundsZ) {
        domain.each_ref().map(hull)
    } else {
        domain.clone()
    };
    let tuples = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y)));
    let supported: [Values; 2] =
        <(Values, Values)>::from_iter(tuples.filter(|&(x, y)| holds(x, y))).into();
    let kept = if matches!(completeness, BoundsD | BoundsZ) {
        supported.each_ref().map(hull)
    } else {
        supported
    };
    let result = [&kept[0] & &domain[0], &kept[1] & &domain[1]];
    if result.iter().any(Values::is_empty) { Default::default() } else { result }
}

fn some_of(values: impl IntoIterator<Item = i64>, random: &mut Rng) -> Values {
    let values = Vec::from_iter(values);
    let sure = values[random.usize(..values.len())];
    values.into_iter().filter(|&value| value == sure || random.bool()).collect()
}

fn is_within(inner: &Domain, outer: &Domain) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_subset(outer))
}

impl Case {
    fn image(&self, values: &Values) -> Values {
        values.iter().map(|&value| (self.map)(value)).collect()
    }

    /// Runs `propagator` once through views of two new variables.
    fn derived(&self, propagator: impl Fn(&Domain) -> Domain, domain: &Domain) -> Domain {
        let store = &mut TestEngine::new(Default::default()).store;
        let pairs = [(self.make)(store), (self.make)(store)];
        for ([var, view], values) in pairs.iter().zip(domain) {
            var.keep(store, values).unwrap();
            assert_eq!(
                view.values(store),
                self.image(values),
                "ranges differ from the explicit set"
            );
        }
        let result = propagator(&pairs.each_ref().map(|[_, view]| view.values(store)));
        match pairs.iter().zip(&result).try_for_each(|([_, view], values)| view.keep(store, values))
        {
            Ok(()) => pairs.each_ref().map(|[var, _]| var.values(store)),
            Err(Conflict) => Default::default(),
        }
    }
}

/// Calls `check` for each view, with random constraints on two such views and random domains.
fn for_all(mut check: impl FnMut(&Case, Relation, Domain, &mut Rng)) {
    for case in cases() {
        for seed in 0..TRIALS {
            let random = &mut Rng::with_seed(seed);
            let domain = [0, 1].map(|_| some_of(case.values.values(), random));
            check(&case, Relation::new(seed), domain, random);
        }
    }
}

const ALL: [Completeness; 4] =
    [Completeness::Domain, Completeness::Range, Completeness::BoundsD, Completeness::BoundsZ];

#[test]
fn views_are_injective_and_hull_injective() {
    for_all(|case, _, domain, _| {
        let seen = std::cell::RefCell::new(Domain::default());
        let widen = |image: &Domain| {
            seen.replace(image.clone());
            image.each_ref().map(hull)
        };
        assert_eq!(case.derived(widen, &domain), domain);
        let image = &seen.borrow()[0];
        assert_eq!(image.len(), domain[0].len());
        let preimage =
            case.values.values().filter(|&value| hull(image).contains(&(case.map)(value)));
        assert_eq!(Values::from_iter(preimage), hull(&domain[0]));
    });
}

#[test]
fn only_scaling_views_are_not_hull_surjective() {
    for case in cases() {
        let all = Values::from_iter(case.values.values());
        let store = &mut TestEngine::new(Default::default()).store;
        let image = (case.make)(store)[1].values(store);
        assert_eq!(image, case.image(&all));
        assert_eq!(image == hull(&image), case.is_hull_surjective);
    }
}

#[test]
fn a_derived_propagator_is_contracting_monotonic_and_correct() {
    for_all(|case, relation, domain, random| {
        let holds = |x, y| relation.holds((case.map)(x), (case.map)(y));
        let stronger = domain.clone().map(|values| some_of(values, random));
        let [x, y] = stronger.each_ref().map(|values| *values.first().unwrap());
        let assigned = [Values::from([x]), Values::from([y])];
        for completeness in ALL {
            let derived = |domain| {
                case.derived(
                    |image| ideal(completeness, &|x, y| relation.holds(x, y), image),
                    domain,
                )
            };
            let result = derived(&domain);
            assert!(is_within(&result, &domain) && is_within(&derived(&stronger), &result));
            assert!(is_within(&ideal(Completeness::Domain, &holds, &domain), &result));
            assert_eq!(derived(&assigned) == assigned, holds(x, y));
        }
    });
}

#[test]
fn fixpoints_and_contraction_carry_over() {
    let mut seen = BTreeSet::new();
    for_all(|case, relation, domain, _| {
        for completeness in ALL {
            let propagator =
                |image: &Domain| ideal(completeness, &|x, y| relation.holds(x, y), image);
            let image = domain.each_ref().map(|values| case.image(values));
            let is_fixpoint = propagator(&image) == image;
            assert_eq!(case.derived(propagator, &domain) == domain, is_fixpoint);
            seen.insert(is_fixpoint);
        }
    });
    assert_eq!(seen.len(), 2);
}

#[test]
fn subsumption_carries_over() {
    for_all(|case, relation, domain, _| {
        let propagator =
            |image: &Domain| ideal(Completeness::Domain, &|x, y| relation.holds(x, y), image);
        // A monotonic propagator is subsumed exactly if it accepts every assignment.
        let assignments = |[xs, ys]: &Domain| {
            Vec::from_iter(
                xs.iter()
                    .flat_map(|&x| ys.iter().map(move |&y| [Values::from([x]), Values::from([y])])),
            )
        };
        let image = domain.each_ref().map(|values| case.image(values));
        assert_eq!(
            assignments(&domain)
                .iter()
                .all(|assigned| case.derived(propagator, assigned) == *assigned),
            assignments(&image).iter().all(|assigned| propagator(assigned) == *assigned)
        );
    });
}

#[test]
fn completeness_carries_over_under_its_hull_condition_and_not_otherwise() {
    for completeness in ALL {
        let needs_surjectivity =
            matches!(completeness, Completeness::Range | Completeness::BoundsZ);
        let mut losses = 0;
        for_all(|case, relation, domain, _| {
            let propagator =
                |image: &Domain| ideal(completeness, &|x, y| relation.holds(x, y), image);
            let promised =
                ideal(completeness, &|x, y| relation.holds((case.map)(x), (case.map)(y)), &domain);
            if !is_within(&case.derived(propagator, &domain), &promised) {
                assert!(
                    needs_surjectivity && !case.is_hull_surjective,
                    "{completeness:?} on {domain:?}"
                );
                losses += 1;
            }
        });
        assert_eq!(losses > 0, needs_surjectivity, "{completeness:?}");
    }
}

#[test]
fn events_translate() {
    for_all(|case, _, [before, _], random| {
        let after = some_of(before.clone(), random);
        let (old, new) = (case.image(&before), case.image(&after));
        let (min_moves, max_moves) = (old.first() != new.first(), old.last() != new.last());
        for (event, happens) in [
            (Event::Min, min_moves),
            (Event::Max, max_moves),
            (Event::Bounds, min_moves || max_moves),
            (Event::Fixed, old.len() > 1 && new.len() == 1),
            (Event::Domain, old != new),
        ] {
            let engine = &mut TestEngine::new(Default::default());
            let [var, view] = (case.make)(&mut engine.store);
            var.keep(&mut engine.store, &before).unwrap();
            let is_woken =
                Probe::post(engine, Box::new(move |subscriber| view.on(event, subscriber)));
            var.keep(&mut engine.store, &after).unwrap();
            // Booleans have no events for the bounds of their integer, and wake on any change.
            let is_exact = case.values.max != 5 || old == new;
            let was_woken = is_woken(engine);
            assert!(
                was_woken == happens || (was_woken && !is_exact),
                "{event:?}: {old:?} to {new:?}"
            );
        }
    });
}

/// The unit sum is bounds(Z) complete. Under scale views it is only bounds(R) complete.
#[test]
fn a_scale_view_loses_bounds_z() {
    let has_fixpoint = |factor: i64, total: i64| {
        let mut engine = TestEngine::new(Default::default());
        let vars = [0; 3].map(|_| engine.store.new_int(Range::new(0, 1)));
        for (vars, bound) in [(vars, total), (vars.map(|var| -var), -total)] {
            let terms = vars.map(|view| Scale { view, factor });
            engine.post(SumAtMost::new(Lit::TRUE, terms, bound));
        }
        engine.propagate().is_ok() && vars.iter().all(|var| var.fixed(&engine.store).is_none())
    };
    // 2x + 2y + 2z = 3 has no solution in integers, but each bound has one in the reals.
    assert!(has_fixpoint(2, 3));
    assert!(!has_fixpoint(1, 3) && !has_fixpoint(2, 7));
}
