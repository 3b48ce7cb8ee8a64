//! Propagators that run once, and stay only to explain that run.

use super::{Certificate, Conflict, Engine, Ground, Learning, Level, Propagator};
use crate::origin::Origin;

impl<L: Learning> Engine<L> {
    /// Runs a propagator whose constraint follows from the others. Nothing wakes it again. A journal
    /// gets the certificate with each of its inferences.
    pub fn propagate_once<P: Propagator>(
        &mut self,
        propagator: P,
        certificate: Option<Certificate>,
    ) -> Result<(), Conflict> {
        let (id, steps) =
            (self.store.schedule.add_running(propagator.cost()), self.store.trail.now());
        self.propagators.push(Box::new(propagator));
        self.origins.push(Origin::Search);
        if let Some(reporter) = &mut self.store.reporter {
            let ground = certificate.map(Ground::Certificate);
            reporter.grounds.push(ground.unwrap_or(Ground::Constraint(Origin::Search)));
        }
        self.scopes.push([]);
        self.transients.push(self.level());
        self.culprit = None;
        self.statistics.propagations += 1;
        let result = self.propagators[id].propagate(&mut self.store);
        self.store.schedule.dismiss_running();
        let has_inferred = result.is_err() || self.store.trail.now() != steps;
        if !(L::ON && has_inferred && !self.store.is_at_root()) {
            self.drop_transient();
        }
        result.map(|_| ())
    }

    #[inline]
    pub(super) fn drop_transients_above(&mut self, level: Level) {
        while self.transients.last().is_some_and(|&own| own > level) {
            self.drop_transient();
        }
    }

    fn drop_transient(&mut self) {
        self.transients.pop();
        self.propagators.pop();
        self.origins.pop();
        if let Some(reporter) = &mut self.store.reporter {
            reporter.grounds.pop();
        }
        self.scopes.pop();
        self.store.schedule.pop();
    }
}
