//! The variants that Vantage derives, written out as a solver without views would have them. They
//! infer exactly what the derived ones do, in the same order, and give no reasons.

use crate::engine::{
    Conflict, Cost, Event, IntVar, Learning, Notice, Propagator, Status, Store, StoredReason,
    Subscriber,
};
use crate::views::View;
use crate::views::set::{Counted, Elements};

const FACT: StoredReason = StoredReason::FACT;

/// `result = min(operands)`
pub struct Minimum<V> {
    pub operands: [V; 2],
    pub result: V,
}

impl<V: View<Value = i64>> Propagator for Minimum<V> {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in self.operands.iter().chain([&self.result]) {
            view.subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let Self { operands, result } = *self;
        let (mut ceiling, mut floor) = (i64::MAX, i64::MAX);
        for operand in operands {
            operand.set_min(store, result.min(store), FACT)?;
            ceiling = ceiling.min(operand.max(store));
            floor = floor.min(operand.min(store));
        }
        result.set_max(store, ceiling, FACT)?;
        result.set_min(store, floor, FACT)?;
        if floor == ceiling {
            return Ok(Status::Subsumed);
        }
        let wanted = result.max(store);
        let mut supports = operands.iter().filter(|operand| operand.min(store) <= wanted);
        if let (Some(sole), None) = (supports.next(), supports.next()) {
            sole.set_max(store, wanted, FACT)?;
        }
        Ok(Status::Active)
    }
}

/// `Σ sizes + count ≤ 0`. Tells whether it narrowed a size.
#[inline(always)]
fn balance<L: Learning, const N: usize>(
    store: &mut Store<L>,
    sizes: [IntVar; N],
    elements: impl Elements,
) -> Result<bool, Conflict> {
    let slack = sizes.iter().fold(-elements.measure(store), |rest, size| rest - size.min(store));
    let mut has_narrowed = false;
    for size in sizes {
        let max = size.min(store) + slack;
        has_narrowed |= max < size.max(store);
        size.set_max(store, max, FACT)?;
    }
    Ok(has_narrowed)
}

/// `x ∪ y = z`, or else `x \ y = z`.
pub struct Operation<S, const IS_UNION: bool>(pub [S; 3]);

impl<S: Counted, const IS_UNION: bool> Propagator for Operation<S, IS_UNION> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for set in &self.0 {
            set.subscribe(Event::Bounds, Notice::Wake, subscriber);
            set.size().subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let [x, y, z] = self.0.each_ref().map(S::known);
        let has_narrowed = if IS_UNION {
            for x in [x, y] {
                (!x).include(store, !z, FACT)?;
                z.include(store, x, FACT)?;
            }
            (!z).include(store, (!x).and(!y), FACT)?;
            x.include(store, (!y).and(z), FACT)?;
            y.include(store, (!x).and(z), FACT)?;
            if x.others().and(y.others()).without(!z).is_empty(store) {
                return Ok(Status::Subsumed);
            }
            balance(store, [-z.size(), x.size()], (!x).and(y))?
                | balance(store, [-z.size(), y.size()], (!y).and(x))?
                | balance(store, [-x.size(), -y.size(), z.size()], x.and(y))?
        } else {
            x.include(store, z, FACT)?;
            (!z).include(store, !x, FACT)?;
            (!y).include(store, z, FACT)?;
            (!z).include(store, y, FACT)?;
            z.include(store, x.and(!y), FACT)?;
            (!x).include(store, (!y).and(!z), FACT)?;
            y.include(store, x.and(!z), FACT)?;
            if x.possible().and(y.others()).without(z).is_empty(store) {
                return Ok(Status::Subsumed);
            }
            balance(store, [z.size(), -x.size()], x.and(y))?
                | balance(store, [z.size(), y.size()], (!y).and(!x))?
                | balance(store, [x.size(), -y.size(), -z.size()], (!x).and(y))?
        };
        Ok(if has_narrowed { Status::Active } else { Status::Fixpoint })
    }
}
