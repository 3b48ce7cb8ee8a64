//! Who is woken by which change, and who runs next.

use super::lists::Lists;
use super::queue::Queue;
use super::status::{Cost, Status};
use super::{IntId, IntVar, Lit, Notice, SetVar, State, Table};
use crate::table::key;

key! {
    /// A propagator, in order of posting.
    pub struct PropagatorId
}

#[derive(Clone, Copy, Debug)]
pub struct Subscription {
    pub propagator: PropagatorId,
    pub notice: Notice,
    /// While this is false, the event is of no interest to the propagator.
    pub guard: Lit,
}

/// Flags that say what a propagator is doing. One without any is idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct RunState(u8);

impl RunState {
    const IDLE: Self = Self(0);
    /// It has been woken since its last run began. If this is its only flag, it is in its queue.
    const WOKEN: Self = Self(1);
    const RUNNING: Self = Self(2);
    const SUBSUMED: Self = Self(4);

    #[inline(always)]
    fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    #[inline(always)]
    fn woken_if(self, wakes: bool) -> Self {
        Self(self.0 | (Self::WOKEN.0 * u8::from(wakes)))
    }
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// What [`Notice::Spend`] may use up before the propagator is woken.
    budget: i64,
    state: RunState,
    cost: Cost,
    /// What a run adds to the work.
    weight: u32,
    /// Whether a write may change more than it says, which voids what it claims after one.
    is_distrusted: bool,
}

/// The subscribers of each event.
#[derive(Debug, Default)]
pub struct Subscribers {
    pub lower: Lists<IntVar, Subscription>,
    pub fixed: Lists<IntId, Subscription>,
    pub hole: Lists<IntId, Subscription>,
    pub lit: Lists<Lit, Subscription>,
    pub members: Lists<SetVar, Subscription>,
}

impl Subscribers {
    pub fn flush(&mut self) {
        self.lower.flush();
        self.fixed.flush();
        self.hole.flush();
        self.lit.flush();
        self.members.flush();
    }
}

/// The state of every propagator, and a first-in first-out queue for each cost.
#[derive(Debug, Default)]
pub struct Schedule {
    slots: Table<PropagatorId, Slot>,
    reports: Table<PropagatorId, Vec<u32>>,
    queues: [Queue<PropagatorId>; Cost::COUNT],
    running: Option<PropagatorId>,
    /// Budgets to restore on backtracking, which also revives a subsumed propagator.
    log: Vec<(PropagatorId, i64)>,
}

impl Schedule {
    /// Adds a propagator that is due to run.
    pub fn add(&mut self, cost: Cost) -> PropagatorId {
        let id = self.add_slot(cost, RunState::WOKEN);
        self.queues[cost as usize].reserve(self.slots.len());
        self.queues[cost as usize].push_if(true, id);
        id
    }

    /// Adds a propagator that runs now, outside the queues.
    pub fn add_running(&mut self, cost: Cost) -> PropagatorId {
        let id = self.add_slot(cost, RunState::RUNNING);
        *self.running.insert(id)
    }

    fn add_slot(&mut self, cost: Cost, state: RunState) -> PropagatorId {
        self.reports.push(Vec::new());
        self.slots.push(Slot { budget: 0, state, cost, weight: 1, is_distrusted: false })
    }

    pub fn dismiss_running(&mut self) {
        self.running = None;
    }

    /// Drops the last propagator, which nothing refers to.
    pub fn pop(&mut self) {
        self.slots.pop();
        self.reports.pop();
    }

    pub fn set_scope_size(&mut self, id: PropagatorId, size: usize) {
        let slot = &mut self.slots[id];
        slot.weight = slot.cost.work(size);
    }

    #[inline(always)]
    pub fn weight(&self, id: PropagatorId) -> u64 {
        self.slots[id].weight.into()
    }

    pub fn distrust(&mut self, id: PropagatorId) {
        self.slots[id].is_distrusted = true;
    }

    pub fn retire(&mut self, id: PropagatorId) {
        let slot = &mut self.slots[id];
        self.queues[slot.cost as usize].retain(|queued| queued != id);
        slot.state = RunState::SUBSUMED;
    }

    /// Tells `subscribers` that a bound has moved by `distance`, or of another event.
    #[inline(always)]
    pub fn notify(&mut self, subscribers: &[Subscription], distance: u64, state: &impl State) {
        for &Subscription { propagator, notice, guard } in subscribers {
            if state.is_false(guard) {
                continue;
            }
            let slot = &mut self.slots[propagator];
            let mut wakes = true;
            match notice {
                Notice::Wake => {}
                _ if slot.state.has(RunState::SUBSUMED) => continue,
                Notice::Report(index) => self.reports[propagator].push(index),
                Notice::Spend(weight) => {
                    let spent = distance.saturating_mul(weight.into());
                    if (slot.state == RunState::IDLE) & (spent <= slot.budget as u64) {
                        self.log.push((propagator, slot.budget));
                        slot.budget -= spent as i64;
                        continue;
                    }
                }
                Notice::Tally(weight) => {
                    self.log.push((propagator, slot.budget));
                    slot.budget -= distance.cast_signed() * i64::from(weight);
                    wakes = (slot.budget < 0) | (slot.state != RunState::IDLE);
                }
            }
            let is_idle = slot.state == RunState::IDLE;
            slot.state = slot.state.woken_if(wakes);
            self.queues[slot.cost as usize].push_if(wakes & is_idle, propagator);
        }
    }

    /// Takes the cheapest waiting propagator out of its queue.
    #[inline(always)]
    pub fn start_next(&mut self) -> Option<PropagatorId> {
        let id = self.queues.iter_mut().find_map(Queue::pop)?;
        self.slots[id].state = RunState::RUNNING;
        self.running = Some(id);
        Some(id)
    }

    #[inline(always)]
    pub fn running(&self) -> PropagatorId {
        debug_assert!(self.running.is_some(), "no propagator is running");
        self.running.unwrap_or(PropagatorId(0))
    }

    pub fn running_if_any(&self) -> Option<PropagatorId> {
        self.running
    }

    #[inline(always)]
    pub fn budget(&self) -> i64 {
        self.slots[self.running()].budget
    }

    #[inline(always)]
    pub fn next_report(&mut self) -> Option<usize> {
        let running = self.running();
        self.reports[running].pop().map(|index| index as usize)
    }

    #[inline(always)]
    pub fn finish(&mut self, id: PropagatorId, status: Status) {
        self.running = None;
        let slot = &mut self.slots[id];
        let mut is_woken = slot.state.has(RunState::WOKEN);
        match status {
            Status::Subsumed if !slot.is_distrusted || !is_woken => {
                self.log.push((id, slot.budget));
                slot.state = RunState::SUBSUMED;
                return;
            }
            Status::Fixpoint => is_woken &= slot.is_distrusted,
            Status::Asleep { budget } if budget != slot.budget => {
                self.log.push((id, std::mem::replace(&mut slot.budget, budget)));
            }
            _ => {}
        }
        slot.state = RunState::IDLE.woken_if(is_woken);
        self.queues[slot.cost as usize].push_if(is_woken, id);
    }

    /// Lets a propagator run out of turn.
    #[cfg(test)]
    pub fn pose_as(&mut self, id: Option<PropagatorId>) {
        self.running = id;
    }

    pub fn mark(&self) -> u32 {
        self.log.len() as u32
    }

    /// Drops the log, which is of no use at the root.
    pub fn forget(&mut self) {
        self.log.clear();
    }

    /// Returns to a moment at which no propagator had anything to do.
    pub fn undo_to(&mut self, mark: u32) {
        let Self { slots, reports, queues, running, log } = self;
        let mut dismiss = |id: PropagatorId| {
            slots[id].state = RunState::IDLE;
            reports[id].clear();
        };
        running.take().into_iter().for_each(&mut dismiss);
        for queue in queues {
            while let Some(id) = queue.pop() {
                dismiss(id);
            }
        }
        for (id, budget) in log.drain(mark as usize..).rev() {
            slots[id].budget = budget;
            slots[id].state = RunState::IDLE;
        }
    }
}
