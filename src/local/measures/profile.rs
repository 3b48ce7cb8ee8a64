//! A cumulative resource. The violation is the area of its profile above the capacity.

use fastrand::Rng;

use super::measure::{Measure, Wish, rotated};

/// For each task the arguments are its presence, start, duration and usage. The capacity is the last.
const STRIDE: usize = 4;

#[derive(Default)]
pub struct Profile {
    /// The height changes at each of these, and is 0 before the first and from the last on.
    steps: Vec<Step>,
    capacity: i64,
    excess: i128,
}

#[derive(Clone, Copy)]
struct Step {
    time: i64,
    height: i64,
}

impl Profile {
    /// The place of the step at `time`, which is made if there is none.
    fn split(&mut self, time: i64) -> usize {
        self.steps.binary_search_by_key(&time, |step| step.time).unwrap_or_else(|place| {
            self.steps.insert(place, Step { time, height: self.height_before(place) });
            place
        })
    }

    fn height_before(&self, place: usize) -> i64 {
        place.checked_sub(1).map_or(0, |before| self.steps[before].height)
    }

    fn add(&mut self, task: &[i64], sign: i64) {
        let &[1, start, duration @ (1..), usage @ (1..)] = task else { return };
        let (first, last) = (self.split(start), self.split(start + duration));
        for place in first..last {
            let old = self.steps[place].height;
            let new = old + sign * usage;
            self.steps[place].height = new;
            if old.max(new) > self.capacity {
                let length = self.steps[place + 1].time - self.steps[place].time;
                let rise = new.max(self.capacity) - old.max(self.capacity);
                self.excess += i128::from(length) * i128::from(rise);
            }
        }
        for place in [last, first] {
            if self.steps[place].height == self.height_before(place) {
                self.steps.remove(place);
            }
        }
    }

    fn set_capacity(&mut self, capacity: i64) {
        self.capacity = capacity.max(0);
        let area = |pair: &[Step]| {
            i128::from(pair[1].time - pair[0].time)
                * i128::from((pair[0].height - self.capacity).max(0))
        };
        self.excess = self.steps.windows(2).map(area).sum();
    }

    /// The first start at or after the task's own at which it fits under the capacity.
    fn next_gap(&mut self, task: &[i64]) -> i64 {
        self.add(task, -1);
        let mut start = task[1];
        let first = self.steps.partition_point(|step| step.time <= start).saturating_sub(1);
        for pair in self.steps[first..].windows(2) {
            if pair[0].time >= start + task[2] {
                break;
            } else if pair[0].height + task[3] > self.capacity {
                start = pair[1].time;
            }
        }
        self.add(task, 1);
        start
    }
}

impl Measure for Profile {
    fn reset(&mut self, arguments: &[i64]) {
        self.steps.clear();
        self.set_capacity(arguments[arguments.len() - 1]);
        arguments.chunks_exact(STRIDE).for_each(|task| self.add(task, 1));
    }

    fn change(&mut self, arguments: &[i64], slot: usize, old: i64) {
        let Some(&now) = arguments[slot - slot % STRIDE..].first_chunk::<STRIDE>() else {
            return self.set_capacity(arguments[slot]);
        };
        let mut before = now;
        before[slot % STRIDE] = old;
        self.add(&before, -1);
        self.add(&now, 1);
    }

    fn violation(&mut self, _: &[i64]) -> u64 {
        u64::try_from(self.excess).unwrap_or(u64::MAX)
    }

    fn repair(&mut self, arguments: &[i64], random: &mut Rng) -> Option<Wish> {
        let mut places = rotated(self.steps.len(), random);
        let place = places.find(|&place| self.steps[place].height > self.capacity)?;
        let (Step { time, height }, end) = (self.steps[place], self.steps[place + 1].time);
        let firsts = rotated(arguments.len() / STRIDE, random).map(|index| index * STRIDE);
        let mut tasks = firsts.map(|first| (first, &arguments[first..first + STRIDE]));
        let (first, task) = tasks.find(|(_, task)| {
            task[0] == 1 && task[3] > 0 && (task[1]..task[1] + task[2]).contains(&time)
        })?;
        Some(match random.u8(..10) {
            0 => Wish::to(first, 0),
            1 => Wish::to(first + 2, time - task[1]),
            2 => Wish::to(first + 3, task[3] - (height - self.capacity)),
            3 => Wish::to(arguments.len() - 1, height),
            4 | 5 => Wish::to(first + 1, time - task[2]),
            6 | 7 => Wish::to(first + 1, end),
            _ => Wish::to(first + 1, self.next_gap(task)),
        })
    }

    fn cost(&self, arity: usize) -> usize {
        12 + arity / 16
    }
}
