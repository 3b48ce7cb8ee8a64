//! The life of a rank other than the root: it presolves the model, and takes part in each search that
//! the root orders.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use fzn_lib::{Model, Value};

use super::fingerprint;
use super::letter::{Item, Mail, Order};
use super::relay::Relay;
use super::status::Rank;
use crate::api::{Error, Options};
use crate::lower::{Goals, Order as GoalOrder};
use crate::run::job::Job;
use crate::run::prepare::{Preparation, Prepared, prepare};
use crate::run::region::Region;
use crate::run::shared::SharedState;
use crate::subsolvers::Entry;

const PATIENCE: Duration = Duration::from_millis(20);
/// The distance between the seeds of two ranks. It exceeds the most threads that a rank can have.
const SEEDS_PER_RANK: u64 = 1 << 11;

/// `rescue` is called with the best solution if the root has died before printing it.
pub fn follow(
    mail: &Mail,
    options: &Options,
    rescue: impl FnOnce(&Model, &[Value]),
) -> Result<(), Error> {
    let Some(Item::Model(text)) = next_instruction(mail) else { return Ok(()) };
    // The root reports what is wrong with the model.
    let model = Model::parse(&text).ok();
    drop(text);
    let prepared = model.as_ref().and_then(|model| match prepare(model, options, None) {
        Ok(Preparation::Ready(prepared)) => Some(prepared),
        _ => None,
    });
    let mut follower = prepared.as_deref().map(|prepared| Follower::new(mail, prepared, options));
    while let Some(Item::Search(order)) = next_instruction(mail) {
        match &mut follower {
            Some(follower) if follower.fingerprint == order.fingerprint => {
                mail.send_to_children(Item::Search(order.clone()));
                follower.search(&order)?;
            }
            _ if options.stop.load(Relaxed) => {}
            _ => mail.status.fail(format!(
                "the presolved problems of ranks 0 and {} differ; give all ranks the same flags",
                mail.status.rank.0
            )),
        }
    }
    if let Some(follower) = follower
        && let Some(values) = follower.orphaned_solution()
    {
        rescue(follower.prepared.model, &values);
    }
    Ok(())
}

/// The next model or order, skipping items left over from a search that has ended. It forwards a
/// model to the children. The caller forwards an order, after checking its fingerprint.
fn next_instruction(mail: &Mail) -> Option<Item> {
    while !mail.status.is_over() {
        match mail.receive(PATIENCE) {
            Some((_, Item::Model(text))) => {
                mail.send_to_children(Item::Model(text.clone()));
                return Some(Item::Model(text));
            }
            Some((_, Item::Finish)) => {
                mail.send_to_children(Item::Finish);
                return None;
            }
            Some((_, order @ Item::Search(_))) => return Some(order),
            _ => {}
        }
    }
    None
}

struct Follower<'a> {
    mail: &'a Mail,
    prepared: &'a Prepared<'a>,
    options: &'a Options,
    fingerprint: u64,
    /// There is one once a stage has been ordered.
    region: Option<Region<'a>>,
    best: Option<Entry>,
}

impl<'a> Follower<'a> {
    fn new(mail: &'a Mail, prepared: &'a Prepared<'a>, options: &'a Options) -> Self {
        let fingerprint = fingerprint::of(prepared.problem(), options);
        Self { mail, prepared, options, fingerprint, region: None, best: None }
    }

    fn search(&mut self, order: &Order) -> Result<(), Error> {
        let (whole, Rank(rank)) = (self.prepared.problem(), self.mail.status.rank);
        let stage = order.cut.as_ref().map(|cut| {
            self.region.get_or_insert_with(|| Region::whole(whole, self.options)).follow(cut)
        });
        let options = Options {
            seed: order.seed.wrapping_add(SEEDS_PER_RANK * rank as u64),
            all_solutions: order.all_solutions,
            all_optimal: false,
            check: false,
            ..self.options.clone()
        };
        let shared = SharedState::new(options.workers());
        let job = Job {
            inherited: &order.inherited,
            budget: order.budget,
            workers_before: rank * options.threads.max(1),
            ..Job::new(self.prepared, stage.as_ref().unwrap_or(whole), &options, &shared)
        };
        Relay::new(self.mail, job, order.learns, None).run(order.learns)?;
        self.best = shared.solutions.better_than(None).or(self.best.take());
        Ok(())
    }

    /// Rank 1 stands in for a root that has died with the best solution unprinted.
    fn orphaned_solution(&self) -> Option<Vec<Value>> {
        let (status, model) = (&self.mail.status, self.prepared.model);
        let is_root_dead =
            status.rank == Rank(1) && status.fault().is_some() && status.is_parent_silent();
        let is_unprinted = self.options.only_best
            && !self.options.all_optimal
            && Goals::read(model).is_ok_and(|goals| goals.order == GoalOrder::Lexicographic);
        let best = self.best.as_ref().filter(|_| is_root_dead && is_unprinted)?;
        let mut values = Vec::new();
        self.prepared.translate(&mut best.solution.as_ref().clone(), &mut values);
        model.check(&values).is_ok().then_some(values)
    }
}
