//! The theorems of Schulte and Tack as seeded property tests, for each view and for compositions.
//!
//! A random constraint gets its ideal propagator by brute force. That propagator is run through
//! real views on real variables, and the result is compared with what the theorems promise.

mod integers;
mod sets;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::{
    Conflict, Cost, Engine, Learning, Propagator, Status, Store, Subscriber, WithoutLearning,
};

const TRIALS: u64 = 150;

type TestEngine = Engine<WithoutLearning>;
type TestStore = Store<WithoutLearning>;

/// A random relation that holds for about `percent` of all tuples.
#[derive(Clone, Copy)]
struct Relation {
    seed: u64,
    percent: u64,
}

impl Relation {
    fn new(seed: u64) -> Self {
        Self { seed, percent: [25, 50, 90, 100][seed as usize % 4] }
    }

    fn holds(self, x: i64, y: i64) -> bool {
        let key =
            self.seed ^ (x as u64).wrapping_mul(1_000_003) << 20 ^ (y as u64).wrapping_mul(8191);
        fastrand::Rng::with_seed(key).u64(..100) < self.percent
    }
}

/// A propagator that only notes that it was woken.
struct Probe {
    subscribe: Box<dyn Fn(&mut Subscriber) + Send>,
    was_woken: Arc<AtomicBool>,
}

impl Probe {
    /// Returns a function that propagates, and tells whether that woke the probe.
    fn post(
        engine: &mut TestEngine,
        subscribe: Box<dyn Fn(&mut Subscriber) + Send>,
    ) -> impl Fn(&mut TestEngine) -> bool + use<> {
        let was_woken = Arc::<AtomicBool>::default();
        engine.propagate().unwrap();
        engine.post(Self { subscribe, was_woken: was_woken.clone() });
        let is_woken = move |engine: &mut TestEngine| {
            engine.propagate().unwrap();
            was_woken.swap(false, Ordering::Relaxed)
        };
        assert!(is_woken(engine));
        is_woken
    }
}

impl Propagator for Probe {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        (self.subscribe)(subscriber);
    }

    fn propagate<L: Learning>(&mut self, _: &mut Store<L>) -> Result<Status, Conflict> {
        self.was_woken.store(true, Ordering::Relaxed);
        Ok(Status::Active)
    }
}
