//! `disjunctive` and `cumulative`.

use super::abort::Abort;
use super::control::Control;
use super::loader::Loader;
use super::uniform::Shifted;
use crate::engine::{LIMIT, Learning};
use crate::problem::{Comparison, Strength};
use crate::propagators::{
    Cuboid, Disjunctive, Extent, NoOverlap, Rules, Task, TimeTable, TimeTableEdgeFinding,
};
use crate::ranges::Range;
use crate::views::{AnyView, View};

/// Sums of times, and energies, are computed in `i64` below this.
const NARROW: u128 = super::loader::MODEST as u128;
/// Up to this many tasks, learning gets a literal for the order of each pair.
const MOST_ORDERED_TASKS: usize = 100;
/// With more tasks or boxes than this, unbounded variables are confined to `±NARROWER_LIMIT`.
const MOST_UNBOUNDED_TASKS: usize = 2000;
const NARROWER_LIMIT: i64 = 1 << 40;

/// Without an annotation, time-table edge finding is posted for up to this many tasks that fill at
/// least the share `CROWDED` of the resource. Elsewhere it rarely prunes.
const MOST_WEIGHED_TASKS: usize = 200;
const CROWDED: f64 = 0.75;

impl<L: Learning> Loader<'_, L> {
    /// In the strict form, a task that takes no time may not lie within another.
    pub fn disjunctive(&mut self, tasks: &[Task<AnyView>], is_strict: bool) -> Result<(), Abort> {
        tasks.iter().try_for_each(|task| self.require(task.duration.at_least(0)))?;
        self.confine_if_many(
            tasks.len(),
            tasks.iter().flat_map(|task| [task.start, task.duration]),
        )?;
        let orders_all = self.horizon(tasks) >= NARROW
            || tasks.len() <= 2
            || (L::ON && tasks.len() <= MOST_ORDERED_TASKS);
        if orders_all {
            for (index, task) in tasks.iter().enumerate() {
                tasks[..index].iter().try_for_each(|other| self.order(task, other, is_strict))?;
            }
            return self.implied_disjunctive(tasks);
        }
        let tasks = self.shifted_tasks(tasks)?;
        if is_strict && tasks.iter().any(|task| self.bounds(task.duration).min == 0) {
            let boxes = (0..).zip(&tasks).map(|(object, task)| Cuboid {
                is_present: task.is_present,
                object,
                extents: vec![Extent { origin: task.start, size: task.duration }],
            });
            self.engine.post(NoOverlap::new(boxes.collect(), true));
        }
        let cheap = Disjunctive::new(tasks.clone(), Rules::Cheap, &mut self.engine.store);
        self.engine.post(cheap);
        self.strengthen_machine(tasks);
        Ok(())
    }

    /// Times without bounds need constraints for each pair. Where those would not fit into memory,
    /// the times get a narrower limit, and so the run can find solutions but prove nothing.
    pub(super) fn confine_if_many(
        &mut self,
        count: usize,
        views: impl Iterator<Item = AnyView>,
    ) -> Result<(), Abort> {
        if count <= MOST_UNBOUNDED_TASKS {
            return Ok(());
        }
        for view in views.flat_map(|view| [view, -view]) {
            if self.bounds(view).max == LIMIT && self.bounds(view).min < NARROWER_LIMIT {
                self.engine.store.note_limit();
                self.require(view.at_most(NARROWER_LIMIT))?;
            }
        }
        Ok(())
    }

    /// For tasks that other constraints keep apart in pairs. It posts only the costly rules, since
    /// detectable precedences would have little to do.
    pub fn implied_disjunctive(&mut self, tasks: &[Task<AnyView>]) -> Result<(), Abort> {
        if tasks.len() > 2 && self.horizon(tasks) < NARROW {
            let tasks = self.shifted_tasks(tasks)?;
            self.strengthen_machine(tasks);
        }
        Ok(())
    }

    fn strengthen_machine(&mut self, tasks: Box<[Task<Shifted>]>) {
        let costly = Disjunctive::new(tasks.clone(), Rules::Costly, &mut self.engine.store);
        self.post_redundant(costly);
        self.gathered.machines.push(tasks);
    }

    /// One task ends before the other starts, unless one is absent or, in the non-strict form, takes no
    /// time.
    fn order(
        &mut self,
        a: &Task<AnyView>,
        b: &Task<AnyView>,
        is_strict: bool,
    ) -> Result<(), Abort> {
        let mut exemptions = vec![!a.is_present, !b.is_present];
        if !is_strict {
            exemptions.extend([a, b].map(|task| self.lit(task.duration.at_most(0))));
        }
        exemptions.retain(|&lit| !self.is_false(lit));
        let a_first = self.engine.store.new_bool();
        let b_first = if exemptions.is_empty() { !a_first } else { self.engine.store.new_bool() };
        for (control, first, second) in [(a_first, a, b), (b_first, b, a)] {
            let terms = [(1, first.start), (1, first.duration), (-1, second.start)];
            self.linear(Control::only_if(control), terms, Comparison::LessEqual, None)?;
            // An absent task may share its start with one that is present.
            exemptions.iter().try_for_each(|&is_exempt| self.imply(is_exempt, !control))?;
        }
        self.clause(exemptions.into_iter().chain([a_first, b_first]))
    }

    pub fn cumulative(
        &mut self,
        tasks: &[Task<AnyView>],
        capacity: AnyView,
        strength: Option<Strength>,
    ) -> Result<(), Abort> {
        if self.needs_justification {
            // With a proof, the numbers are known to be small enough, and other constraints state that
            // no size is negative.
            let (tasks, capacity) = (self.shifted_tasks(tasks)?, self.shifted(capacity)?);
            let time_table = TimeTable::new(tasks, capacity, &mut self.engine.store);
            self.engine.post(time_table.always_stepwise());
            return Ok(());
        }
        let mut active = Vec::new();
        for task in tasks {
            [capacity, task.duration, task.usage]
                .iter()
                .try_for_each(|view| self.require(view.at_least(0)))?;
            let takes_no_time = self.lit(task.duration.at_most(0));
            let is_idle = self.any([!task.is_present, takes_no_time])?;
            self.linear(
                Control::only_if(!is_idle),
                [(1, task.usage), (-1, capacity)],
                Comparison::LessEqual,
                None,
            )?;
            if !self.is_false(!is_idle) && self.bounds(task.usage).max > 0 {
                active.push(*task);
            }
        }
        let views = active.iter().flat_map(|task| [task.start, task.duration, task.usage]);
        self.confine_if_many(active.len(), views)?;
        let usage: u128 = active.iter().map(|task| self.magnitude(task.usage) as u128).sum();
        if active.len() < 2 || usage <= self.bounds(capacity).min as u128 {
            return Ok(());
        }
        let horizon = self.horizon(&active);
        if horizon.max(usage) >= NARROW {
            return self.limit_usage_at_starts(&active, capacity);
        }
        let power = usage.max(self.magnitude(capacity) as u128);
        let weighs_energy = match strength {
            Some(strength) => strength != Strength::Value,
            None => active.len() <= MOST_WEIGHED_TASKS && self.fill(&active, capacity) >= CROWDED,
        };
        let (tasks, capacity) = (self.shifted_tasks(&active)?, self.shifted(capacity)?);
        if weighs_energy && 2 * horizon * power < NARROW {
            self.post_redundant(TimeTableEdgeFinding::new(tasks.clone(), capacity));
        }
        let time_table = TimeTable::new(tasks, capacity, &mut self.engine.store);
        self.engine.post(time_table);
        Ok(())
    }

    /// The share of the resource that the tasks are sure to fill.
    fn fill(&self, tasks: &[Task<AnyView>], capacity: AnyView) -> f64 {
        let least = |view| self.bounds(view).min as f64;
        let energy: f64 = tasks.iter().map(|task| least(task.duration) * least(task.usage)).sum();
        let first = tasks.iter().map(|task| least(task.start)).fold(f64::MAX, f64::min);
        let ends =
            tasks.iter().map(|task| self.bounds(task.start).max as f64 + least(task.duration));
        energy / ((ends.fold(f64::MIN, f64::max) - first) * self.bounds(capacity).max as f64)
    }

    /// For times or usages near the limit: the usage is checked where it can rise, by linear sums.
    fn limit_usage_at_starts(
        &mut self,
        tasks: &[Task<AnyView>],
        capacity: AnyView,
    ) -> Result<(), Abort> {
        for moment in tasks.iter().map(|task| task.start) {
            let mut terms = vec![(-1, capacity)];
            for task in tasks {
                let is_early = self.indicator(
                    Control::exactly_if,
                    [(1, moment), (-1, task.start)],
                    Comparison::Less,
                )?;
                let ends = [(1, task.start), (1, task.duration), (-1, moment)];
                let is_late = self.indicator(Control::exactly_if, ends, Comparison::LessEqual)?;
                let covers = !self.any([is_early, is_late, !task.is_present])?;
                terms.push(match self.fixed(task.usage) {
                    Some(usage) => (usage, AnyView::of(covers)),
                    None => {
                        let used = self.new_int(Range::new(0, self.bounds(task.usage).max));
                        self.times(AnyView::of(covers), task.usage, used)?;
                        (1, used)
                    }
                });
            }
            self.compare(terms, Comparison::LessEqual)?;
        }
        Ok(())
    }

    /// A bound on any start plus all durations, in either direction.
    fn horizon(&self, tasks: &[Task<AnyView>]) -> u128 {
        let latest = tasks.iter().map(|task| self.magnitude(task.start)).max().unwrap_or(0);
        tasks.iter().map(|task| self.magnitude(task.duration) as u128).sum::<u128>()
            + latest as u128
    }

    fn shifted_tasks(&mut self, tasks: &[Task<AnyView>]) -> Result<Box<[Task<Shifted>]>, Abort> {
        let shifted = |&Task { is_present, start, duration, usage }| {
            Ok(Task {
                is_present,
                start: self.shifted(start)?,
                duration: self.shifted(duration)?,
                usage: self.shifted(usage)?,
            })
        };
        tasks.iter().map(shifted).collect()
    }
}
