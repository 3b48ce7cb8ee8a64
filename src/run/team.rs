//! Several workers on threads of their own, while the caller's thread collects.
//!
//! With learning, they are a portfolio, in which each searches the whole problem. To enumerate, and
//! mostly without learning, they steal parts of it from each other.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread::{Builder, scope, sleep};
use std::time::Duration;

use super::collector::Collector;
use super::job::Job;
use super::message::Message;
use super::worker::{self, Pause, Start, Storage};
use crate::api::{Error, LearningMode, Options};
use crate::engine::{WithLearning, WithoutLearning};
use crate::search::{End, Role};

pub const MOST_THREADS: usize = 1024;
/// With `--learning auto`, this worker of a portfolio does not learn. It follows the annotations.
const PLAIN_WORKER: usize = 4;
/// This worker is replaced by a `PLAIN_WORKER` if its first nogoods prune little, so that a small
/// team can search without learning too.
const DOUBTING_WORKER: usize = 1;

/// The collector takes messages in batches this far apart, so that workers rarely have to wake it.
const BEAT: Duration = Duration::from_micros(500);

const BATCH: usize = 4096;

/// Receives the workers' messages: the collector, or under MPI the rank's relay.
pub trait Audience {
    fn take(&mut self, worker: usize, message: Message) -> ControlFlow<()>;

    /// It is called every few milliseconds.
    fn tick(&mut self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Audience for Collector<'_> {
    fn take(&mut self, worker: usize, message: Message) -> ControlFlow<()> {
        Collector::take(self, worker, message)
    }
}

pub fn divides_tree(job: Job, learns: bool) -> bool {
    // Without learning, only free search improves a wide objective in large steps, and work stealing
    // rules those out.
    let leaps = job.problem.is_optimisation()
        && (job.options.free_search || job.prepared.model.solve_annotations().is_empty());
    (!learns || job.enumerates()) && !leaps
}

pub fn run(job: Job, learns: bool, audience: &mut dyn Audience) -> Result<End, Error> {
    let threads = job.options.threads.clamp(1, MOST_THREADS);
    let options = Options { stop: Default::default(), threads, ..job.options.clone() };
    let work = |number, listener: Listener| {
        let role = match divides_tree(job, learns) {
            true => Role::WorkStealing,
            false => Role::Portfolio(job.workers_before + number),
        };
        let job = Job { options: &options, number, role, ..job };
        match (learns, options.learning, role) {
            (true, LearningMode::Auto, Role::Portfolio(DOUBTING_WORKER)) => doubt(job, listener),
            (true, LearningMode::Auto, Role::Portfolio(PLAIN_WORKER)) | (false, ..) => {
                worker::run::<WithoutLearning>(job, &mut |message| listener(number, message))
            }
            (true, ..) => {
                worker::run::<WithLearning>(job, &mut |message| listener(number, message))
            }
        }
    };
    let stops = Stops { outer: &job.options.stop, inner: &options.stop };
    supervise(threads, job.solutions_in_memory(), &work, stops, audience)
}

/// Learns if that proves useful. Otherwise a new worker, numbered after the team, takes the thread.
fn doubt(job: Job, listener: Listener) -> Result<End, Error> {
    let sink = &mut |message: Message| listener(job.number, message);
    let storage = &mut Storage::default();
    let mut learner = match worker::start::<WithLearning>(job, storage, sink)? {
        Start::Ready(worker) => worker,
        Start::Ended(end) => return Ok(end),
    };
    if let Some(end) = learner.work(Pause::AtVerdict, sink)? {
        return Ok(end);
    } else if learner.is_learning_useful() == Some(true) {
        return learner.finish(sink);
    }
    log::info!("the nogoods prune little; one thread goes on without learning");
    drop(learner);
    let job = Job { number: job.options.threads, role: Role::Portfolio(PLAIN_WORKER), ..job };
    worker::run::<WithoutLearning>(job, &mut |message| listener(job.number, message))
}

/// The caller's flag, and the one that the workers obey.
#[derive(Clone, Copy)]
struct Stops<'a> {
    outer: &'a AtomicBool,
    inner: &'a AtomicBool,
}

/// Takes a message, and the number of the worker that it is from.
type Listener<'a> = &'a mut dyn FnMut(usize, Message) -> ControlFlow<()>;

/// The first worker to finish or to fail stops all others, whose messages are still delivered. A
/// worker that only gives up does not. Workers block once `backlog` messages are unread.
fn supervise(
    threads: usize,
    backlog: usize,
    work: &(dyn Fn(usize, Listener) -> Result<End, Error> + Sync),
    stops: Stops,
    audience: &mut dyn Audience,
) -> Result<End, Error> {
    scope(|scope| {
        let (sender, receiver) = sync_channel(backlog);
        let mut handles = Vec::new();
        for number in 0..threads {
            let sender = sender.clone();
            let guarded = move || {
                let relay: Listener =
                    &mut |from, message| match sender.send((from, message.into_owned())) {
                        Ok(()) => ControlFlow::Continue(()),
                        Err(_) => ControlFlow::Break(()),
                    };
                let result = catch_unwind(AssertUnwindSafe(|| work(number, relay)));
                stops.inner.fetch_or(!matches!(result, Ok(Ok(End::Stopped))), Relaxed);
                result.unwrap_or_else(|_| {
                    Err(Error::thread("it panicked, which is a bug in Vantage"))
                })
            };
            match Builder::new().spawn_scoped(scope, guarded) {
                Ok(handle) => handles.push(handle),
                Err(error) if number == 0 => return Err(Error::thread(error)),
                Err(error) => {
                    log::warn!("using {number} threads, since no more can be started: {error}");
                    break;
                }
            }
        }
        drop(sender);
        let listened = catch_unwind(AssertUnwindSafe(|| listen(receiver, stops, audience)));
        stops.inner.store(true, Relaxed);
        listened.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let mut ends = handles.into_iter().map(|handle| handle.join().unwrap_or(Ok(End::Stopped)));
        ends.try_fold(End::Stopped, |all, end| Ok(all.combined_with(end?)))
    })
}

fn listen(
    receiver: Receiver<(usize, Message<'static>)>,
    stops: Stops,
    audience: &mut dyn Audience,
) {
    loop {
        match receiver.recv_timeout(4 * BEAT) {
            Ok(first) => {
                for (number, message) in [first].into_iter().chain(receiver.try_iter().take(BATCH))
                {
                    stops.inner.fetch_or(audience.take(number, message).is_break(), Relaxed);
                }
                sleep(BEAT);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        stops.inner.fetch_or(audience.tick().is_break() || stops.outer.load(Relaxed), Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::shared::Parts;

    struct Nobody;

    impl Audience for Nobody {
        fn take(&mut self, _: usize, _: Message) -> ControlFlow<()> {
            ControlFlow::Continue(())
        }
    }

    #[test]
    fn a_worker_that_gives_up_leaves_the_others_running() {
        let [outer, inner, has_given_up] = [false; 3].map(AtomicBool::new);
        let work = |number, _: Listener| {
            if number == 0 {
                has_given_up.store(true, Relaxed);
                return Ok(End::Stopped);
            }
            while !has_given_up.load(Relaxed) {
                sleep(BEAT);
            }
            sleep(40 * BEAT);
            Ok(if inner.load(Relaxed) { End::Stopped } else { End::Exhausted })
        };
        let stops = Stops { outer: &outer, inner: &inner };
        let result = supervise(2, 1, &work, stops, &mut Nobody);
        assert!(matches!(result, Ok(End::Exhausted)));
    }

    #[test]
    fn an_abandoned_part_leaves_the_rest_to_be_searched_but_no_proof() {
        let (parts, stop) = (Parts::new(), AtomicBool::new(false));
        parts.take(false, &stop).unwrap();
        parts.offer(Vec::new());
        parts.abandon();
        assert_eq!(parts.take(false, &stop), Ok(Vec::new()));
        assert_eq!(parts.take(true, &stop), Err(End::Stopped));
    }

    #[test]
    fn a_panic_in_one_thread_is_an_error_and_no_hang() {
        let (parts, [outer, inner]) = (Parts::new(), [false; 2].map(AtomicBool::new));
        let work = |_, _: Listener| match parts.take(false, &inner) {
            Ok(_) => panic!("the worker that holds the only part fails"),
            Err(end) => Ok(end),
        };
        let stops = Stops { outer: &outer, inner: &inner };
        let result = supervise(6, 1, &work, stops, &mut Nobody);
        assert!(matches!(result, Err(Error::Thread { .. })));
    }
}
