//! Probing: each Boolean is tried both ways in an engine of its own.
//!
//! A way that fails fixes it. What both ways imply is a fact, be it a literal or a bound, and what
//! they imply with opposite signs is equivalent to it. The domains are then copied back, with all
//! that the global constraints have propagated.

use crate::api::{Options, SetRepresentation};
use crate::engine::{
    Atom, Engine, Halt, Level, Lit, State, StoredReason, Variable, WithoutLearning,
};
use crate::load::{Abort, Dictionary, Encoding, load};
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Domain, Global};
use crate::ranges::Range;
use crate::table::Table;
use crate::views::{IntView, View};

pub const RULE: Rule = Rule::global("probing", Keeps::All, 24, run);

/// It starts with this much of the engine's work, and some more for each constraint.
const WORK: u64 = 20_000;
const WORK_PER_CONSTRAINT: u64 = 2;
/// Each probe that finds something earns this part of the first allowance, up to so many allowances.
const REWARD: u64 = 8;
const MOST_ALLOWANCES: u64 = 5;
/// Of a domain with more ranges than this, only the bounds are copied.
const MOST_RANGES: usize = 64;

/// Tables and automata with more entries than this take too long to load a second time.
const MOST_ENTRIES: usize = 100_000;

type Scratch = Engine<WithoutLearning>;

fn run(workspace: &mut Workspace) -> Outcome {
    let globals = workspace.problem.constraints.iter().filter_map(|constraint| constraint.global());
    if globals.map(entries).sum::<usize>() > MOST_ENTRIES {
        return Ok(());
    }
    let options =
        Options { set_representation: SetRepresentation::Intervals, ..workspace.options.clone() };
    let mut engine = Scratch::tuned(options.stop.clone(), options.tuning);
    let probed = load(&workspace.problem, &options, &mut engine).and_then(|loaded| {
        let booleans =
            workspace.problem.open_vars().filter(|&var| workspace.domain(var).is_boolean());
        let allowance = WORK + WORK_PER_CONSTRAINT * workspace.problem.constraints.len() as u64;
        let equivalences = probe_all(
            &mut engine,
            booleans.map(|var| loaded.encoding.lit(var.literal())),
            allowance,
        )?;
        Ok((loaded.encoding, equivalences))
    });
    match probed {
        // What rests on the limit of the integers is no fact. The search will come upon it again,
        // as it will upon a constraint that cannot be loaded.
        _ if engine.reached_limit() => Ok(()),
        Err(Abort::Unsupported { .. }) => Ok(()),
        Err(Abort::Halt(halt)) => {
            workspace.origin = engine.origin_of_failure();
            Err(halt)
        }
        Ok((encoding, equivalences)) => {
            copy_domains(&engine, &encoding, workspace)?;
            let dictionary = Dictionary::new(&encoding);
            for pair in equivalences {
                if let [Some(x), Some(y)] = pair.map(|lit| dictionary.literal(lit)) {
                    workspace.equate(x.into(), y.into());
                }
            }
            Ok(())
        }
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

/// Returns the pairs of equivalent literals.
fn probe_all(
    engine: &mut Scratch,
    lits: impl Iterator<Item = Lit>,
    allowance: u64,
) -> Result<Vec<[Lit; 2]>, Halt> {
    let (mut end, latest_end) =
        (engine.work() + allowance, engine.work() + MOST_ALLOWANCES * allowance);
    let (mut equivalences, mut is_merged) = (Vec::new(), Table::<_, bool>::default());
    for lit in lits {
        if engine.work() > end {
            break;
        } else if engine.store.is_assigned(lit) || is_merged.value(lit.id()) {
            continue;
        }
        let Findings { facts, equivalent } = probe(engine, lit)?;
        if !facts.is_empty() || !equivalent.is_empty() {
            end = latest_end.min(end + allowance / REWARD);
        }
        for other in equivalent {
            *is_merged.entry(other.id()) = true;
            equivalences.push([lit, other]);
        }
        facts.into_iter().try_for_each(|fact| engine.store.enforce(fact, StoredReason::FACT))?;
        engine.propagate()?;
    }
    Ok(equivalences)
}

#[derive(Default)]
struct Findings {
    facts: Vec<Atom>,
    equivalent: Vec<Lit>,
}

fn probe(engine: &mut Scratch, lit: Lit) -> Result<Findings, Halt> {
    let (mut findings, mut implied) = (Findings::default(), Vec::new());
    if !holds_up(engine, lit)? {
        findings.facts.push((!lit).into());
    } else {
        let store = &engine.store;
        store.visit_above(Level::ROOT, |variable| match variable {
            Variable::Bool(id) => {
                implied.push(id.lit().negated_if(store.is_false(id.lit())).into())
            }
            Variable::Int(id) => {
                implied.extend([id.var(), -id.var()].map(|var| var.at_least(store.lower(var))))
            }
            Variable::Set(_) => {}
        });
        engine.backtrack(Level::ROOT);
        if holds_up(engine, !lit)? {
            compare(engine, lit, &implied, &mut findings);
        } else {
            findings.facts.push(lit.into());
        }
    }
    engine.backtrack(Level::ROOT);
    findings.facts.retain(|&fact| !engine.store.holds(fact));
    Ok(findings)
}

/// `lit` is false in the engine, and would imply the atoms.
fn compare(engine: &Scratch, lit: Lit, implied: &[Atom], findings: &mut Findings) {
    for &atom in implied {
        match atom {
            Atom::AtLeast(var, bound) => {
                findings.facts.push(var.at_least(bound.min(engine.store.lower(var))))
            }
            Atom::Lit(other) if engine.store.is_true(other) => findings.facts.push(atom),
            Atom::Lit(other) if other != lit && engine.store.is_false(other) => {
                findings.equivalent.push(other)
            }
            _ => {}
        }
    }
}

/// What it has propagated by the end holds, whether or not that is the fixpoint.
fn holds_up(engine: &mut Scratch, lit: Lit) -> Result<bool, Halt> {
    engine.decide(lit.into());
    match engine.propagate_briefly() {
        Err(Halt::Stopped) => Err(Halt::Stopped),
        result => Ok(result.is_ok()),
    }
}

fn copy_domains(engine: &Scratch, encoding: &Encoding, workspace: &mut Workspace) -> Outcome {
    for var in Vec::from_iter(workspace.problem.open_vars()) {
        let view = encoding.view(var.into());
        let Range { min, max } = Range::new(view.min(&engine.store), view.max(&engine.store));
        let hull = Domain::around(min.into(), max.into());
        let has_few_ranges = || view.ranges(&engine.store).nth(MOST_RANGES).is_none();
        if hull.is_bounded() && has_few_ranges() && workspace.domain(var).is_modest() {
            workspace.restrict(var.into(), &view.ranges(&engine.store).collect())?;
        } else if workspace.domain(var).is_modest() {
            workspace.restrict(var.into(), &hull)?;
        }
    }
    Ok(())
}
