//! One run on many machines, over MPI. Each rank has a team of threads, and the root also has the
//! collector.

mod fingerprint;
mod follower;
mod letter;
mod link;
mod neighbour;
mod relay;
mod status;
mod stealing;

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use fzn_lib::{Model, Value};

use self::letter::{Item, Mail, Order};
use self::link::Link;
use self::relay::Relay;
use self::status::Rank;
use super::collector::Collector;
use super::job::Job;
use super::whole;
use crate::api::{Error, Event, Options, Report};

const TIME_TO_TELL_FAULT: Duration = Duration::from_millis(200);

/// This process's place among the ranks of an MPI job. It serves the binary's `--mpi`, and is not
/// part of the library's promised interface.
#[doc(hidden)]
pub struct Ranks(Mail);

impl Ranks {
    /// Initialises MPI. The options' stop flag is set when the job fails, or when the root has left.
    pub fn join(options: &Options) -> Result<Self, Error> {
        let link = Link::open(fingerprint::version(), options.stop.clone());
        Ok(Self(Mail::new(link.map_err(Error::ranks)?)))
    }

    pub fn is_root(&self) -> bool {
        self.0.status.rank == Rank::ROOT
    }

    /// For the root: sends a model's text to the other ranks. Call it before `solve`.
    pub fn share(&self, text: &[u8]) {
        self.0.send_to_children(Item::Model(text.to_vec()));
    }

    /// For the root: like [`solve_observed`](crate::solve_observed).
    pub fn solve(
        &self,
        model: &Model,
        options: &Options,
        on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Report, Error> {
        let mut known_fingerprint = None;
        let team = &mut |job: Job, learns, collector: &mut Collector| {
            let order = Order {
                fingerprint: *known_fingerprint
                    .get_or_insert_with(|| fingerprint::of(job.prepared.problem(), options)),
                cut: job.cut.cloned(),
                inherited: job.inherited.to_vec(),
                budget: job.budget,
                seed: job.options.seed,
                all_solutions: job.options.all_solutions,
                learns,
            };
            self.0.send_to_children(Item::Search(order.into()));
            let end = Relay::new(&self.0, job, learns, Some(collector)).run(learns);
            end.and_then(|end| self.health().map(|()| end))
        };
        let report = whole::solve(model, &self.among_all(options), team, on_event);
        if report.is_ok() {
            self.0.send_to_children(Item::Finish);
        }
        report
    }

    /// For the other ranks: takes part in the solving of one model. `rescue` is called with the
    /// best solution if the root has died before printing it.
    pub fn follow(
        &self,
        options: &Options,
        rescue: impl FnOnce(&Model, &[Value]),
    ) -> Result<(), Error> {
        if let Err(error) = follower::follow(&self.0, &self.among_all(options), rescue) {
            self.fail(&error.to_string());
        }
        self.health()
    }

    fn among_all(&self, options: &Options) -> Options {
        Options { ranks: self.0.status.ranks, ..options.clone() }
    }

    /// For a follower that has been signalled. A signal mostly reaches all ranks at about the same
    /// time, and the root then ends the run. Unless that happens within `patience`, the run fails.
    pub fn heed_signal(&self, patience: Duration) {
        if !self.0.status.is_parent_silent() {
            std::thread::sleep(patience);
        }
        self.fail("it has been ended by a signal");
    }

    /// Ends the run on all ranks, unless it is over.
    fn fail(&self, cause: &str) {
        if !self.0.status.is_over() {
            self.0.status.fail(format!("rank {}: {cause}", self.0.status.rank.0));
        }
    }

    fn health(&self) -> Result<(), Error> {
        self.0.status.fault().map_or(Ok(()), |cause| Err(Error::ranks(cause)))
    }

    /// Finalises MPI, which every rank has to do before it exits. It waits at most `patience`.
    pub fn leave(&self, patience: Duration) -> Result<(), Error> {
        let (status, start) = (&self.0.status, Instant::now());
        status.is_leaving.store(true, Relaxed);
        let patience = || if status.fault().is_some() { TIME_TO_TELL_FAULT } else { patience };
        while !status.has_left.load(Relaxed) && start.elapsed() < patience() {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.health()
    }
}
