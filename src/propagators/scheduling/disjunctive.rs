//! Present tasks that take time do not overlap: overload checking, edge finding, detectable
//! precedences and not-last, each in O(n log n) (Vilím, 2004). Mirrored jobs give the other
//! direction of each, and so not-first.
//!
//! The cheap rule and the costly ones are two propagators, so that the costly ones wait. All but
//! not-last run on each block of jobs alone, where a block starts after all earlier jobs can have
//! ended.
//!
//! A reason names only the jobs of the critical window, at the window's bounds and not their own.

use super::agenda::{Agenda, sort_again};
use super::task::{Task, TaskBounds};
use super::theta_tree::ThetaTree;
use crate::engine::{
    Conflict, Cost, Explanation, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::ranges::Range;
use crate::views::{IntView, View};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    /// Detectable precedences. They suffice to enforce the constraint.
    Cheap,
    /// Overload checking, edge finding and not-last.
    Costly,
}

pub struct Disjunctive<V> {
    rules: Rules,
    agenda: Agenda,
    /// The unfinished jobs, in order of earliest start.
    jobs: Vec<TaskBounds>,
    block: Block<V>,
}

/// The jobs that the rules work on.
struct Block<V> {
    tasks: Box<[Task<V>]>,
    /// In order of earliest start.
    jobs: Vec<TaskBounds>,
    tree: ThetaTree,
    /// Places in `jobs`: the present ones by latest start, and all in the order of the current rule.
    by_latest_start: Vec<usize>,
    order: Vec<usize>,
}

/// The jobs of Θ from some place on, which cannot all end before `end`.
#[derive(Clone, Copy)]
struct Window {
    first: usize,
    start: i64,
    end: i64,
}

impl<V: IntView> Disjunctive<V> {
    pub fn new<L: Learning>(tasks: Box<[Task<V>]>, rules: Rules, store: &mut Store<L>) -> Self {
        let agenda = Agenda::new(tasks.len(), store);
        let (jobs, tree, by_latest_start, order) = Default::default();
        let block = Block { tasks, jobs, tree, by_latest_start, order };
        Self { rules, agenda, jobs: Vec::new(), block }
    }

    /// Runs the rules in the direction of time that the jobs have.
    fn run<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        let Self { rules, jobs, block, .. } = self;
        let mut end = i64::MIN;
        let is_joined = |job: &TaskBounds, next: &TaskBounds| {
            end = end.max(job.earliest_start) + job.duration;
            next.earliest_start < end
        };
        for jobs in jobs.chunk_by(is_joined).filter(|jobs| jobs.len() > 1) {
            block.fill(jobs);
            match rules {
                Rules::Cheap => {
                    let start = |job: &TaskBounds| job.earliest_start;
                    block.sweep(
                        store,
                        TaskBounds::earliest_end,
                        start,
                        Block::follow_predecessors,
                    )?;
                }
                Rules::Costly => block.find_edges(store)?,
            }
        }
        if *rules == Rules::Costly {
            block.fill(jobs);
            block.sweep(store, TaskBounds::latest_end, |job| job.latest_start, Block::not_last)?;
        }
        Ok(())
    }
}

impl<V: IntView> Block<V> {
    fn fill(&mut self, jobs: &[TaskBounds]) {
        self.jobs.clear();
        self.jobs.extend_from_slice(jobs);
    }

    fn order_by(&mut self, key: impl Fn(&TaskBounds) -> i64) {
        self.order.clear();
        self.order.extend(0..self.jobs.len());
        sort_again(&mut self.order, |&place| key(&self.jobs[place]));
    }

    /// The shortest window whose jobs, with the `gray` one, cannot end before `end`.
    fn window(&self, gray: Option<usize>, end: i64) -> Window {
        let mut duration = 0;
        let members = (0..self.jobs.len())
            .rev()
            .filter(|&place| self.tree.contains(place) || gray == Some(place));
        let mut windows = members.map(|first| {
            duration += self.jobs[first].duration;
            Window {
                first,
                start: self.jobs[first].earliest_start,
                end: self.jobs[first].earliest_start + duration,
            }
        });
        let window = windows.find(|window| window.end >= end);
        debug_assert!(window.is_some(), "no window ends at {end}");
        window.unwrap_or(Window { first: 0, start: i64::MIN, end })
    }

    /// Explains that each job of the window starts between the window's start and its `latest_start`.
    fn explain_window(
        &self,
        window: Window,
        latest_start: impl Fn(&TaskBounds) -> i64,
        why: &mut Explanation,
    ) {
        for place in (window.first..self.jobs.len()).filter(|&place| self.tree.contains(place)) {
            let job = &self.jobs[place];
            job.explain(&self.tasks, Range::new(window.start, latest_start(job)), why);
        }
    }

    /// Overload checking and edge finding: if a job and a set cannot all end by the set's deadline, the
    /// job follows the set.
    fn find_edges<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        self.order_by(TaskBounds::latest_end);
        self.tree.fill(&self.jobs);
        // Ends only fall as jobs leave Θ, so nothing follows once they meet every deadline.
        let first_deadline = self.jobs[self.order[0]].latest_end();
        for &last in self.order.iter().rev().filter(|&&place| self.jobs[place].is_present) {
            if self.tree.gray_end() <= first_deadline {
                break;
            }
            let deadline = self.jobs[last].latest_end();
            if self.tree.end() > deadline {
                let reason = store.share(|why| {
                    let window = self.window(None, deadline + 1);
                    self.explain_window(window, |job| window.end - 1 - job.duration, why);
                });
                return Err(store.fail(reason));
            }
            while self.tree.gray_end() > deadline {
                let late = self.tree.responsible();
                let (job, end) = (self.jobs[late], self.tree.end());
                let start = job.start(&self.tasks);
                job.conclude(&self.tasks, store, start.at_least(end), |why| {
                    let overfull = self.window(Some(late), deadline + 1);
                    why.push(start.at_least(overfull.start));
                    for window in [overfull, self.window(None, end)] {
                        self.explain_window(window, |job| overfull.end - 1 - job.duration, why);
                    }
                })?;
                self.tree.remove(late);
            }
            self.tree.insert_gray(last, &self.jobs[last]);
        }
        Ok(())
    }

    /// Calls `rule` for each job in order of `limit`. Θ then holds the other present jobs that must
    /// start before that limit, and `rule` is given the greatest of their latest starts. A job is
    /// skipped if Θ can end by its `threshold`.
    fn sweep<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        limit: impl Fn(&TaskBounds) -> i64,
        threshold: impl Fn(&TaskBounds) -> i64,
        rule: impl Fn(&Self, &mut Store<L>, &TaskBounds, i64) -> Result<(), Conflict>,
    ) -> Result<(), Conflict> {
        self.by_latest_start.clear();
        self.by_latest_start.extend((0..self.jobs.len()).filter(|&at| self.jobs[at].is_present));
        sort_again(&mut self.by_latest_start, |&place| self.jobs[place].latest_start);
        self.order_by(&limit);
        self.tree.clear(self.jobs.len());
        let mut inserted = 0;
        for &place in &self.order {
            let job = &self.jobs[place];
            while let Some(&next) = self.by_latest_start.get(inserted)
                && self.jobs[next].latest_start < limit(job)
            {
                self.tree.insert(next, &self.jobs[next]);
                inserted += 1;
            }
            if self.tree.end() <= threshold(job) {
                continue;
            }
            let Some(&latest) =
                self.by_latest_start[..inserted].iter().rfind(|&&other| other != place)
            else {
                continue;
            };
            let is_member = self.tree.contains(place);
            if is_member {
                self.tree.remove(place);
            }
            rule(self, store, job, self.jobs[latest].latest_start)?;
            if is_member {
                self.tree.insert(place, job);
            }
        }
        Ok(())
    }

    /// A job follows all those that must start before it can end.
    fn follow_predecessors<L: Learning>(
        &self,
        store: &mut Store<L>,
        job: &TaskBounds,
        latest: i64,
    ) -> Result<(), Conflict> {
        let (start, end) = (job.start(&self.tasks), self.tree.end());
        job.conclude(&self.tasks, store, start.at_least(end), |why| {
            why.push(start.at_least(latest + 1 - job.duration));
            self.explain_window(self.window(None, end), |_| latest, why);
        })
    }

    /// A job that cannot follow all of a set ends before one of them starts.
    fn not_last<L: Learning>(
        &self,
        store: &mut Store<L>,
        job: &TaskBounds,
        latest: i64,
    ) -> Result<(), Conflict> {
        if self.tree.end() <= job.latest_start {
            return Ok(());
        }
        let start = job.start(&self.tasks);
        job.conclude(&self.tasks, store, start.at_most(latest - job.duration), |why| {
            let window = self.window(None, job.latest_start + 1);
            why.push(start.at_most(window.end - 1));
            self.explain_window(window, |_| latest, why);
        })
    }
}

impl<V: IntView> Propagator for Disjunctive<V> {
    fn cost(&self) -> Cost {
        if self.rules == Rules::Cheap { Cost::Superlinear } else { Cost::Quadratic }
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.block.tasks.iter().for_each(|task| task.subscribe(Notice::Wake, subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.agenda.read(&self.block.tasks, store, &mut self.jobs);
        self.run(store)?;
        self.jobs.reverse();
        self.jobs.iter_mut().for_each(TaskBounds::mirror);
        sort_again(&mut self.jobs, |job| job.earliest_start);
        self.run(store)?;
        Ok(Status::Active)
    }
}
