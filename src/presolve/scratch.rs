//! A temporary engine, for the rules that need propagation.

use super::workspace::Workspace;
use crate::api::{Options, SetRepresentation};
use crate::engine::{Engine, Halt, Lit, WithoutLearning};
use crate::load::{Abort, Encoding, load};
use crate::problem::{Global, Problem};

/// Tables and automata with more entries than this take too long to load a second time.
const MOST_ENTRIES: usize = 100_000;

pub type Scratch = Engine<WithoutLearning>;

/// Loads the problem into a new engine, and calls `study` on it. Returns nothing if the problem is too
/// large or cannot be loaded, or if propagation has reached the limit of the integers.
pub fn with_scratch<T>(
    workspace: &mut Workspace,
    study: impl FnOnce(&Problem, &mut Scratch, &Encoding) -> Result<T, Halt>,
) -> Result<Option<T>, Halt> {
    let problem = &workspace.problem;
    let globals = problem.constraints.iter().filter_map(|constraint| constraint.global());
    if globals.map(entries).sum::<usize>() > MOST_ENTRIES {
        return Ok(None);
    }
    let options =
        Options { set_representation: SetRepresentation::Intervals, ..workspace.options.clone() };
    let mut engine = Scratch::tuned(options.stop.clone(), options.tuning);
    let studied = load(problem, &options, &mut engine)
        .and_then(|loaded| Ok(study(problem, &mut engine, &loaded.encoding)?));
    match studied {
        // An inference that depends on the limit of the integers may be false of the model. The
        // search meets that limit again, or the unsupported constraint, and reports it.
        _ if engine.reached_limit() => Ok(None),
        Err(Abort::Unsupported { .. }) => Ok(None),
        Err(Abort::Halt(halt)) => {
            workspace.origin = engine.origin_of_failure();
            Err(halt)
        }
        Ok(findings) => Ok(Some(findings)),
    }
}

fn entries(global: &Global) -> usize {
    match global {
        Global::ConstantElement { entries: cells, .. } | Global::Table { cells, .. } => cells.len(),
        Global::Regular { items, automaton, .. } => items.len() * automaton.next.len(),
        Global::Diagram { labels, .. } => labels.len(),
        _ => 0,
    }
}

/// Decides a literal and propagates, and returns false on a conflict. Propagation may stop short of
/// the fixpoint.
pub fn try_literal(engine: &mut Scratch, lit: Lit) -> Result<bool, Halt> {
    engine.decide(lit.into());
    match engine.propagate_briefly() {
        Err(Halt::Stopped) => Err(Halt::Stopped),
        result => Ok(result.is_ok()),
    }
}
