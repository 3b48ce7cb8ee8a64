//! The present tasks never use more than the capacity: time-tabling.
//!
//! A job is moved off the moments at which the compulsory parts of others leave it no room. With
//! learning, it moves by its own length at a time, so that each reason is pointwise (Schutt, Feydy,
//! Stuckey and Wallace, 2011). Mirrored jobs give the latest starts.
//!
//! Compulsory parts only grow along a branch. So the profile is built only after backtracking, and
//! otherwise a run adds what has grown, and looks at the jobs that have changed or that lie where the
//! profile rose.

use smallvec::SmallVec;

use super::agenda::Agenda;
use super::profile::{Profile, Segment};
use super::task::{Task, TaskBounds};
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, Status, Store,
    Subscriber, Tag, Trailed,
};
use crate::propagators::checkpoint::Checkpoint;
use crate::ranges::Range;
use crate::views::{IntView, View};

const MOST_MOVES: i64 = 8;

/// Throughout `moments`, the compulsory parts of the other tasks leave less than `usage`.
struct Shortage {
    moments: Range,
    /// The task that needs `usage`. With none, the inference is on the capacity.
    task: Option<usize>,
    usage: i64,
    premises: [Atom; 4],
}

pub struct TimeTable<V> {
    tasks: Box<[Task<V>]>,
    capacity: V,
    agenda: Agenda,
    checkpoint: Checkpoint,
    /// The capacity's maximum and each task that is not finished, as the profile has them.
    known_capacity: i64,
    known: Box<[Option<TaskBounds>]>,
    profile: Profile,
    /// The tasks that were not fixed when the profile was built.
    open: Vec<usize>,
    /// The jobs that this run has to look at.
    jobs: Vec<TaskBounds>,
    has_variable_sizes: bool,
    /// If a job would need more than this many moves to pass a segment, it passes it in one.
    most_moves: i64,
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
        let mut sizes = tasks.iter().flat_map(|task| [task.duration, task.usage]);
        Self {
            has_variable_sizes: sizes.any(|size| size.fixed(store).is_none()),
            agenda: Agenda::new(tasks.len(), store),
            checkpoint: Checkpoint::new(store),
            most_moves: MOST_MOVES,
            known_capacity: 0,
            known: vec![None; tasks.len()].into(),
            profile: Profile::default(),
            open: Vec::new(),
            jobs: Vec::new(),
            tasks,
            capacity,
            inferences,
        }
    }

    /// Lifts the limit on moves, so that every reason is pointwise.
    pub fn always_stepwise(self) -> Self {
        Self { most_moves: i64::MAX, ..self }
    }

    fn rebuild<L: Learning>(&mut self, store: &mut Store<L>) {
        while store.next_report().is_some() {}
        self.inferences.finished = self.agenda.read(&self.tasks, store, &mut self.jobs);
        self.profile.build(&self.jobs);
        self.known_capacity = self.capacity.max(store);
        self.open.clear();
        for task in self.agenda.left_after(self.inferences.finished) {
            self.known[task] = None;
            if self.tasks[task].fixed_end(store).is_none() {
                self.open.push(task);
            }
        }
        self.jobs.iter().for_each(|job| self.known[job.task] = Some(*job));
    }

    fn update<L: Learning>(&mut self, store: &mut Store<L>) {
        self.jobs.clear();
        let mut risen = Range::new(i64::MAX, i64::MIN);
        while let Some(task) = store.next_report() {
            let new = TaskBounds::new(task, &self.tasks[task], store);
            let old = std::mem::replace(&mut self.known[task], new);
            let Some(new) = new.filter(|&new| Some(new) != old) else { continue };
            self.jobs.push(new);
            if let Some(moments) = self.profile.grow(old, new) {
                risen = Range::new(risen.min.min(moments.min), risen.max.max(moments.max));
            }
        }
        if !risen.is_empty() {
            let meets = |start, end| start <= risen.max && risen.min < end;
            let is_touched = |job: &TaskBounds| {
                self.has_variable_sizes
                    || meets(job.earliest_start, job.earliest_end())
                    || meets(job.latest_start, job.latest_end())
            };
            self.jobs.retain(|job| !is_touched(job));
            let open = self.open.iter().filter_map(|&task| self.known[task]);
            self.jobs.extend(open.filter(is_touched));
        }
    }

    fn limit_sizes<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        let capacity = self.known_capacity;
        for index in 0..self.jobs.len() {
            let job = self.jobs[index];
            let most = self.tasks[job.task].usage.max(store);
            if most > job.usage
                && job.is_present
                && !job.compulsory_part().is_empty()
                && most > capacity - self.profile.peak.height
            {
                self.limit_usage(store, job, capacity)?;
            }
            if job.is_present && self.tasks[job.task].duration.max(store) > job.duration {
                self.limit_duration(store, job, capacity - job.usage)?;
            }
        }
        Ok(())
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
        for Segment { moments, height } in self.profile.ahead_of(&job) {
            if moments.min >= earliest + job.duration {
                break;
            } else if height <= room.max(0) {
                continue;
            }
            let is_own = job.is_present && job.compulsory_part().values().contains(&moments.min);
            while !is_own && earliest <= moments.max && moments.min < earliest + job.duration {
                let from = moments.max.min(earliest + job.duration - 1);
                let is_stepwise = L::ON && (moments.max - from) / self.most_moves < job.duration;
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

    /// Limits the duration of a present job, so that it can end before the first segment higher than
    /// `room` that lies after its latest start and its earliest end.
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
        let Some(segment) = within_reach.find(|segment| segment.height > room.max(0)) else {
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
        let (moment, room) =
            (peak.moments.min.max(compulsory_part.min), capacity - (peak.height - job.usage));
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
        for (index, task) in (0..).zip(&self.tasks) {
            task.subscribe(Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        if self.checkpoint.is_current(store) && self.known_capacity == self.capacity.max(store) {
            self.update(store);
        } else {
            self.rebuild(store);
        }
        self.checkpoint.renew(store);
        let (peak, capacity) = (self.profile.peak, self.known_capacity);
        if peak.height == 0 {
            return Ok(Status::Active);
        }
        if peak.height > self.capacity.min(store) {
            let moments = Range::single(peak.moments.min.midpoint(peak.moments.max));
            let shortage = || Shortage { moments, task: None, usage: 0, premises: [Atom::TRUE; 4] };
            self.inferences.enforce(store, self.capacity.at_least(peak.height), shortage)?;
        }
        if self.has_variable_sizes {
            self.limit_sizes(store)?;
        }
        for index in 0..self.jobs.len() {
            let mut job = self.jobs[index];
            let (room, can_move) = (capacity - job.usage, job.earliest_start < job.latest_start);
            if peak.height > room && (can_move || !job.is_present) {
                self.move_forward(store, job, room)?;
                job.mirror();
                self.move_forward(store, job, room)?;
            }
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
