//! Claims that come from the time table.
//!
//! Under the atoms of each claim, the compulsory parts exceed the capacity at some moment. The statements of that
//! moment are propagated in their order, until the last of them fails.

use std::collections::BTreeMap;
use std::ops::Range;

use super::linear::Inequality;
use crate::proof::formula::{Int, Literal, Statement, Task};
use crate::proof::prover::{Prover, Refutation, Unjustified};

impl Prover<'_> {
    pub fn refute_resource(
        &mut self,
        tasks: &[Task],
        capacity: Int,
        moments: &BTreeMap<i128, Range<usize>>,
    ) -> Result<Refutation, Unjustified> {
        let moment =
            self.overloaded_moment(tasks, capacity).and_then(|moment| moments.get(&moment.into()));
        let formula = self.formula;
        for number in moment.ok_or(Unjustified)?.clone() {
            let is_consistent = match formula.statements[number] {
                Statement::Clause(ref literals) => self.propagate_clause(literals),
                Statement::AtMost(condition, ref sum) => {
                    let inequality = Inequality::new(self.line_of(number), condition, sum);
                    if self.is_true(!condition) || !self.is_violated(inequality) {
                        continue;
                    }
                    self.refute_inequality(inequality);
                    self.assume(!condition)
                }
                // A task that covers the moment adds its usage to the load. That share is the last unknown.
                Statement::Equal(covers, ref sum) if self.is_true(covers) => {
                    let [_, at_least_usage] =
                        Inequality::new(self.line_of(number), covers, sum).sides();
                    self.push_bound(at_least_usage, sum.terms.last().ok_or(Unjustified)?.1);
                    true
                }
                Statement::Equal(..) => true,
            };
            if !is_consistent {
                return Ok(Refutation::Conflicts);
            }
        }
        Err(Unjustified)
    }

    fn overloaded_moment(&self, tasks: &[Task], capacity: Int) -> Option<i64> {
        let mut changes = Vec::new();
        for task in tasks.iter().filter(|task| self.is_true(task.is_present)) {
            let [start, duration, usage] =
                [task.start, task.duration, task.usage].map(|int| self.bounds_of(int));
            if start.max < start.min + duration.min {
                changes.extend([(start.max, usage.min), (start.min + duration.min, -usage.min)]);
            }
        }
        changes.sort_unstable();
        let mut room = self.bounds_of(capacity).max;
        changes.into_iter().find_map(|(moment, rise)| {
            room -= rise;
            (room < 0).then_some(moment)
        })
    }

    /// Tells whether the clause can still hold.
    fn propagate_clause(&mut self, literals: &[Literal]) -> bool {
        let mut possible = literals.iter().copied().filter(|&literal| !self.is_true(!literal));
        match (possible.next(), possible.next()) {
            (Some(unit), None) => self.assume(unit),
            (first, _) => first.is_some(),
        }
    }
}
