//! One worker's handle on the run: it checks and reports what the worker's tree finds, and trades
//! with the shared state.

use std::time::Instant;

use fzn_lib::Value;

use super::job::Job;
use super::message::{Message, News, Sink};
use super::shared::Reader;
use crate::api::{Error, Statistics};
use crate::engine::{Atom, LIMIT, Learning};
use crate::load::{Dictionary, Encoding};
use crate::problem::{self, Solution};
use crate::search::{End, Nogood, Role, Tree};
use crate::subsolvers::{Entry, Found, Host, SolutionPool};
use crate::views::View;

/// The work between two reports of progress: about a second.
const PROGRESS_INTERVAL: u64 = 30_000_000;

pub struct Handle<'a> {
    job: Job<'a>,
    encoding: &'a Encoding,
    /// Translates nogoods to and from the problem's atoms, if this worker shares or inherits any.
    dictionary: Option<Dictionary>,
    reader: Reader,
    has_part: bool,
    /// The latest solution or candidate, and its values in the model.
    solution: Solution,
    values: Vec<Value>,
    pub solutions: usize,
    /// The best bounds that it has reported, and that it has taken from others.
    reported_bound: Option<i64>,
    adopted_bound: Option<i64>,
    /// The work at the last report of progress.
    reported_work: u64,
    /// The statistics that are known after loading.
    loaded: Statistics,
    start: Instant,
    /// What has stopped the search, if that was a fault.
    pub error: Option<Error>,
}

/// A handle, with the place that its messages go to during one call.
pub struct Connection<'a, 'c> {
    pub handle: &'c mut Handle<'a>,
    pub sink: Sink<'c>,
}

impl<'a> Handle<'a> {
    pub fn new<L: Learning>(
        job: Job<'a>,
        encoding: &'a Encoding,
        loaded: Statistics,
        tree: &mut Tree<L>,
    ) -> Self {
        let has_readers = matches!(job.role, Role::Portfolio(_)) || job.shared.kept.is_some();
        let dictionary = (L::ON && (has_readers || !job.inherited.is_empty()))
            .then(|| Dictionary::new(encoding).with_orders(encoding));
        tree.mailbox.wants_nogoods = L::ON && has_readers;
        if let Some(dictionary) = &dictionary {
            import(job.inherited, dictionary, encoding, tree);
        }
        Self {
            job,
            encoding,
            dictionary,
            reader: Reader::default(),
            has_part: false,
            solution: Solution::default(),
            values: Vec::new(),
            solutions: 0,
            reported_bound: None,
            adopted_bound: None,
            reported_work: 0,
            loaded,
            start: Instant::now(),
            error: None,
        }
    }

    fn read<L: Learning>(&mut self, tree: &Tree<L>) {
        tree.read(self.job.problem, self.encoding, &mut self.solution);
    }

    fn holds_solution(&mut self) -> bool {
        self.job.prepared.translate(&mut self.solution, &mut self.values);
        self.job.prepared.model.check(&self.values).is_ok()
    }

    /// Exchanges nogoods and the bound with the other workers. Once the 64-bit limit has cost a value,
    /// this worker exports nothing, since the others would take it as proved.
    fn trade_nogoods<L: Learning>(&mut self, tree: &mut Tree<L>) {
        let Some(dictionary) = &self.dictionary else { return };
        let (log, store, is_valid) =
            (&self.job.shared.nogoods, &tree.engine.store, !tree.engine.reached_limit());
        let export = |Nogood { atoms, glue }: Nogood| {
            if !is_valid || !log.limits.admit(&atoms, glue) {
                return None;
            }
            let atoms = atoms.iter().map(|&atom| dictionary.export(atom, store));
            Some(Nogood { atoms: atoms.collect::<Option<_>>()?, glue })
        };
        let offered = Vec::from_iter(tree.mailbox.outbox.drain(..).filter_map(export));
        if let Some(kept) = &self.job.shared.kept {
            kept.add(self.job.shared.solutions.best_cost(), &offered);
        }
        if !matches!(self.job.role, Role::Portfolio(_)) {
            return;
        }
        let taken = log.swap(&mut self.reader, offered, tree.mailbox.inbox.len());
        import(&taken, dictionary, self.encoding, tree);
        if let (Some(own), Some(objective)) = (tree.bound(), tree.objective()) {
            let best = self.job.shared.raise_bound(if is_valid { own } else { i64::MIN });
            if best > own && Some(best) > self.adopted_bound {
                self.adopted_bound = Some(best);
                tree.mailbox
                    .inbox
                    .push(Nogood { atoms: [!objective.at_least(best)].into(), glue: 1 });
            }
        }
    }

    pub fn message<'n, L: Learning>(
        &self,
        news: News<'n>,
        strategy: &'static str,
        tree: &Tree<L>,
    ) -> Message<'n> {
        let (searched, propagated) = (tree.statistics, tree.engine.statistics);
        let statistics = Statistics {
            nodes: searched.nodes,
            failures: searched.failures,
            restarts: searched.restarts,
            backjumps: searched.backjumps,
            peak_depth: searched.peak_depth,
            nogoods: propagated.nogoods,
            propagations: propagated.propagations,
            solve_time: self.start.elapsed(),
            ..self.loaded
        };
        Message { news, strategy, statistics }
    }

    /// A better bound, or else a report of progress if one is due.
    fn news<L: Learning>(&mut self, tree: &Tree<L>) -> Option<News<'static>> {
        if let Some(bound) = tree.bound()
            && Some(bound) > self.reported_bound
            && bound > -LIMIT
            && !tree.engine.reached_limit()
        {
            self.reported_bound = Some(bound);
            Some(News::Bound(bound))
        } else if tree.engine.work() - self.reported_work >= PROGRESS_INTERVAL {
            self.reported_work = tree.engine.work();
            Some(News::Progress)
        } else {
            None
        }
    }

    pub fn next_part(&mut self) -> Result<Vec<Atom>, End> {
        let part = self.job.shared.parts.take(self.has_part, &self.job.options.stop);
        self.has_part = part.is_ok();
        part
    }

    /// Lets the others finish the rest of the search space without this worker's part.
    pub fn abandon_part(&mut self) {
        if std::mem::take(&mut self.has_part) {
            self.job.shared.parts.abandon();
        }
    }
}

fn import<L: Learning>(
    nogoods: &[Nogood<problem::Atom>],
    dictionary: &Dictionary,
    encoding: &Encoding,
    tree: &mut Tree<L>,
) {
    for &Nogood { ref atoms, glue } in nogoods {
        let atoms: Option<_> =
            atoms.iter().map(|&atom| dictionary.import(atom, encoding)).collect();
        tree.mailbox.inbox.extend(atoms.map(|atoms| Nogood { atoms, glue }));
    }
}

impl Connection<'_, '_> {
    /// Checks the handle's solution, and passes it to the collector and then to the pool.
    fn report<L: Learning>(
        &mut self,
        cost: Option<i64>,
        tree: &Tree<L>,
        finder: &'static str,
    ) -> Result<(), End> {
        let handle = &mut *self.handle;
        let Job { prepared, options, shared, known, .. } = handle.job;
        let entry = cost.map(|cost| Entry { cost, solution: handle.solution.clone().into() });
        prepared.translate(&mut handle.solution, &mut handle.values);
        if options.check
            && let Err(violation) = prepared.model.check(&handle.values)
        {
            handle.error = Some(violation.into());
            return Err(End::Stopped);
        }
        if let Some(known) = known {
            known.compare(cost);
        }
        if let Some(proof) = &prepared.proof {
            proof.add_solution(&handle.solution);
        }
        handle.solutions += 1;
        let may_repeat = tree.role == Role::WorkStealing && tree.may_repeat();
        let news =
            News::Solution { values: (&handle.values).into(), entry: entry.clone(), may_repeat };
        let flow = (self.sink)(handle.message(news, finder, tree));
        // The collector must have the solution before another worker can prove it optimal.
        if let Some(Entry { cost, solution }) = entry {
            shared.solutions.add(cost, solution);
        }
        if flow.is_break() { Err(End::Stopped) } else { Ok(()) }
    }
}

impl<L: Learning> Host<L> for Connection<'_, '_> {
    fn accepts(&mut self, tree: &Tree<L>) -> bool {
        self.handle.read(tree);
        self.handle.holds_solution()
    }

    fn is_solution(&mut self, candidate: Solution) -> bool {
        self.handle.solution = candidate;
        self.handle.holds_solution()
    }

    fn publish(&mut self, tree: &Tree<L>, finder: &'static str) -> Result<(), End> {
        self.handle.read(tree);
        self.report(tree.cost(), tree, finder)
    }

    fn offer(&mut self, found: Found, tree: &Tree<L>, finder: &'static str) -> Result<(), End> {
        self.handle.solution = found.solution;
        self.report(found.cost, tree, finder)
    }

    fn pool(&self) -> &SolutionPool {
        &self.handle.job.shared.solutions
    }

    fn exchange(&mut self, tree: &mut Tree<L>, at_work: &'static str) -> Result<(), End> {
        let (shared, handle) = (self.handle.job.shared, &mut *self.handle);
        if let Some(Err(error)) = handle.job.prepared.proof.as_ref().map(|proof| proof.check()) {
            handle.error = Some(error);
            return Err(End::Stopped);
        }
        if let Some(best) = shared.solutions.better_than(tree.best()) {
            tree.adopt(best.cost, handle.encoding.atoms_of(&best.solution, &tree.engine.store))?;
        }
        while tree.role == Role::WorkStealing
            && shared.parts.are_wanted()
            && let Some(part) = tree.split()
        {
            shared.parts.offer(part);
        }
        handle.trade_nogoods(tree);
        match handle.news(tree).map(|news| (self.sink)(handle.message(news, at_work, tree))) {
            Some(flow) if flow.is_break() => Err(End::Stopped),
            _ => Ok(()),
        }
    }

    fn next_part(&mut self) -> Result<Vec<Atom>, End> {
        self.handle.next_part()
    }
}
