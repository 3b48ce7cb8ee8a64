//! Tries each Boolean both ways at the root. A way that fails fixes it. What both ways imply is a
//! fact, and what they imply with opposite signs is equivalent to it.

use crate::engine::{Engine, Halt, Learning, Level, Lit, Shared, State, Table, Variable};

/// Stops once `budget` work is done, and returns the pairs of equivalent literals.
pub fn probe<L: Learning>(
    engine: &mut Engine<L>,
    lits: impl Iterator<Item = Lit>,
    budget: u64,
) -> Result<Vec<[Lit; 2]>, Halt> {
    let (end, mut equivalences) = (engine.work() + budget, Vec::new());
    let mut is_merged = Table::<_, bool>::default();
    for lit in lits {
        if engine.work() > end {
            break;
        } else if engine.store.is_assigned(lit) || is_merged.value(lit.id()) {
            continue;
        }
        let mut facts = Vec::new();
        if holds_up(engine, lit)? {
            let mut implied = Vec::new();
            engine.store.visit_above(Level::ROOT, |variable| {
                if let Variable::Bool(id) = variable {
                    implied.push(id.lit().negated_if(engine.store.is_false(id.lit())));
                }
            });
            engine.backtrack(Level::ROOT);
            if holds_up(engine, !lit)? {
                facts.extend(implied.iter().filter(|&&other| engine.store.is_true(other)));
                for &other in
                    implied.iter().filter(|&&other| other != lit && engine.store.is_false(other))
                {
                    *is_merged.entry(other.id()) = true;
                    equivalences.push([lit, other]);
                }
            } else {
                facts.push(lit);
            }
        } else {
            facts.push(!lit);
        }
        engine.backtrack(Level::ROOT);
        facts.into_iter().try_for_each(|fact: Lit| engine.store.enforce(fact, Shared::FACT))?;
        engine.propagate()?;
    }
    Ok(equivalences)
}

/// What it has propagated by the end holds, whether or not that is the fixpoint.
fn holds_up<L: Learning>(engine: &mut Engine<L>, lit: Lit) -> Result<bool, Halt> {
    engine.decide(lit.into());
    match engine.propagate_briefly() {
        Err(Halt::Stopped) => Err(Halt::Stopped),
        result => Ok(result.is_ok()),
    }
}
