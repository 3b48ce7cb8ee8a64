//! `x · y = z`, bounds(R) once the signs of `x` and `y` are known.
//!
//! The rules are written for non-negative factors, and minus views give the other sign cases.
//! Products saturate, which keeps them beyond every domain.

use crate::engine::{
    Conflict, Cost, Event, Inquiry, LIMIT, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::propagators::Inequalities;
use crate::ranges::ceiling_division;
use crate::views::{IntView, Minus, View};

pub struct Times<V> {
    pub x: V,
    pub y: V,
    pub z: V,
}

impl<V: IntView> Propagator for Times<V> {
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
        let were_fixed = x.fixed(store).is_some() && y.fixed(store).is_some();
        for (x, y) in [(x, y), (y, x)] {
            if x.min(store) >= 0 {
                by_non_negative(store, x, y, z)?;
                by_non_negative(store, x, Minus(y), Minus(z))?;
            } else if x.max(store) <= 0 {
                by_non_negative(store, Minus(x), Minus(y), z)?;
                by_non_negative(store, Minus(x), y, Minus(z))?;
            } else {
                by_magnitude(store, x, y, z)?;
                by_magnitude(store, Minus(x), y, Minus(z))?;
            }
        }
        Ok(if were_fixed { Status::Subsumed } else { Status::Active })
    }

    /// A positive product is at least each of its factors.
    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        let z = self.z;
        if z.min(domains) <= 0 {
            return;
        }
        for factor in [self.x, self.y] {
            inequalities.add(
                [z.at_least(1)],
                [factor.summand(domains), Minus(z).summand(domains)],
                0.into(),
            );
        }
    }
}

/// The upper bounds of `z` and `y` for `x ≥ 0`. Negating both gives their lower bounds.
fn by_non_negative<L: Learning>(
    store: &mut Store<L>,
    x: impl IntView,
    y: impl IntView,
    z: impl IntView,
) -> Result<(), Conflict> {
    let (x_min, x_max, y_max) = (x.min(store), x.max(store), y.max(store));
    let (x_is_least, x_is_greatest) = (x.at_least(x_min), x.at_most(x_max));
    let has_sign = x.at_least(0);

    match y_max {
        0 => z.set_max(store, 0, || [has_sign, y.at_most(0)]),
        _ if x_max == 0 => z.set_max(store, 0, || [x.equal_to(0)]),
        ..0 => z.set_max(store, x_min.saturating_mul(y_max), || [x_is_least, y.at_most(y_max)]),
        1.. => z.set_max(store, x_max.saturating_mul(y_max), || {
            [has_sign, x_is_greatest, y.at_most(y_max)]
        }),
    }?;

    let z_max = z.max(store);
    if z_max < 0 {
        x.set_min(store, 1, || [has_sign, z.at_most(-1)])?;
        let bound = -ceiling_division(-z_max, x_max.max(1));
        y.set_max(store, bound, || [has_sign, x_is_greatest, z.at_most(z_max)])?;
    } else if x_min > 0 && z_max < LIMIT {
        y.set_max(store, z_max / x_min, || [x_is_least, z.at_most(z_max)])?;
    }
    Ok(())
}

/// The upper bounds of `z` and `x` for an `x` of unknown sign. Negating both gives their lower
/// bounds.
fn by_magnitude<L: Learning>(
    store: &mut Store<L>,
    x: impl IntView,
    y: impl IntView,
    z: impl IntView,
) -> Result<(), Conflict> {
    let (x_min, x_max, y_min, y_max) = (x.min(store), x.max(store), y.min(store), y.max(store));
    if x_min < 0 && x_max > 0 && y_min < 0 && y_max > 0 {
        let bound = x_max.saturating_mul(y_max).max(x_min.saturating_mul(y_min));
        z.set_max(store, bound, || {
            [x.at_least(x_min), x.at_most(x_max), y.at_least(y_min), y.at_most(y_max)]
        })?;
    }
    // If the product is not zero, no factor exceeds it in magnitude.
    let (z_min, z_max) = (z.min(store), z.max(store));
    if z_min > 0 || z_max < 0 {
        x.remove(store, 0, || [!z.equal_to(0)])?;
        let magnitude = z_max.max(-z_min);
        x.set_max(store, magnitude, || {
            [!z.equal_to(0), z.at_least(-magnitude), z.at_most(magnitude)]
        })?;
    }
    Ok(())
}
