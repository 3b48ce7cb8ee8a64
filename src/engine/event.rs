//! Changes to domains, and what they do to the propagators that subscribe to them.

/// A change to a view's domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Min,
    Max,
    Bounds,
    Fixed,
    Domain,
}

impl Event {
    /// The same event as seen through a minus or a complement view.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Min => Self::Max,
            Self::Max => Self::Min,
            symmetric => symmetric,
        }
    }
}

/// What an event does to a subscriber.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    Wake,
    /// Wakes it, and hands it this index through [`Store::next_report`](super::Store::next_report). So does its first run.
    Report(u32),
    /// Takes this much from its budget for each unit that the bound moves: see [`Status::Asleep`](super::Status::Asleep).
    Spend(u32),
    /// Like `Spend`, but the budget stays exact when it is overspent: see [`Store::budget`](super::Store::budget).
    Tally(u32),
}
