//! Which start times already share a `disjunctive`.

use crate::problem::{Constraint, Global, Problem, Task, Var};
use crate::table::Table;

pub struct Machines {
    /// For each start time, the numbers of its machines in ascending order.
    numbers: Table<Var, Vec<usize>>,
    count: usize,
}

impl Machines {
    pub fn of(problem: &Problem) -> Self {
        let mut machines = Self { numbers: Table::default(), count: 0 };
        for global in problem.constraints.iter().filter_map(Constraint::global) {
            if let Global::Disjunctive { tasks, .. } = global {
                machines.add(tasks);
            }
        }
        machines
    }

    pub fn add(&mut self, tasks: &[Task]) {
        tasks.iter().for_each(|task| self.numbers.entry(task.start.var).push(self.count));
        self.count += 1;
    }

    pub fn has_all(&self, mut starts: impl Iterator<Item = Var> + Clone) -> bool {
        let numbers = |start| self.numbers.get(start).map_or(&[][..], Vec::as_slice);
        starts.next().map_or(&[][..], numbers).iter().any(|machine| {
            starts.clone().all(|start| numbers(start).binary_search(machine).is_ok())
        })
    }
}
