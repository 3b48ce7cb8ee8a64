//! Chooses the workers for one search: how many, and whether they learn.

use super::collector::Collector;
use super::job::Job;
use super::solo::{self, Verdict};
use crate::api::{Error, LearningMode};
use crate::engine::{WithLearning, WithoutLearning};
use crate::search::End;

/// Runs several workers to the end: a team of threads, or the teams of all ranks. The `bool` says
/// whether they learn.
pub type Team<'a> = &'a mut dyn FnMut(Job, bool, &mut Collector) -> Result<End, Error>;

pub fn search(job: Job, team: Team, collector: &mut Collector) -> Result<End, Error> {
    let mut learns = job.prepared.may_learn(job.options)?;
    // `on_restart` depends on the sequence of earlier restarts, so it needs a single engine.
    let is_scripted = job.problem.is_scripted();
    let is_alone = job.options.workers() == 1 || is_scripted;
    collector.repeats.remembers = is_scripted;
    if learns
        && job.options.learning == LearningMode::Auto
        && !is_scripted
        && !job.problem.needs_justification
        && (is_alone || job.enumerates())
    {
        match solo::try_learning(job, !is_alone, collector)? {
            Verdict::Ended(end) => return Ok(end),
            Verdict::StartOver { learns: verdict } => learns = verdict,
        }
    }
    match (is_alone, learns) {
        (true, true) => solo::run::<WithLearning>(job, collector),
        (true, false) => solo::run::<WithoutLearning>(job, collector),
        (false, _) => team(job, learns, collector),
    }
}
