//! Ends a fixpoint in which bounds creep round a cycle, a few values at a time.

use std::sync::Arc;

use super::inequalities::Inequalities;
use super::{difference, periodic};
use crate::engine::{Conflict, Creep, Engine, Learning};

/// Replaying the bounds costs more than one search for a cycle, and waits for this many runs.
const RUNS_BEFORE_REPLAY: u64 = 1 << 14;

#[cold]
pub fn refute_cycle<L: Learning>(engine: &mut Engine<L>, creep: &Creep) -> Result<(), Conflict> {
    let inequalities = gather(engine, creep)?;
    if creep.length >= RUNS_BEFORE_REPLAY
        && let Some(found) =
            periodic::inference(&inequalities, &engine.store, 4 * creep.length, &engine.stop_flag())
    {
        return engine.store.enforce(found.conclusion, || found.premises);
    }
    Ok(())
}

/// The part of [`refute_cycle`] that a proof can justify.
#[cold]
pub fn refute_difference_cycle<L: Learning>(
    engine: &mut Engine<L>,
    creep: &Creep,
) -> Result<(), Conflict> {
    gather(engine, creep).map(drop)
}

/// The inequalities that move the bounds. It fails if they imply a positive cycle of differences.
fn gather<L: Learning>(engine: &mut Engine<L>, creep: &Creep) -> Result<Inequalities, Conflict> {
    let mut inequalities = Inequalities::new(&creep.moving);
    engine.inquire(creep, &mut inequalities, Inequalities::sign);
    let Some(cycle) = difference::refutation(&inequalities).map(Arc::new) else {
        return Ok(inequalities);
    };
    engine.store.certify(&cycle.atoms, cycle.clone());
    Err(engine.store.fail(|| cycle.atoms.iter().copied()))
}
