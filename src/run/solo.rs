//! One thread, and `--learning auto`.
//!
//! The search starts with learning. If its first nogoods involve nearly all levels of their branches,
//! they prune little, and an engine without learning takes over. The first nogoods can mislead,
//! though. So unless the search enumerates, the learning engine is kept, and the two take turns.
//!
//! Doing without nogoods gains a constant factor at best, and what they gain can grow without limit.
//! So the engine without learning leads only at first, which is enough for a small model.

use super::collector::Collector;
use super::job::Job;
use super::message::Message;
use super::worker::{self, Pause, Start, Storage, Worker};
use crate::api::Error;
use crate::engine::{Learning, WithLearning, WithoutLearning};
use crate::search::End;

/// The engine that leads works this many times as long as the other.
const LEAD: u64 = 6;
/// The first turn without learning is this part of the work for which that engine leads.
const FIRST_TURNS: u64 = 4;
/// Free search gains more from nogoods, so it divides the turns without learning by this.
const FREE_HANDICAP: u64 = 2;

pub fn run<L: Learning>(job: Job, collector: &mut Collector) -> Result<End, Error> {
    worker::run::<L>(job, &mut |message| collector.take(0, message))
}

pub enum Verdict {
    Ended(End),
    /// An enumeration is to start again. The collector knows the solutions so far.
    StartOver {
        learns: bool,
    },
}

/// Searches with learning until it can judge whether that is useful, and goes on accordingly. An
/// enumeration starts over if learning is not useful, and with `wants_verdict` even if it is.
pub fn try_learning(
    job: Job,
    wants_verdict: bool,
    collector: &mut Collector,
) -> Result<Verdict, Error> {
    collector.repeats.remembers = job.enumerates();
    let sink = &mut |message: Message| collector.take(0, message);
    let storage = &mut Storage::default();
    let mut learner = match worker::start::<WithLearning>(job, storage, sink)? {
        Start::Ready(worker) => *worker,
        Start::Ended(end) => return Ok(Verdict::Ended(end)),
    };
    if let Some(end) = learner.work(Pause::AtVerdict, sink)? {
        return Ok(Verdict::Ended(end));
    }
    let learns = learner.is_learning_useful() == Some(true);
    if !learns {
        log::info!("the nogoods prune little; going on without learning");
    }
    if job.enumerates() && (wants_verdict || !learns) {
        collector.start_over();
        return Ok(Verdict::StartOver { learns });
    }
    collector.repeats.forget();
    let end = match learns {
        true => turn(&mut learner, Pause::Never, 0, collector)?.unwrap_or(End::Stopped),
        false => alternate(job, learner, collector)?,
    };
    Ok(Verdict::Ended(end))
}

fn alternate(
    job: Job,
    mut learner: Worker<WithLearning>,
    collector: &mut Collector,
) -> Result<End, Error> {
    // Without nogoods there are no good activities either, so it follows the annotations.
    let plain_job = Job { is_free: !job.problem.binds_search(false), ..job };
    let storage = &mut Storage::default();
    let mut plain = match worker::start::<WithoutLearning>(plain_job, storage, &mut |message| {
        collector.take(1, message)
    })? {
        Start::Ready(worker) => *worker,
        Start::Ended(end) => return Ok(end),
    };

    let handicap = if job.is_free { FREE_HANDICAP } else { 1 };
    let head_start = job.options.tuning.head_start_without_learning / handicap;
    let (mut length, mut total) = (head_start / FIRST_TURNS, 0);
    loop {
        let before = collector.best();
        if let Some(end) = turn(&mut plain, Pause::After(length), 1, collector)? {
            return Ok(end);
        }
        total += length;
        let of_learner = match total < head_start {
            true => length / LEAD,
            false if collector.best() != before => length * handicap * LEAD / 2,
            false => length * handicap * LEAD,
        };
        if let Some(end) = turn(&mut learner, Pause::After(of_learner), 0, collector)? {
            return Ok(end);
        }
        length += length / 8 + 1;
    }
}

fn turn<L: Learning>(
    worker: &mut Worker<L>,
    pause: Pause,
    number: usize,
    collector: &mut Collector,
) -> Result<Option<End>, Error> {
    worker.work(pause, &mut |message| collector.take(number, message))
}
