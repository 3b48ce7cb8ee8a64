//! One rank's part in one search. It stands between the rank's team and its neighbours, and passes on
//! what is new, after Mallob (Schreiber and Sanders, 2024).
//!
//! A rank whose workers end the search sends the root a claim of how it ended. The root then halts
//! all ranks, and accepts the claim once each has sent its last solutions.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::letter::{Item, Mail, Summary, WireValue, intern};
use super::neighbour::Neighbour;
use super::status::Rank;
use super::stealing;
use crate::api::{Error, Statistics};
use crate::problem::Atom;
use crate::run::collector::Collector;
use crate::run::job::Job;
use crate::run::message::{Message, News};
use crate::run::shared::Reader;
use crate::run::tally::Tally;
use crate::run::team::{self, Audience, MOST_THREADS};
use crate::search::{End, Nogood};
use crate::subsolvers::Entry;

const TICK: Duration = Duration::from_millis(1);
const PROGRESS_PERIOD: Duration = Duration::from_millis(200);

pub struct Relay<'a, 'c> {
    mail: &'a Mail,
    job: Job<'a>,
    divides_tree: bool,
    /// Only the root has one.
    collector: Option<&'a mut Collector<'c>>,
    parent: Option<Neighbour>,
    children: Vec<Neighbour>,
    reader: Reader,
    /// The strategy that found the incumbent.
    strategy: &'static str,
    /// The solutions without a cost that wait to go to the parent, and how many more it will accept.
    solutions: VecDeque<Item>,
    credit: usize,
    /// The counts of the rank's subtree, and of each child's.
    tally: Tally,
    of_children: [Statistics; 2],
    next_progress: Instant,
    summary: Summary,
    /// The strongest claim that this rank has made or passed on.
    claim: Option<End>,
    is_halted: bool,
    error: Option<Error>,
}

impl<'a, 'c> Relay<'a, 'c> {
    pub fn new(
        mail: &'a Mail,
        job: Job<'a>,
        learns: bool,
        collector: Option<&'a mut Collector<'c>>,
    ) -> Self {
        let rank = mail.status.rank;
        job.shared.parts.connect(rank == Rank::ROOT);
        Self {
            mail,
            job,
            divides_tree: team::divides_tree(job, learns),
            collector,
            parent: rank.parent().map(|parent| Neighbour::new(parent, true)),
            children: rank
                .children(mail.status.ranks)
                .map(|child| Neighbour::new(child, false))
                .collect(),
            reader: Reader::default(),
            strategy: "",
            solutions: VecDeque::new(),
            credit: job.solutions_in_memory(),
            tally: Tally::default(),
            of_children: Default::default(),
            next_progress: Instant::now(),
            summary: Summary::default(),
            claim: None,
            is_halted: false,
            error: None,
        }
    }

    /// Runs the rank's team, and stays until the search is over on the whole subtree.
    pub fn run(mut self, learns: bool) -> Result<End, Error> {
        let start = Instant::now();
        let delay = self.job.options.tuning.delay_of_root;
        while self.tick().is_continue() && self.parent.is_none() && start.elapsed() < delay {
            std::thread::sleep(TICK);
        }
        let end = team::run(self.job, learns, &mut self)?;
        // The others can go on without a rank that gives up, unless it has a part of the tree.
        let is_needed = self.divides_tree && !self.job.options.stop.load(Relaxed);
        if end != End::Stopped || is_needed || self.parent.is_none() {
            self.claim(end);
        }
        while !(self.is_halted
            && self.solutions.is_empty()
            && self.children.iter().all(|at| at.is_done))
        {
            if self.mail.status.is_over() {
                return self.error.map_or(Ok(End::Stopped), Err);
            }
            std::thread::sleep(TICK);
            _ = self.tick();
        }
        self.finish()
    }

    fn finish(mut self) -> Result<End, Error> {
        let status = &self.mail.status;
        self.summary.messages = self.summary.messages.max(status.messages.load(Relaxed));
        self.summary.bytes = self.summary.bytes.max(status.bytes.load(Relaxed));
        if let Some(mut parent) = self.parent.take() {
            self.add_findings(&mut parent);
            let contributions = std::mem::take(&mut self.tally.contributions);
            self.summary.contributions.extend(contributions.into_iter().map(Into::into));
            parent
                .outbox
                .extend([Item::Progress(self.tally.statistics()), Item::Done(self.summary)]);
            parent.flush(self.mail);
        } else if self.job.cut.is_none() {
            let Summary { messages, bytes, .. } = self.summary;
            log::info!("no rank has sent more than {messages} messages, or {bytes} bytes");
        }
        self.error.map_or(Ok(self.claim.unwrap_or(End::Stopped)), Err)
    }

    fn claim(&mut self, end: End) {
        let combined = self.claim.map_or(end, |earlier| earlier.combined_with(end));
        let is_news = self.claim.replace(combined) != Some(combined);
        match &mut self.parent {
            Some(parent) => parent.outbox.extend(is_news.then_some(Item::Claim(combined))),
            None => self.halt(),
        }
    }

    fn halt(&mut self) {
        if !self.is_halted {
            self.is_halted = true;
            self.children.iter_mut().for_each(|child| child.outbox.clear());
            self.mail.send_to_children(Item::Halt);
        }
    }

    fn neighbours(&mut self) -> impl Iterator<Item = &mut Neighbour> {
        self.parent.iter_mut().chain(&mut self.children)
    }

    /// Passes on, to the collector or towards it, a message of a worker or of a child's subtree.
    fn hear(&mut self, source: usize, message: Message) {
        match message.news {
            News::Bound(bound) => _ = self.job.shared.raise_bound(bound),
            News::Solution { entry: Some(_), .. } => self.strategy = message.strategy,
            _ => {}
        }
        if let Some(collector) = &mut self.collector {
            if collector.take(source, message).is_break() {
                self.halt();
            }
            return;
        }
        self.tally.note(source, message.statistics);
        match message.news {
            News::Solution { values, entry: None, may_repeat } => {
                let values = values.iter().filter_map(WireValue::of).collect();
                let strategy = message.strategy.to_owned();
                self.solutions.push_back(Item::Solution { values, may_repeat, strategy });
            }
            News::Standing { reached_limit, contributions } => {
                self.summary.reached_limit |= reached_limit;
                contributions.into_iter().for_each(|contribution| self.tally.credit(contribution));
            }
            News::Solution { .. } | News::Bound(_) | News::Progress => {}
        }
    }

    /// A child's subtree counts as one more worker. The root checks each solution.
    fn hear_child(&mut self, child: Rank, news: News, strategy: &'static str) {
        if let News::Solution { values, .. } = &news
            && self.parent.is_none()
            && self.job.options.check
            && let Err(violation) = self.job.prepared.model.check(values)
        {
            self.error = Some(violation.into());
            self.halt();
        }
        if self.error.is_none() {
            let place = child.0 % 2;
            let source = self.job.options.threads.min(MOST_THREADS) + 1 + place;
            self.hear(source, Message { news, strategy, statistics: self.of_children[place] });
        }
    }

    fn adopt(&mut self, from: Rank, entry: Entry, strategy: &'static str) {
        let Job { shared, prepared, known, .. } = self.job;
        if shared.solutions.best_cost().is_some_and(|best| best <= entry.cost) {
            return;
        }
        self.strategy = strategy;
        known.iter().for_each(|known| known.compare(Some(entry.cost)));
        if self.parent.is_none() {
            let mut values = Vec::new();
            prepared.translate(&mut entry.solution.as_ref().clone(), &mut values);
            let news = News::Solution {
                values: values.into(),
                entry: Some(entry.clone()),
                may_repeat: false,
            };
            self.hear_child(from, news, strategy);
        }
        shared.solutions.add(entry.cost, entry.solution);
    }

    fn read(&mut self, from: Rank, item: Item) {
        let (shared, is_root) = (self.job.shared, self.parent.is_none());
        let Some(sender) = self.neighbours().find(|at| at.rank == from) else { return };
        sender.is_present = true;
        match item {
            Item::Incumbent { cost, solution, strategy } => {
                sender.cost = Some(sender.cost.map_or(cost, |known| known.min(cost)));
                self.adopt(from, Entry { cost, solution: solution.into() }, intern(&strategy));
            }
            Item::Bound(bound) => {
                sender.bound = sender.bound.max(Some(bound));
                shared.raise_bound(bound);
                if is_root {
                    self.hear_child(from, News::Bound(bound), "another rank");
                }
            }
            Item::Nogoods(nogoods) => {
                self.neighbours()
                    .filter(|at| at.rank != from)
                    .for_each(|at| at.offer_nogoods(&nogoods));
                shared
                    .kept
                    .iter()
                    .for_each(|kept| kept.add(shared.solutions.best_cost(), &nogoods));
                self.trade_nogoods(nogoods);
            }
            Item::Solution { values, may_repeat, strategy } => {
                sender.solutions += 1;
                let values = Vec::from_iter(values.into_iter().map(WireValue::into_value)).into();
                self.job.known.iter().for_each(|known| known.compare(None));
                self.hear_child(
                    from,
                    News::Solution { values, entry: None, may_repeat },
                    intern(&strategy),
                );
            }
            Item::Progress(statistics) => {
                self.of_children[from.0 % 2] = statistics;
                self.hear_child(from, News::early_end(false), "");
            }
            Item::Done(Summary { reached_limit, contributions, messages, bytes }) => {
                sender.is_done = true;
                self.summary.messages = self.summary.messages.max(messages);
                self.summary.bytes = self.summary.bytes.max(bytes);
                let contributions = contributions.into_iter().map(Into::into).collect();
                self.hear_child(from, News::Standing { reached_limit, contributions }, "");
            }
            Item::WantsPart => sender.wants_part = true,
            Item::Part(part) => {
                (sender.is_asked, sender.parts_received) = (false, sender.parts_received + 1);
                shared.parts.offer(part);
            }
            Item::Idle { parts } => sender.idle_after = Some(parts),
            Item::Credit(solutions) => self.credit += solutions,
            Item::Claim(end) => self.claim(end),
            Item::Halt => self.halt(),
            Item::Model(_) | Item::Search(_) | Item::Finish => {
                self.mail
                    .status
                    .fail(format!("rank {} has left a search without ending it", from.0));
            }
        }
    }

    /// Gives the team nogoods from elsewhere, and takes the team's own.
    fn trade_nogoods(&mut self, arrived: Vec<Nogood<Atom>>) {
        let own = self.job.shared.nogoods.swap(&mut self.reader, arrived, 0);
        self.neighbours().for_each(|neighbour| neighbour.offer_nogoods(&own));
    }

    /// The incumbent goes first, since bounds and nogoods hold only for better solutions.
    fn add_findings(&self, neighbour: &mut Neighbour) {
        let bound = self.job.shared.raise_bound(i64::MIN);
        if let Some(Entry { cost, solution }) =
            self.job.shared.solutions.better_than(neighbour.cost)
        {
            let (solution, strategy) = (solution.as_ref().clone(), self.strategy.to_owned());
            neighbour.outbox.push(Item::Incumbent { cost, solution, strategy });
            neighbour.cost = Some(cost);
        }
        if bound > neighbour.bound.unwrap_or(i64::MIN) {
            neighbour.outbox.push(Item::Bound(bound));
            neighbour.bound = Some(bound);
        }
        neighbour.add_due_nogoods();
    }

    fn write_to_parent(&mut self) {
        let Some(mut parent) = self.parent.take_if(|parent| parent.is_letter_due()) else { return };
        self.add_findings(&mut parent);
        let count = self.credit.min(self.solutions.len());
        parent.outbox.extend(self.solutions.drain(..count));
        self.credit -= count;
        if Instant::now() >= self.next_progress {
            parent.outbox.push(Item::Progress(self.tally.statistics()));
            self.next_progress = Instant::now() + PROGRESS_PERIOD;
        }
        parent.flush(self.mail);
        self.parent = Some(parent);
    }

    fn write_to_children(&mut self) {
        let mut children = std::mem::take(&mut self.children);
        for child in children.iter_mut().filter(|child| child.is_letter_due() && !child.is_done) {
            if !self.is_halted {
                self.add_findings(child);
            }
            if child.solutions > 0 && self.has_room() {
                child.outbox.push(Item::Credit(std::mem::take(&mut child.solutions)));
            }
            child.flush(self.mail);
        }
        self.children = children;
    }

    fn has_room(&self) -> bool {
        self.solutions.len() < self.job.solutions_in_memory()
    }

    fn flow(&self) -> ControlFlow<()> {
        let is_over = self.is_halted || self.mail.status.is_over();
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Audience for Relay<'_, '_> {
    /// The workers wait while the root cannot take their solutions fast enough.
    fn take(&mut self, worker: usize, message: Message) -> ControlFlow<()> {
        self.hear(worker, message);
        while !self.has_room() && self.tick().is_continue() {
            std::thread::sleep(TICK);
        }
        self.flow()
    }

    fn tick(&mut self) -> ControlFlow<()> {
        while let Some((from, item)) = self.mail.receive(Duration::ZERO) {
            self.read(from, item);
        }
        self.trade_nogoods(Vec::new());
        if self.divides_tree && !self.is_halted {
            let parts = &self.job.shared.parts;
            let is_idle = stealing::trade(parts, &mut self.parent, &mut self.children);
            if parts.has_gap() && !self.job.options.stop.load(Relaxed) {
                self.claim(End::Stopped);
            } else if is_idle && self.parent.is_none() {
                self.claim(End::Exhausted);
            }
        }
        self.write_to_parent();
        self.write_to_children();
        self.flow()
    }
}
