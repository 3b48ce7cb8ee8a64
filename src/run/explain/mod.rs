//! Why a model has no solution: a minimal set of its constraints, or a core of its assumptions.

mod culprits;
mod path;
mod shrink;

use std::ops::ControlFlow;

use fzn_lib::{Constraint, Model, Term};

use self::shrink::{Answer, Effort, Oracle, shrink};
use super::job::Job;
use super::message::{News, Sink};
use super::prepare::{Preparation, prepare};
use super::shared::SharedState;
use super::worker::{self, Pause, Start, Storage};
use crate::api::{Error, Event, Explanation, Options};
use crate::engine::{Learning, WithLearning, WithoutLearning};
use crate::lower::is_scripted;
use crate::search::End;

type Listener<'a> = &'a mut dyn FnMut(Event) -> ControlFlow<()>;

/// Reports a core and, if asked for, an explanation. The model must be known to have no solution.
pub fn report(model: &Model, options: &Options, on_event: Listener) -> Result<(), Error> {
    let wants_more = report_core(model, options, on_event)?.is_continue();
    match options.explain_unsat && wants_more {
        // `on_restart` may end the search although there are solutions.
        true if is_scripted(model) => log::warn!("a model with `on_restart` cannot be explained"),
        true => explain(model, options, on_event)?,
        false => {}
    }
    Ok(())
}

/// A core need not be minimal, so it gets only a little work.
fn report_core(
    model: &Model,
    options: &Options,
    on_event: Listener,
) -> Result<ControlFlow<()>, Error> {
    let name = |constraint: Constraint| match (constraint.predicate().name(), constraint.scalar(0)?)
    {
        ("vantage_assume", Term::Var(id)) => Some(model.variable(id).name()),
        ("vantage_assume", Term::Bool(false)) => Some("false"),
        _ => None,
    };
    let (names, groups): (Vec<&str>, Vec<Vec<usize>>) = model
        .constraints()
        .enumerate()
        .filter_map(|(position, constraint)| Some((name(constraint)?, vec![position])))
        .unzip();
    let mut flow = ControlFlow::Continue(());
    if !names.is_empty() {
        let mut parts = Parts::new(model, options, groups);
        shrink(
            names.len(),
            Effort::Little,
            options.tuning.first_explanation_work,
            &mut parts,
            &mut |kept, _| {
                flow =
                    on_event(Event::Core(&Vec::from_iter(kept.iter().map(|&index| names[index]))));
                flow
            },
        )?;
    }
    Ok(flow)
}

fn explain(model: &Model, options: &Options, on_event: Listener) -> Result<(), Error> {
    let culprits = culprits::of(model);
    let groups = culprits::groups(model, &culprits);
    let mut parts = Parts::new(model, options, groups);
    shrink(
        culprits.len(),
        Effort::Full,
        options.tuning.first_explanation_work,
        &mut parts,
        &mut |kept, is_minimal| {
            let culprits = kept.iter().map(|&index| culprits[index].clone()).collect();
            on_event(Event::Explanation(&Explanation { culprits, is_minimal }))
        },
    )
}

/// Solves the model with only some groups of its constraints. Those in no group always stay.
///
/// Each part is lowered and presolved afresh, so any constraint can be left out, even one that became a view.
struct Parts<'a> {
    model: &'a Model,
    options: Options,
    groups: Vec<Vec<usize>>,
}

impl<'a> Parts<'a> {
    fn new(model: &'a Model, options: &Options, groups: Vec<Vec<usize>>) -> Self {
        let options = Options {
            all_solutions: false,
            all_optimal: false,
            free_search: true,
            threads: 1,
            ranks: 1,
            ..options.clone()
        };
        Self { model, options, groups }
    }

    fn solve(&self, part: &Model, work: u64) -> Result<Answer, Error> {
        let prepared = match prepare(part, &self.options, None)? {
            Preparation::Ready(prepared) => prepared,
            Preparation::Infeasible { reached_limit: false } => return Ok(Answer::Unsatisfiable),
            Preparation::Infeasible { reached_limit: true } => return Ok(Answer::Undecidable),
            Preparation::Stopped => return Ok(Answer::Stopped),
        };
        let shared = SharedState::new(1);
        let job = Job::new(&prepared, prepared.problem(), &self.options, &shared);
        match prepared.may_learn(&self.options).unwrap_or(false) {
            true => self.search::<WithLearning>(job, work),
            false => self.search::<WithoutLearning>(job, work),
        }
    }

    fn search<L: Learning>(&self, job: Job, work: u64) -> Result<Answer, Error> {
        let (mut has_solution, mut is_doubtful) = (false, false);
        let sink: Sink = &mut |message| {
            has_solution |= matches!(message.news, News::Solution { .. });
            is_doubtful |= matches!(message.news, News::Standing { reached_limit: true, .. });
            if has_solution { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let end = match worker::start::<L>(job, &mut Storage::default(), sink)? {
            Start::Ready(mut worker) => worker.work(Pause::After(work), sink)?,
            Start::Ended(end) => Some(end),
        };
        Ok(match end {
            _ if has_solution => Answer::Satisfiable,
            None => Answer::NeedsMoreWork,
            Some(End::Exhausted) if !is_doubtful => Answer::Unsatisfiable,
            Some(_) if self.options.stop.load(std::sync::atomic::Ordering::Relaxed) => {
                Answer::Stopped
            }
            Some(_) => Answer::Undecidable,
        })
    }
}

impl Oracle for Parts<'_> {
    fn ask(&mut self, kept: &[usize], work: u64) -> Result<Answer, Error> {
        let mut keeps = vec![true; self.model.constraints().len()];
        self.groups.iter().flatten().for_each(|&position| keeps[position] = false);
        kept.iter()
            .flat_map(|&index| &self.groups[index])
            .for_each(|&position| keeps[position] = true);
        let part = self.model.part(|position| keeps[position]);
        match self.solve(&part, work) {
            // A constraint that was left out may have kept another within the solver's limits.
            Err(Error::Unsupported { .. }) => Ok(Answer::Undecidable),
            answer => answer,
        }
    }
}
