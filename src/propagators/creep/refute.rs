//! Ends a fixpoint in which bounds creep round a cycle, a few values at a time.

use super::inequalities::Inequalities;
use super::{difference, periodic};
use crate::engine::{Conflict, Creep, Engine, Learning};

/// Replaying the bounds costs more than one search for a cycle, and waits for this many runs.
const RUNS_BEFORE_REPLAY: u64 = 1 << 14;

#[cold]
pub fn refute_cycle<L: Learning>(engine: &mut Engine<L>, creep: &Creep) -> Result<(), Conflict> {
    let mut inequalities = Inequalities::new(&creep.moving);
    engine.inquire(creep, &mut inequalities);
    if let Some(atoms) = difference::refutation(&inequalities) {
        return Err(engine.store.fail(|| atoms));
    }
    if creep.length >= RUNS_BEFORE_REPLAY
        && let Some(found) =
            periodic::inference(&inequalities, &engine.store, 4 * creep.length, &engine.stop_flag())
    {
        return engine.store.enforce(found.conclusion, || found.premises);
    }
    Ok(())
}
