//! Time-table edge finding for the cumulative constraint, in O(n²) (Vilím, 2011; Schutt, Feydy and
//! Stuckey, 2013). It is posted beside time-tabling.
//!
//! A window holds the energy of all compulsory parts within it, and the rest of each job that lies
//! wholly inside. What the capacity leaves over limits how far another job can reach into it.
//! Mirrored jobs give the latest starts.

use super::profile::Profile;
use super::task::{Task, TaskBounds};
use crate::engine::{
    Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Status, Store, Subscriber,
};
use crate::ranges::Range;
use crate::views::{IntView, View};

/// The moments from `start` up to, and without, `end`.
#[derive(Clone, Copy)]
struct Window {
    start: i64,
    end: i64,
}

impl Window {
    /// How many of its moments a job covers if it starts at `start`.
    #[inline]
    fn overlap(self, job: &TaskBounds, start: i64) -> i64 {
        (self.end.min(start + job.duration) - self.start.max(start)).max(0)
    }

    #[inline]
    fn compulsory_overlap(self, job: &TaskBounds) -> i64 {
        (self.end.min(job.earliest_end()) - self.start.max(job.latest_start)).max(0)
    }
}

/// The capacity and the tasks' total usage, times the horizon, must each fit 64 bits with room.
pub struct TimeTableEdgeFinding<V> {
    tasks: Box<[Task<V>]>,
    capacity: V,
    jobs: Vec<TaskBounds>,
    profile: Profile,
    /// The jobs that can still move, by descending earliest start. Each has the energy of the
    /// compulsory parts from that start on.
    movable: Vec<(TaskBounds, i64)>,
    /// Their distinct latest ends.
    ends: Vec<i64>,
    /// For each `k`, the energy of the last `k` segments of the profile.
    energy_from: Vec<i64>,
}

impl<V: IntView> TimeTableEdgeFinding<V> {
    pub fn new(tasks: Box<[Task<V>]>, capacity: V) -> Self {
        let (jobs, profile, movable, ends, energy_from) = Default::default();
        Self { tasks, capacity, jobs, profile, movable, ends, energy_from }
    }

    /// The energy of the compulsory parts from `moment` on.
    fn compulsory_energy_from(&self, moment: i64) -> i64 {
        let rest = self.profile.from(moment);
        let passed =
            rest.first().map_or(0, |first| first.height * (moment - first.moments.min).max(0));
        self.energy_from[rest.len()] - passed
    }

    fn prepare(&mut self) {
        self.energy_from.clear();
        self.energy_from.push(0);
        let mut total = 0;
        for segment in self.profile.segments.iter().rev() {
            total += segment.height * segment.moments.size() as i64;
            self.energy_from.push(total);
        }
        self.movable.clear();
        for job in self.jobs.iter().filter(|job| job.earliest_start < job.latest_start) {
            self.movable.push((*job, self.compulsory_energy_from(job.earliest_start)));
        }
        self.movable.sort_unstable_by_key(|(job, _)| (-job.earliest_start, job.task));
        self.ends.clear();
        self.ends.extend(self.movable.iter().map(|(job, _)| job.latest_end()));
        self.ends.sort_unstable();
        self.ends.dedup();
    }

    /// Looks at the windows that end at `end`, from the shortest to the longest.
    fn check_windows<L: Learning>(
        &self,
        store: &mut Store<L>,
        end: i64,
        capacity: i64,
    ) -> Result<(), Conflict> {
        let (compulsory_after, mut inside) = (self.compulsory_energy_from(end), 0);
        // Of the jobs that start inside and may end outside, the one that adds most by starting early.
        let (mut greediest, mut greed) = (None, 0);
        let first = self.movable.partition_point(|(job, _)| job.earliest_start >= end);
        for (job, compulsory_from) in &self.movable[first..] {
            let window = Window { start: job.earliest_start, end };
            let free_energy = job.usage
                * (window.overlap(job, job.earliest_start) - window.compulsory_overlap(job));
            if job.latest_end() <= end {
                inside += free_energy;
            } else if free_energy > greed {
                (greediest, greed) = (Some(job), free_energy);
            }
            let spare =
                capacity * (end - window.start) - inside - (compulsory_from - compulsory_after);
            if spare < 0 {
                let reason = store.share(|why| self.explain_window(window, None, capacity, why));
                return Err(store.fail(reason));
            }
            if greed > spare
                && let Some(job) = greediest
            {
                let (start, most) =
                    (job.start(&self.tasks), window.compulsory_overlap(job) + spare / job.usage);
                job.conclude(&self.tasks, store, start.at_least(end - most), |why| {
                    why.push(start.at_least(window.start + most + 1 - job.duration));
                    self.explain_window(window, Some(job.task), capacity, why);
                })?;
            }
        }
        Ok(())
    }

    /// Explains the capacity, and how much of the window each job but the `exempt` one must cover.
    fn explain_window(
        &self,
        window: Window,
        exempt: Option<usize>,
        capacity: i64,
        why: &mut Explanation,
    ) {
        why.push(self.capacity.at_most(capacity));
        for job in self.jobs.iter().filter(|job| Some(job.task) != exempt) {
            let least = if window.start <= job.earliest_start && job.latest_end() <= window.end {
                job.duration
            } else {
                window.compulsory_overlap(job)
            };
            if least > 0 {
                job.explain(
                    &self.tasks,
                    Range::new(window.start + least - job.duration, window.end - least),
                    why,
                );
            }
        }
    }
}

impl<V: IntView> Propagator for TimeTableEdgeFinding<V> {
    fn cost(&self) -> Cost {
        Cost::Quadratic
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.capacity.subscribe(Event::Max, Notice::Wake, subscriber);
        self.tasks.iter().for_each(|task| task.subscribe(Notice::Wake, subscriber));
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let capacity = self.capacity.max(store);
        self.jobs.clear();
        self.jobs.extend(
            TaskBounds::all(&self.tasks, store).filter(|job| job.is_present && job.usage > 0),
        );
        for _ in 0..2 {
            self.profile.build(&self.jobs);
            self.prepare();
            self.ends.iter().try_for_each(|&end| self.check_windows(store, end, capacity))?;
            self.jobs.iter_mut().for_each(TaskBounds::mirror);
        }
        Ok(Status::Active)
    }
}
