//! `x ^ y = z`, on bounds. A negative exponent gives `1 div x ^ -y`, and `0 ^ 0 = 1`.
//!
//! The rules are written for a non-negative base, and minus views give a negative one. Powers
//! saturate, which keeps them beyond every domain.

use num_integer::Roots;

use crate::engine::{
    Atom, Conflict, Cost, Event, LIMIT, Learning, Notice, Propagator, State, Status, Store,
    Subscriber,
};
use crate::views::{IntView, Minus};

pub struct Power<V> {
    pub x: V,
    pub y: V,
    pub z: V,
}

impl<V: IntView> Propagator for Power<V> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in [self.x, self.y, self.z] {
            view.subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { x, y, z } = *self;
        let is_odd = y.fixed(store).map(|exponent| exponent % 2 != 0);
        if y.max(store) <= 0 {
            by_non_positive_exponent(store, x, y, z)?;
        } else if y.min(store) > 0 && x.min(store) >= 0 {
            by_non_negative_base(store, x, y, z)?;
        } else {
            match (x.max(store) <= 0, is_odd) {
                (true, Some(true)) => by_non_negative_base(store, Minus(x), y, Minus(z))?,
                (true, Some(false)) => by_non_negative_base(store, Minus(x), y, z)?,
                _ => by_magnitude(store, x, y, z)?,
            }
        }
        Ok(Status::Active)
    }
}

/// For `x ≥ 0` and `y ≥ 1`, where the power grows with both. Every reason holds both bounds of `y`,
/// since the choice of views may rest on its value.
fn by_non_negative_base<L: Learning>(
    store: &mut Store<L>,
    x: impl IntView,
    y: impl IntView,
    z: impl IntView,
) -> Result<(), Conflict> {
    let (x_min, x_max, y_min, y_max) = (x.min(store), x.max(store), y.min(store), y.max(store));
    let given = |atom: Atom| move || [x.at_least(0), y.at_least(y_min), y.at_most(y_max), atom];
    z.set_min(store, power(x_min, y_min), given(x.at_least(x_min)))?;
    z.set_max(store, power(x_max, y_max), given(x.at_most(x_max)))?;
    let (z_min, z_max) = (z.min(store), z.max(store));
    if z_min > 0 {
        x.set_min(store, root(z_min - 1, y_max) + 1, given(z.at_least(z_min)))?;
    }
    if (0..LIMIT).contains(&z_max) {
        x.set_max(store, root(z_max, y_min), given(z.at_most(z_max)))?;
        if let Some(logarithm) = z_max.checked_ilog(x_min) {
            let reason = || given(z.at_most(z_max))().into_iter().chain([x.at_least(x_min)]);
            y.set_max(store, logarithm.into(), reason)?;
        }
    }
    Ok(())
}

fn by_non_positive_exponent<L: Learning>(
    store: &mut Store<L>,
    x: impl IntView,
    y: impl IntView,
    z: impl IntView,
) -> Result<(), Conflict> {
    set_magnitude(store, z, 1, [y.at_most(0)])?;
    if y.max(store) < 0 {
        x.remove(store, 0, || [y.at_most(-1)])?;
        for (base, value) in [(x.at_least(2), 0), (x.at_most(-2), 0), (x.equal_to(1), 1)] {
            if store.holds(base) {
                store.enforce(z.equal_to(value), || [base, y.at_most(-1)])?;
            }
        }
    }
    match (x.fixed(store), y.fixed(store)) {
        (_, Some(0)) => store.enforce(z.equal_to(1), || [y.equal_to(0)]),
        (Some(base), Some(exponent)) => {
            let value = match base {
                -1 if exponent % 2 != 0 => -1,
                _ => i64::from(base.abs() == 1),
            };
            store.enforce(z.equal_to(value), || [x.equal_to(base), y.equal_to(exponent)])
        }
        _ => Ok(()),
    }
}

/// For an exponent that may be positive, while the sign of the power is open.
fn by_magnitude<L: Learning>(
    store: &mut Store<L>,
    x: impl IntView,
    y: impl IntView,
    z: impl IntView,
) -> Result<(), Conflict> {
    let (y_min, y_max) = (y.min(store), y.max(store));
    let (base, [low, high]) = magnitude(store, x);
    set_magnitude(store, z, power(base, y_max).max(1), [low, high, y.at_most(y_max)])?;
    if y_min == y_max && y_min % 2 == 0 {
        z.set_min(store, 0, || [y.equal_to(y_min)])?;
    }
    let (result, [low, high]) = magnitude(store, z);
    if y_min > 0 && result < LIMIT {
        set_magnitude(store, x, root(result, y_min), [low, high, y.at_least(y_min)])?;
    }
    Ok(())
}

/// The greatest absolute value, and the two bounds that imply it.
fn magnitude(state: &impl State, view: impl IntView) -> (i64, [Atom; 2]) {
    let bound = view.max(state).max(-view.min(state));
    (bound, [view.at_least(-bound), view.at_most(bound)])
}

fn set_magnitude<L: Learning, const N: usize>(
    store: &mut Store<L>,
    view: impl IntView,
    bound: i64,
    reason: [Atom; N],
) -> Result<(), Conflict> {
    view.set_min(store, -bound, || reason)?;
    view.set_max(store, bound, || reason)
}

/// Saturates. For a non-negative base, all exponents from 64 on give the same result.
fn power(base: i64, exponent: i64) -> i64 {
    base.saturating_pow(exponent.min(64) as u32)
}

/// `⌊value ^ (1 / degree)⌋`
fn root(value: i64, degree: i64) -> i64 {
    value.nth_root(degree.min(64) as u32)
}
