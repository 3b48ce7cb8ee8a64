//! A resource's tasks in order of earliest start, kept from one run to the next.
//!
//! A task is finished once it is fixed and ends before any unfixed task can start. After one more run
//! has checked it, no rule has to look at it again on this branch.

use super::task::{Task, TaskBounds};
use crate::engine::{Learning, State, Store, Trailed};
use crate::views::IntView;

/// Insertion sort hands over to the standard sort after this many moves for each item.
const MOVES_PER_ITEM: usize = 4;

pub(super) struct Agenda {
    /// The finished tasks come first.
    entries: Box<[Entry]>,
    finished: Trailed,
}

#[derive(Clone, Copy)]
struct Entry {
    task: usize,
    earliest_start: i64,
}

impl Agenda {
    pub fn new<L: Learning>(tasks: usize, store: &mut Store<L>) -> Self {
        let entries = (0..tasks).map(|task| Entry { task, earliest_start: 0 }).collect();
        Self { entries, finished: store.new_counter(0) }
    }

    /// Puts the unfinished tasks in `jobs`. Returns how many tasks were finished before this call.
    pub fn read<L: Learning, V: IntView>(
        &mut self,
        tasks: &[Task<V>],
        store: &mut Store<L>,
        jobs: &mut Vec<TaskBounds>,
    ) -> usize {
        let finished = store.counter(self.finished);
        let entries = &mut self.entries[finished..];
        for entry in entries.iter_mut() {
            let task = &tasks[entry.task];
            let is_absent = store.is_false(task.is_present);
            entry.earliest_start = if is_absent { i64::MIN } else { task.start.min(store) };
        }
        sort_again(entries, |entry| entry.earliest_start);
        jobs.clear();
        jobs.extend(
            entries.iter().filter_map(|at| TaskBounds::new(at.task, &tasks[at.task], store)),
        );

        let end = |entry: &Entry| tasks[entry.task].fixed_end(store);
        let fixed = entries.iter().take_while(|entry| end(entry).is_some()).count();
        let frontier = entries.get(fixed).map_or(i64::MAX, |open| open.earliest_start);
        let mut finishing = 0;
        for place in 0..fixed {
            if end(&entries[place]) <= Some(frontier) {
                entries.swap(finishing, place);
                finishing += 1;
            }
        }
        store.set_counter(self.finished, finished + finishing);
        finished
    }

    /// The tasks that were unfinished when this branch had `finished` finished ones.
    pub fn left_after(&self, finished: usize) -> impl Iterator<Item = usize> {
        self.entries[finished..].iter().map(|entry| entry.task)
    }
}

/// Sorts items that are likely to be nearly in order.
#[inline]
pub(super) fn sort_again<T: Copy>(items: &mut [T], key: impl Fn(&T) -> i64) {
    let mut moves = MOVES_PER_ITEM * items.len();
    for next in 1..items.len() {
        let (item, mut place) = (items[next], next);
        while place > 0 && key(&items[place - 1]) > key(&item) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
        let Some(left) = moves.checked_sub(next - place) else {
            return items.sort_unstable_by_key(key);
        };
        moves = left;
    }
}
