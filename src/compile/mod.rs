//! From a FlatZinc model to variables, views, clauses, propagators and a plan for the search.

mod annotations;
mod arguments;
mod catalogue;
mod derivations;
mod floats;
mod one_hot;
mod post;
mod presolve;
mod recovery;
mod sets;
mod structure;
mod sum;
mod table;
mod universes;
mod variables;

use std::sync::atomic::Ordering;

use fzn_lib::{Domain, Goal, Model, Term};

use self::arguments::Arguments;
pub use self::arguments::variables_of;
pub use self::catalogue::Catalogue;
use self::derivations::Derivations;
use self::floats::Floats;
use self::post::{Control, Poster};
use self::presolve::polarity::{Polarity, Weakening};
use self::presolve::{Facts, Repairs, probing};
use self::sets::Universes;
use crate::engine::{Conflict, Engine, Halt, Learning, Store, WithoutLearning};
use crate::search::{Aim, Bisection, Completion, ContinuumPlan, Plan, ValueChoice, VariableChoice};
use crate::views::float::AnyFloat;
use crate::views::{AnyView, BoolAsInt, Either, Unknown};
use crate::{Error, Options};

/// Probing may do this much work, and some more for each constraint.
const PROBING_WORK: u64 = 20_000;
const PROBING_WORK_PER_CONSTRAINT: u64 = 2;
/// A model is compiled again if that saves one in this many of its variables.
const WORTHWHILE_SHARE: usize = 5;

/// Why compilation ended early.
pub enum Abort {
    Halt(Halt),
    Error(Error),
}

impl From<Conflict> for Abort {
    fn from(_: Conflict) -> Self {
        Self::Halt(Halt::Conflict)
    }
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub struct Compiled {
    /// What each of the model's variables stands for, once a solution has had its repairs.
    pub unknowns: Vec<Unknown>,
    pub floats: Vec<AnyFloat>,
    pub repairs: Repairs,
    pub plan: Plan,
}

/// Fails with the cause if the model's set variables cannot take part in learning.
pub fn check_learning(model: &Model, options: &Options) -> Result<(), Error> {
    match universes::infer(model, options, &mut Engine::new(options.stop.clone())) {
        Ok(universes) => sets::check_learning(model, &universes, options.set_representation),
        // Compiling will end in the same way, with learning or without.
        Err(_) => Ok(()),
    }
}

/// Posts a model to a new engine, and propagates it. The same input gives the same variables.
pub fn compile<L: Learning>(
    model: &Model,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<Compiled, Abort> {
    let derivations = Derivations::of(model)?;
    let universes = infer_universes(model, options, engine)?;
    let mut compiled = post(model, options, &derivations, &Facts::default(), &universes, engine)?;
    if compiled.plan.script.iter().any(|command| command.marker().is_some()) {
        compiled.plan.completion = Some(completion(model, options, &universes)?);
    }
    if compiled.plan.structure.is_none() {
        return Ok(compiled);
    }
    let lits = compiled.unknowns.iter().filter_map(|unknown| match unknown.int()?.var() {
        Either::Right(BoolAsInt(lit)) => Some(lit),
        Either::Left(_) => None,
    });
    let budget = PROBING_WORK + PROBING_WORK_PER_CONSTRAINT * model.constraints().len() as u64;
    let equivalences = probing::probe(engine, lits, budget).map_err(Abort::Halt)?;
    let facts = Facts::new(model, &compiled.unknowns, &engine.store, &equivalences);
    if WORTHWHILE_SHARE * facts.gain() > model.variables().len() && !engine.reached_limit() {
        engine.reset();
        compiled = post(model, options, &derivations, &facts, &universes, engine)?;
    }
    let Compiled { unknowns, plan, .. } = &mut compiled;
    plan.structure = Some(structure::describe(model, &derivations, unknowns, plan, &engine.store));
    Ok(compiled)
}

/// If the universes hold only within the limit of the integers, `engine` forfeits its proof.
fn infer_universes<L: Learning>(
    model: &Model,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<Universes, Abort> {
    let mut scratch = Engine::new(options.stop.clone());
    let universes = universes::infer(model, options, &mut scratch);
    if scratch.reached_limit() {
        engine.forfeit_proof();
    }
    universes
}

/// Posts the model a second time, to an engine that will never know the objective's bound.
fn completion(
    model: &Model,
    options: &Options,
    universes: &Universes,
) -> Result<Completion, Abort> {
    let mut engine = Engine::<WithoutLearning>::new(options.stop.clone());
    let derivations = Derivations::of(model)?;
    let compiled = post(model, options, &derivations, &Facts::default(), universes, &mut engine)?;
    Ok(Completion::new(engine, compiled.plan.script))
}

fn post<L: Learning>(
    model: &Model,
    options: &Options,
    derivations: &Derivations<L>,
    facts: &Facts,
    universes: &Universes,
    engine: &mut Engine<L>,
) -> Result<Compiled, Abort> {
    let unknowns = variables::create(model, derivations, facts, universes, options, engine)?;
    let Floats { views: floats, absorbed } = match derivations.has_floats {
        true => {
            floats::create(model, derivations, &unknowns, options.recover_views, &mut engine.store)?
        }
        false => Floats::default(),
    };
    let arguments =
        |constraint| Arguments { model, constraint, unknowns: &unknowns, floats: &floats };
    let mut plan = Plan {
        aim: aim(model, options, &unknowns, &floats),
        seed: options.seed,
        ..Plan::default()
    };
    plan.continuum =
        derivations.has_floats.then(|| continuum(&plan.aim, &floats, options.precision()));
    annotations::follow(model, &unknowns, &floats, &mut plan, &engine.store);

    let has_advice =
        !plan.branches.is_empty() || plan.restarts.is_some() || plan.reconstruction.is_some();
    let is_free =
        (options.free_search || options.threads > 1 || !has_advice) && !is_scripted(model);
    plan.structure = is_free.then(Default::default);
    let Weakening { mut replacements, repairs, idle } = match is_free && !derivations.has_floats {
        true => weaken(model, derivations, &unknowns, &mut plan, &engine.store)?,
        false => Weakening::default(),
    };

    let mut poster = Poster::new(engine, options.set_representation, is_free);
    for (variable, &unknown) in model.variables().zip(&unknowns).filter(|_| derivations.has_floats)
    {
        if let (Domain::Float(ranges), Unknown::Float(place)) = (variable.domain(), unknown) {
            poster.float_member(Control::ALWAYS, floats[place as usize], ranges)?;
        }
    }
    for is_late in [false, true] {
        for (place, constraint) in model.constraints().enumerate() {
            if derivations.is_late(constraint) != is_late
                || (!absorbed.is_empty() && absorbed.contains(&place))
            {
                continue;
            } else if options.stop.load(Ordering::Relaxed) {
                return Err(Abort::Halt(Halt::Stopped));
            }
            poster.location = constraint.location();
            match replacements.pop_if(|(replaced, _)| *replaced == place) {
                Some((_, statements)) => statements
                    .into_iter()
                    .try_for_each(|(control, body)| poster.state(control, body, None))?,
                None => derivations.post(&mut poster, &arguments(constraint))?,
            }
        }
        poster.propagate()?;
    }
    if let Some(continuum) = &mut plan.continuum {
        poster.exclude_opposites()?;
        continuum.relaxation = poster.relaxation;
    }
    (plan.script, plan.idle) = (poster.script, idle);
    Ok(Compiled { unknowns, floats, repairs, plan })
}

fn continuum(aim: &Aim, floats: &[AnyFloat], precision: f64) -> ContinuumPlan {
    let shown = if let Aim::AllSolutions(shown) = aim { &shown[..] } else { &[] };
    let shown: Vec<_> = shown.iter().filter_map(|unknown| unknown.float(floats)).collect();
    let bisection =
        Bisection::of(&shown, precision, VariableChoice::InputOrder, ValueChoice::LowerHalf);
    let shown = Some(bisection).filter(|bisection| !bisection.is_empty());
    ContinuumPlan { views: floats.to_vec(), precision, shown, ..ContinuumPlan::default() }
}

/// Whether the model steers its search with `on_restart`.
pub fn is_scripted(model: &Model) -> bool {
    model
        .constraints()
        .any(|constraint| constraint.predicate().name().starts_with("fzn_on_restart"))
}

fn aim(model: &Model, options: &Options, unknowns: &[Unknown], floats: &[AnyFloat]) -> Aim {
    // A constant objective only has to rule out a second solution.
    let objective = |term| {
        let unknown = if let Term::Var(id) = term { Some(unknowns[id.index()]) } else { None };
        let code = |unknown: Unknown| Some(AnyView::of(unknown.float(floats)?.as_var()?.0));
        unknown
            .and_then(|unknown| unknown.int().or_else(|| code(unknown)))
            .unwrap_or(AnyView::constant(0))
    };
    match model.goal() {
        Goal::Minimize(term) => Aim::Minimize(objective(term)),
        Goal::Maximize(term) => Aim::Minimize(-objective(term)),
        _ if options.all_solutions => {
            let mut shown: Vec<_> =
                model.output_variables().map(|id| unknowns[id.index()]).collect();
            // A float that is a view of an integer shows that integer.
            let roots = shown.iter().filter_map(|unknown| match unknown.float(floats)?.root() {
                Either::Right(integer) => Some(Unknown::Int(AnyView::of(integer.0))),
                Either::Left(_) => None,
            });
            shown.extend(Vec::from_iter(roots));
            Aim::AllSolutions(shown)
        }
        _ => Aim::OneSolution,
    }
}

/// The variables that the search looks at, and those of other kinds of constraint, are kept.
fn weaken<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    unknowns: &[Unknown],
    plan: &mut Plan,
    store: &Store<L>,
) -> Result<Weakening, Error> {
    let mut polarity = Polarity::default();
    for (place, constraint) in model.constraints().enumerate() {
        match derivations
            .statement(&Arguments { model, constraint, unknowns, floats: &[] }, store)?
        {
            Some((control, body)) => polarity.add(place, control, body, store),
            None => variables_of(constraint)
                .for_each(|id| polarity.pin(unknowns[id.index()].variable())),
        }
    }
    let mut kept = plan.annotated();
    match &plan.aim {
        Aim::OneSolution => {}
        Aim::AllSolutions(shown) => kept.extend(shown),
        Aim::Minimize(view) => {
            kept.push(Unknown::Int(*view));
            polarity.objective = Some(view.var().variable());
        }
    }
    let kept = kept.iter().map(|unknown| unknown.variable());
    let atoms = unknowns
        .iter()
        .map(|unknown| unknown.variable())
        .filter(|&variable| store.subject(variable) != variable);
    let hinted = plan.hints.iter().map(|hint| hint.variable());
    kept.chain(hinted)
        .chain(atoms.map(|atom| store.subject(atom)))
        .for_each(|variable| polarity.pin(variable));
    Ok(polarity.weaken(store))
}
