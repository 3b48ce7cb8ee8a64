//! A first schedule by serial generation (Kelley, 1963). Moving one task at a time would take very
//! long to untangle tasks that all start at once.
//!
//! Each task is placed once its predecessors are, after the tasks that its resources already have.
//! Other constraints are left to the search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::node::{Values, is_true};
use crate::problem::{Affine, Domain, Linear, Problem, Task, Term, Var};
use crate::table::Table;

#[derive(Default)]
pub struct Serial {
    capacities: Vec<Affine>,
    /// For each start time, its tasks with the places of their resources.
    tasks: Table<Var, Vec<(Task, usize)>>,
    precedences: Vec<Precedence>,
    /// For each variable, the places of the precedences in which it comes first.
    successors: Table<Var, Vec<usize>>,
}

/// `later ≥ Σ earlier + lag`
struct Precedence {
    earlier: Vec<Var>,
    lag: i64,
    later: Var,
}

/// What is known of a resource from the latest start on.
#[derive(Clone, Default)]
struct Usage {
    latest_start: Option<i64>,
    load: i64,
    /// The ends of the tasks that make up the load, with what they use.
    running: BinaryHeap<Reverse<(i64, i64)>>,
}

impl Serial {
    /// Nothing unless the problem has a resource.
    pub fn new(problem: &Problem) -> Option<Self> {
        let mut serial = Self::default();
        for constraint in
            problem.constraints.iter().filter(|constraint| constraint.is_unconditional())
        {
            let Some(global) = constraint.global() else { continue };
            let Some(capacity) = global.capacity() else { continue };
            for task in global.tasks().iter().filter(|task| task.start.scale == 1) {
                serial.tasks.entry(task.start.var).push((*task, serial.capacities.len()));
            }
            serial.capacities.push(capacity);
        }
        serial.capacities.first()?;
        let sums =
            problem.constraints.iter().filter_map(|constraint| constraint.unconditional_linear());
        serial.precedences = sums.filter_map(Precedence::of).collect();
        for (place, precedence) in serial.precedences.iter().enumerate() {
            precedence.earlier.iter().for_each(|&var| serial.successors.entry(var).push(place));
        }
        Some(serial)
    }

    /// Raises start times. Those on a cycle of precedences are left as they are.
    pub fn place(&self, values: &mut Values, domains: &Table<Var, Domain>) {
        let mut usages = vec![Usage::default(); self.capacities.len()];
        let mut unplaced =
            Vec::from_iter(self.precedences.iter().map(|precedence| precedence.earlier.len()));
        let mut awaited = Table::<Var, u32>::default();
        self.precedences.iter().for_each(|precedence| *awaited.entry(precedence.later) += 1);
        let first = values.keys().filter(|&var| awaited.value(var) == 0);
        let mut ready = BinaryHeap::from_iter(first.map(|var| Reverse((values[var], var))));
        while let Some(Reverse((mut time, var))) = ready.pop() {
            let value = |view: Affine| view.at(values[view.var]);
            let tasks = self.tasks.get(var).into_iter().flatten();
            let tasks =
                tasks.filter(|(task, _)| is_true(task.is_present, values) && value(task.usage) > 0);
            for &(task, resource) in tasks.clone() {
                let capacity = self.capacities[resource];
                let hull = domains[capacity.var].hull();
                let room = capacity.at(hull.min).max(capacity.at(hull.max)) - value(task.usage);
                time = usages[resource].wait(task.start.at(time), room) - task.start.offset;
            }
            time = domains[var].first_from(time).unwrap_or(domains[var].hull().max);
            for &(task, resource) in tasks {
                usages[resource].start(
                    task.start.at(time),
                    value(task.duration),
                    value(task.usage),
                );
            }
            values[var] = time;
            for &place in self.successors.get(var).into_iter().flatten() {
                unplaced[place] -= 1;
                if unplaced[place] > 0 {
                    continue;
                }
                let Precedence { ref earlier, lag, later } = self.precedences[place];
                let least = earlier.iter().map(|&var| values[var]).sum::<i64>() + lag;
                values[later] = values[later].max(least).min(domains[later].hull().max);
                awaited[later] -= 1;
                if awaited[later] == 0 {
                    ready.push(Reverse((values[later], later)));
                }
            }
        }
    }
}

impl Precedence {
    /// A short sum in which one variable stands against the others.
    fn of(linear: &Linear) -> Option<Self> {
        let (terms, hull) = (&linear.terms, linear.allowed.hull());
        if !(2..=3).contains(&terms.len()) || terms.iter().any(|term| term.coefficient.abs() != 1) {
            return None;
        }
        let sides = [(1, hull.min), (-1, hull.max.saturating_neg())];
        sides.into_iter().filter(|&(_, lag)| lag > -i64::MAX).find_map(|(sign, lag)| {
            let (later, earlier): (Vec<Term>, _) =
                terms.iter().partition(|term| term.coefficient == sign);
            let [Term { var: later, .. }] = later[..] else { return None };
            Some(Self { earlier: earlier.iter().map(|term| term.var).collect(), lag, later })
        })
    }
}

impl Usage {
    /// The first time from `time` on at which the load is at most `room`.
    fn wait(&mut self, time: i64, room: i64) -> i64 {
        let mut time = self.latest_start.map_or(time, |latest| latest.max(time));
        while self.load > room
            && let Some(Reverse((end, used))) = self.running.pop()
        {
            (time, self.load) = (time.max(end), self.load - used);
        }
        time
    }

    fn start(&mut self, time: i64, duration: i64, used: i64) {
        (self.latest_start, self.load) = (Some(time), self.load + used);
        self.running.push(Reverse((time + duration, used)));
    }
}
