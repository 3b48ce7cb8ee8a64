//! Tasks, and the view of a task that scheduling rules are written against.

use crate::engine::{
    Atom, Conflict, Event, Explanation, Learning, Lit, Notice, State, Store, Subscriber,
};
use crate::ranges::Range;
use crate::views::{Either, IntView, Minus, Offset, View};

/// It covers `[start, start + duration)` if it is present. Duration and usage are not negative, and
/// the sums of all tasks' bounds fit 64 bits with room to spare.
#[derive(Clone, Copy)]
pub struct Task<V> {
    pub is_present: Lit,
    pub start: V,
    pub duration: V,
    pub usage: V,
}

impl<V: IntView> Task<V> {
    pub(super) fn subscribe(self, notice: Notice, subscriber: &mut Subscriber) {
        subscriber.on_lit(self.is_present, Event::Min, notice);
        self.start.subscribe(Event::Bounds, notice, subscriber);
        self.duration.subscribe(Event::Min, notice, subscriber);
        self.usage.subscribe(Event::Min, notice, subscriber);
    }

    /// Its end, if its presence, start, duration and usage are fixed. An absent task ends at `i64::MIN`.
    #[inline]
    pub(super) fn fixed_end(&self, state: &impl State) -> Option<i64> {
        if state.is_false(self.is_present) {
            return Some(i64::MIN);
        }
        let end = self.start.fixed(state)? + self.duration.fixed(state)?;
        (state.is_true(self.is_present) && self.usage.fixed(state).is_some()).then_some(end)
    }
}

/// A task at its least duration and usage, with the bounds that it had when it was read. The
/// scheduling propagators call such a snapshot a *job*.
///
/// Each rule is written for one direction of time. A [mirrored](Self::mirror) job, which starts at
/// minus the task's end, gives the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TaskBounds {
    pub task: usize,
    pub earliest_start: i64,
    pub latest_start: i64,
    pub duration: i64,
    pub usage: i64,
    pub is_present: bool,
    is_mirrored: bool,
}

/// The same moments with time turned round. Moment `t` lasts until `t + 1`, and becomes `-t - 1`.
#[inline]
pub(super) fn mirrored(moments: Range) -> Range {
    Range::new(-1 - moments.max, -1 - moments.min)
}

impl TaskBounds {
    /// `None` if the task is absent, or may take no time.
    #[inline]
    pub fn new<V: IntView>(index: usize, task: &Task<V>, state: &impl State) -> Option<Self> {
        let duration = task.duration.min(state);
        (duration > 0 && !state.is_false(task.is_present)).then(|| Self {
            task: index,
            earliest_start: task.start.min(state),
            latest_start: task.start.max(state),
            duration,
            usage: task.usage.min(state),
            is_present: state.is_true(task.is_present),
            is_mirrored: false,
        })
    }

    #[inline]
    pub fn all<V: IntView>(tasks: &[Task<V>], state: &impl State) -> impl Iterator<Item = Self> {
        tasks.iter().enumerate().filter_map(|(index, task)| Self::new(index, task, state))
    }

    pub fn mirror(&mut self) {
        (self.earliest_start, self.latest_start) = (-self.latest_end(), -self.earliest_end());
        self.is_mirrored = !self.is_mirrored;
    }

    /// Translates moments from this job's direction of time to the task's own.
    pub fn unmirrored(&self, moments: Range) -> Range {
        if self.is_mirrored { mirrored(moments) } else { moments }
    }

    #[inline]
    pub fn is_mirrored(&self) -> bool {
        self.is_mirrored
    }

    #[inline]
    pub fn earliest_end(&self) -> i64 {
        self.earliest_start + self.duration
    }

    #[inline]
    pub fn latest_end(&self) -> i64 {
        self.latest_start + self.duration
    }

    /// The moments that it covers wherever it starts. There may be none.
    #[inline]
    pub fn compulsory_part(&self) -> Range {
        Range::new(self.latest_start, self.earliest_end() - 1)
    }

    /// Its compulsory part, if it is present and uses the resource there.
    #[inline]
    pub fn certain_part(&self) -> Option<Range> {
        let part = self.compulsory_part();
        (self.is_present && self.usage > 0 && !part.is_empty()).then_some(part)
    }

    #[inline]
    pub fn start<V: IntView>(&self, tasks: &[Task<V>]) -> impl IntView + use<V> {
        let start = tasks[self.task].start;
        match self.is_mirrored {
            false => Either::Left(start),
            true => Either::Right(Minus(Offset { view: start, offset: self.duration })),
        }
    }

    /// The atoms that give it its duration and usage.
    pub fn size<V: IntView>(&self, tasks: &[Task<V>]) -> [Atom; 2] {
        let task = &tasks[self.task];
        [task.duration.at_least(self.duration), task.usage.at_least(self.usage)]
    }

    /// Explains that it is present at its size, and starts within `starts`.
    pub fn explain<V: IntView>(&self, tasks: &[Task<V>], starts: Range, why: &mut Explanation) {
        let start = self.start(tasks);
        why.push(tasks[self.task].is_present);
        why.extend(self.size(tasks));
        why.extend([start.at_least(starts.min), start.at_most(starts.max)]);
    }

    /// For a conclusion that holds if the job is present, returns the atom to enforce and a further
    /// premise for it, if there is anything to enforce. A job that may be absent is never narrowed: it
    /// is made absent once the conclusion is false.
    #[inline]
    pub fn conditionally<V: IntView>(
        &self,
        tasks: &[Task<V>],
        conclusion: Atom,
        state: &impl State,
    ) -> Option<(Atom, Atom)> {
        let is_present = Atom::from(tasks[self.task].is_present);
        match self.is_present {
            true => (!state.holds(conclusion)).then_some((conclusion, is_present)),
            false => state.holds(!conclusion).then_some((!is_present, !conclusion)),
        }
    }

    /// Enforces a conclusion [conditionally](Self::conditionally). The job's size is added to `reason`.
    #[inline]
    pub fn conclude<L: Learning, V: IntView>(
        &self,
        tasks: &[Task<V>],
        store: &mut Store<L>,
        conclusion: Atom,
        reason: impl FnOnce(&mut Explanation),
    ) -> Result<(), Conflict> {
        let Some((atom, premise)) = self.conditionally(tasks, conclusion, store) else {
            return Ok(());
        };
        let reason = store.share(|why| {
            reason(why);
            why.extend(self.size(tasks));
            why.push(premise);
        });
        store.enforce(atom, reason)
    }
}
