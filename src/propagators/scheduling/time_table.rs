//! The present tasks never use more than the capacity: time-tabling.
//!
//! A job is moved off the moments at which the compulsory parts of others leave it no room. While learning, it
//! moves by its own length at a time, so that each reason speaks of a single moment (Schutt, Feydy,
//! Stuckey and Wallace, 2011). Mirrored jobs give the latest starts.

use smallvec::SmallVec;

use super::agenda::Agenda;
use super::profile::{Profile, Segment};
use super::task::{Task, TaskBounds};
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, Status, Store,
    Subscriber, Tag, Trailed,
};
use crate::ranges::Range;
use crate::views::{IntView, View};

/// A job passes a segment of more than this many of its lengths in one move.
const MOST_MOVES: i64 = 8;

/// Throughout `moments`, the compulsory parts of the other tasks leave less than `usage`.
struct Shortage {
    moments: Range,
    /// The task that would use it. With none, the inference is on the capacity.
    task: Option<usize>,
    usage: i64,
    premises: [Atom; 4],
}

pub struct TimeTable<V> {
    tasks: Box<[Task<V>]>,
    capacity: V,
    agenda: Agenda,
    jobs: Vec<TaskBounds>,
    profile: Profile,
    inferences: Inferences,
}

/// What the inferences on this branch rest on. A tag's index is a place in it.
struct Inferences {
    shortages: Vec<(Shortage, usize)>,
    count: Trailed,
    /// How many tasks were finished before this run. Each shortage is kept with that number.
    finished: usize,
}

impl Inferences {
    #[inline]
    fn enforce<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        atom: Atom,
        shortage: impl FnOnce() -> Shortage,
    ) -> Result<(), Conflict> {
        let count = store.counter(self.count);
        if L::ON {
            self.shortages.truncate(count);
            self.shortages.push((shortage(), self.finished));
            store.set_counter(self.count, if store.is_at_root() { 0 } else { count + 1 });
        }
        store.enforce(atom, Rule::default().at(count))
    }
}

impl<V: IntView> TimeTable<V> {
    pub fn new<L: Learning>(tasks: Box<[Task<V>]>, capacity: V, store: &mut Store<L>) -> Self {
        let inferences =
            Inferences { shortages: Vec::new(), count: store.new_counter(0), finished: 0 };
        let agenda = Agenda::new(tasks.len(), store);
        Self { tasks, capacity, agenda, jobs: Vec::new(), profile: Profile::default(), inferences }
    }

    /// Raises the job's start past the segments that are higher than `room`.
    fn move_forward<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        job: TaskBounds,
        room: i64,
    ) -> Result<(), Conflict> {
        let start = job.start(&self.tasks);
        let mut earliest = job.earliest_start;
        for &Segment { moments, height } in self.profile.from(earliest) {
            if moments.min >= earliest + job.duration {
                break;
            }
            let is_own = job.is_present && job.compulsory_part().values().contains(&moments.min);
            while height > room
                && !is_own
                && earliest <= moments.max
                && moments.min < earliest + job.duration
            {
                let from = moments.max.min(earliest + job.duration - 1);
                let is_stepwise = L::ON && (moments.max - from) / MOST_MOVES < job.duration;
                let to = if is_stepwise { from } else { moments.max };
                if let Some((atom, premise)) =
                    job.conditionally(&self.tasks, start.at_least(to + 1), store)
                {
                    let [duration, usage] = job.size(&self.tasks);
                    self.inferences.enforce(store, atom, || Shortage {
                        moments: job.unmirrored(Range::new(from, to)),
                        task: Some(job.task),
                        usage: job.usage,
                        premises: [
                            premise,
                            duration,
                            usage,
                            start.at_least(from + 1 - job.duration),
                        ],
                    })?;
                }
                if !job.is_present {
                    break;
                }
                earliest = start.min(store);
            }
        }
        Ok(())
    }

    /// Has a present job end before the first segment higher than `room` that it must start by.
    fn limit_duration<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        job: TaskBounds,
        room: i64,
    ) -> Result<(), Conflict> {
        let (task, from) = (self.tasks[job.task], job.latest_start.max(job.earliest_end()));
        let reach = job.earliest_start + task.duration.max(store);
        let mut within_reach = self
            .profile
            .from(from)
            .iter()
            .take_while(|segment| segment.moments.min.max(from) < reach);
        let Some(segment) = within_reach.find(|segment| segment.height > room) else {
            return Ok(());
        };
        let moment = segment.moments.min.max(from);
        let starts = [task.start.at_least(job.earliest_start), task.start.at_most(moment)];
        self.inferences.enforce(store, task.duration.at_most(moment - job.earliest_start), || {
            Shortage {
                moments: Range::single(moment),
                task: Some(job.task),
                usage: job.usage,
                premises: [
                    task.is_present.into(),
                    task.usage.at_least(job.usage),
                    starts[0],
                    starts[1],
                ],
            }
        })
    }

    /// Lowers the usage of a present job to what the others leave during its compulsory part.
    fn limit_usage<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        job: TaskBounds,
        capacity: i64,
    ) -> Result<(), Conflict> {
        let (task, compulsory_part) = (self.tasks[job.task], job.compulsory_part());
        let during = self
            .profile
            .from(compulsory_part.min)
            .iter()
            .take_while(|segment| segment.moments.min <= compulsory_part.max);
        let Some(peak) = during.max_by_key(|segment| segment.height) else { return Ok(()) };
        let (moment, room) = (peak.moments.min, capacity - (peak.height - job.usage));
        if task.usage.max(store) <= room {
            return Ok(());
        }
        let covers = [task.start.at_least(moment + 1 - job.duration), task.start.at_most(moment)];
        self.inferences.enforce(store, task.usage.at_most(room), || Shortage {
            moments: Range::single(moment),
            task: Some(job.task),
            usage: room + 1,
            premises: [
                task.is_present.into(),
                task.duration.at_least(job.duration),
                covers[0],
                covers[1],
            ],
        })
    }
}

impl<V: IntView> Propagator for TimeTable<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.capacity.subscribe(Event::Max, Notice::Wake, subscriber);
        self.tasks.iter().for_each(|task| task.subscribe(subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.inferences.finished = self.agenda.read(&self.tasks, store, &mut self.jobs);
        self.profile.build(&self.jobs);
        let Some(&peak) = self.profile.segments.iter().max_by_key(|segment| segment.height) else {
            return Ok(Status::Active);
        };
        if peak.height > self.capacity.min(store) {
            let moments = Range::single(peak.moments.min.midpoint(peak.moments.max));
            let shortage = || Shortage { moments, task: None, usage: 0, premises: [Atom::TRUE; 4] };
            self.inferences.enforce(store, self.capacity.at_least(peak.height), shortage)?;
        }
        let capacity = self.capacity.max(store);
        for index in 0..self.jobs.len() {
            let job = self.jobs[index];
            let most = self.tasks[job.task].usage.max(store);
            if most > job.usage
                && job.is_present
                && !job.compulsory_part().is_empty()
                && most > capacity - peak.height
            {
                self.limit_usage(store, job, capacity)?;
            }
            if job.is_present && self.tasks[job.task].duration.max(store) > job.duration {
                self.limit_duration(store, job, capacity - job.usage)?;
            }
        }
        self.jobs.retain(|job| {
            job.usage > capacity - peak.height
                && (job.earliest_start < job.latest_start || !job.is_present)
        });
        for _ in 0..2 {
            for index in 0..self.jobs.len() {
                self.move_forward(store, self.jobs[index], capacity - self.jobs[index].usage)?;
                self.jobs[index].mirror();
            }
            self.profile.mirror();
        }
        Ok(Status::Active)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let (Shortage { moments, task, usage, premises }, finished) =
            self.inferences.shortages[tag.index()];
        let past = why.past;
        let excess = match task {
            Some(_) => self.capacity.max(&past) + 1,
            None => self.capacity.min_needed(needed),
        };
        let covers = |job: &TaskBounds| {
            job.compulsory_part().min <= moments.min && moments.max <= job.compulsory_part().max
        };
        // Compulsory parts only grow, and the present is quicker to read than the past.
        let left = self.agenda.left_after(finished);
        let candidates = left.filter_map(|at| TaskBounds::new(at, &self.tasks[at], past.now()));
        let mut covering: SmallVec<[TaskBounds; 32]> = candidates
            .filter(covers)
            .filter_map(|job| TaskBounds::new(job.task, &self.tasks[job.task], &past))
            .filter(|job| job.is_present && job.usage > 0 && Some(job.task) != task && covers(job))
            .collect();
        covering.sort_unstable_by_key(|job| -job.usage);
        let mut total = usage;
        for job in &covering {
            if total >= excess {
                break;
            }
            total += job.usage;
            job.explain(&self.tasks, Range::new(moments.max + 1 - job.duration, moments.min), why);
        }
        why.extend(premises);
        if task.is_some() {
            why.push(self.capacity.at_most(total - 1));
        }
    }
}
