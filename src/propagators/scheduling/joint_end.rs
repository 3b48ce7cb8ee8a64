//! What follows several tasks of a machine comes after the earliest time at which they can all have
//! ended (Laborie, 2003). It only adds strength to the machine and to the precedences.
//!
//! Mirrored tasks and precedences give the latest time for what precedes several.

use super::agenda::sort_again;
use crate::engine::{
    Conflict, Cost, Event, Explanation, Learning, Lit, Notice, Propagator, State, Status, Store,
    Subscriber,
};
use crate::views::IntView;

/// A task at its least duration, which is positive.
pub struct Predecessor<V> {
    pub is_present: Lit,
    pub start: V,
    pub duration: i64,
    pub links: Vec<Link>,
}

/// `end + gap ≤ follower`, where the follower is named by its place.
#[derive(Clone, Copy)]
pub struct Link {
    pub gap: i64,
    pub follower: usize,
}

/// All sums of the bounds, durations and gaps fit 64 bits.
pub struct JointEnd<V> {
    tasks: Box<[Predecessor<V>]>,
    followers: Box<[V]>,
    /// The places of the tasks, in order of earliest start.
    order: Box<[usize]>,
    /// For each follower, the window of its latest predecessors, and the window that gives it the
    /// greatest lower bound.
    current: Box<[Window]>,
    best: Box<[Window]>,
}

/// A stretch of the order whose predecessors of one follower keep the machine busy.
#[derive(Clone, Copy)]
struct Window {
    first: usize,
    last: usize,
    start: i64,
    end: i64,
    least_gap: i64,
}

impl Window {
    const NONE: Self = Self { first: 0, last: 0, start: 0, end: i64::MIN, least_gap: 0 };

    fn reach(self) -> i64 {
        self.end + self.least_gap
    }
}

impl<V: IntView> JointEnd<V> {
    pub fn new(tasks: Box<[Predecessor<V>]>, followers: Box<[V]>) -> Self {
        let windows: Box<[Window]> = vec![Window::NONE; followers.len()].into();
        let order = (0..tasks.len()).collect();
        Self { tasks, followers, order, current: windows.clone(), best: windows }
    }

    fn find_windows(&mut self, state: &impl State) {
        sort_again(&mut self.order, |&task| self.tasks[task].start.min(state));
        self.current.fill(Window::NONE);
        self.best.fill(Window::NONE);
        for (rank, task) in self.order.iter().map(|&task| &self.tasks[task]).enumerate() {
            if !state.is_true(task.is_present) {
                continue;
            }
            let start = task.start.min(state);
            for link in &task.links {
                let window = &mut self.current[link.follower];
                if window.end <= start {
                    let end = start + task.duration;
                    *window = Window { first: rank, last: rank, start, end, least_gap: link.gap };
                } else if window.last != rank {
                    (window.last, window.end) = (rank, window.end + task.duration);
                    window.least_gap = window.least_gap.min(link.gap);
                    if window.reach() > self.best[link.follower].reach() {
                        self.best[link.follower] = *window;
                    }
                }
            }
        }
    }

    fn explain_window(&self, follower: usize, window: Window, why: &mut Explanation) {
        let past = why.past;
        for task in self.order[window.first..=window.last].iter().map(|&task| &self.tasks[task]) {
            let precedes = |link: &Link| link.follower == follower && link.gap >= window.least_gap;
            if past.is_true(task.is_present) && task.links.iter().any(precedes) {
                why.extend([task.is_present.into(), task.start.at_least(window.start)]);
            }
        }
    }
}

impl<V: IntView> Propagator for JointEnd<V> {
    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for task in &self.tasks {
            task.start.subscribe(Event::Min, Notice::Wake, subscriber);
            subscriber.on_control(task.is_present);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        self.find_windows(store);
        for (place, (follower, &window)) in self.followers.iter().zip(&self.best).enumerate() {
            if window.reach() > follower.min(store) {
                let reason = store.share(|why| self.explain_window(place, window, why));
                follower.set_min(store, window.reach(), reason)?;
            }
        }
        Ok(Status::Active)
    }
}
