//! Probing: each Boolean is tried with both values, in a scratch engine.
//!
//! If one value fails, the Boolean is fixed to the other. A literal or a bound that both imply is a
//! fact. A literal that they imply with opposite signs is equivalent to the Boolean. The domains are
//! then copied back, with all that the global constraints have propagated.

use crate::engine::{Atom, Halt, Level, Lit, State, StoredReason, Variable};
use crate::load::{Dictionary, Encoding};
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::scratch::{Scratch, try_literal, with_scratch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Domain, Problem, Var};
use crate::table::Table;
use crate::views::{IntView, View};

pub const RULE: Rule = Rule::global("probing", Keeps::All, 24, run);

/// The first allowance of the engine's work: a fixed part, and a part for each constraint.
const WORK: u64 = 20_000;
const WORK_PER_CONSTRAINT: u64 = 2;
/// Each probe that finds something adds `1 / REWARD` of that, up to `MOST_ALLOWANCES` in all.
const REWARD: u64 = 8;
const MOST_ALLOWANCES: u64 = 5;
/// Of a domain with more ranges than this, only the bounds are copied.
const MOST_RANGES: usize = 64;

fn run(workspace: &mut Workspace) -> Outcome {
    let probed = with_scratch(workspace, |problem, engine, encoding| {
        let booleans = problem.open_vars().filter(|&var| problem.domains[var].is_boolean());
        let allowance = WORK + WORK_PER_CONSTRAINT * problem.constraints.len() as u64;
        let pairs = probe_all(engine, booleans.map(|var| encoding.lit(var.literal())), allowance)?;
        let dictionary = Dictionary::new(encoding);
        let named = |[x, y]: [Lit; 2]| dictionary.literal(x).zip(dictionary.literal(y));
        let equivalences = Vec::from_iter(pairs.into_iter().filter_map(named));
        Ok((narrowed_domains(problem, engine, encoding), equivalences))
    })?;
    let Some((domains, equivalences)) = probed else { return Ok(()) };
    domains.iter().try_for_each(|(var, domain)| workspace.restrict((*var).into(), domain))?;
    equivalences.into_iter().for_each(|(x, y)| workspace.equate(x.into(), y.into()));
    Ok(())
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
    if !try_literal(engine, lit)? {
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
        if try_literal(engine, !lit)? {
            compare(engine, lit, &implied, &mut findings);
        } else {
            findings.facts.push(lit.into());
        }
    }
    engine.backtrack(Level::ROOT);
    findings.facts.retain(|&fact| !engine.store.holds(fact));
    Ok(findings)
}

/// Compares what `lit` implies with the engine's present state, in which `lit` is false.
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

fn narrowed_domains(
    problem: &Problem,
    engine: &Scratch,
    encoding: &Encoding,
) -> Vec<(Var, Domain)> {
    let narrowed = |var: Var| {
        let (view, store) = (encoding.view(var.into()), &engine.store);
        let hull = Domain::around(view.min(store).into(), view.max(store).into());
        let is_listed = hull.is_bounded() && view.ranges(store).nth(MOST_RANGES).is_none();
        let domain = if is_listed { view.ranges(store).collect() } else { hull };
        (!problem.domains[var].is_subset(&domain)).then_some((var, domain))
    };
    problem
        .open_vars()
        .filter(|&var| problem.domains[var].is_modest())
        .filter_map(narrowed)
        .collect()
}
