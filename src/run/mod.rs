//! Running subsolvers on threads and ranks, and checking and collecting what they find.

mod audit;
mod collector;
mod explain;
mod front;
mod handle;
mod job;
mod launch;
mod message;
mod neighbours;
mod pareto;
mod prepare;
#[cfg(feature = "mpi")]
mod ranks;
mod region;
mod repeats;
mod shared;
mod solo;
mod stages;
mod tally;
mod team;
mod whole;
mod worker;

use std::ops::ControlFlow;

use fzn_lib::Model;

#[cfg(test)]
pub use self::prepare::Prepared;
pub use self::prepare::{Preparation, prepare};
#[cfg(feature = "mpi")]
pub use self::ranks::Ranks;
use crate::api::{Error, Event, Options, Report, Solution};

/// Solves `model`, and shows each solution to `on_solution`, which may end the run.
pub fn solve(
    model: &Model,
    options: &Options,
    mut on_solution: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Report, Error> {
    solve_observed(model, options, |event| match event {
        Event::Solution(solution) => on_solution(solution),
        _ => ControlFlow::Continue(()),
    })
}

/// Like [`solve`], but shows `on_event` more than the solutions. It is called on the caller's thread.
pub fn solve_observed(
    model: &Model,
    options: &Options,
    mut on_event: impl FnMut(Event) -> ControlFlow<()>,
) -> Result<Report, Error> {
    let team = &mut |job: job::Job, learns, collector: &mut collector::Collector| {
        team::run(job, learns, collector)
    };
    whole::solve(model, options, team, &mut on_event)
}
