//! Work stealing between ranks. A rank with an idle worker asks its neighbours for a part.
//!
//! A subtree that is idle can only be woken by a part from its parent. So the search space is
//! exhausted once the root is idle, and each child has been idle after the last part that it was sent
//! (Dijkstra and Scholten, 1980).

use super::letter::Item;
use super::neighbour::Neighbour;
use crate::run::shared::Parts;

/// Tells whether the rank's whole subtree is idle.
pub fn trade(parts: &Parts, parent: &mut Option<Neighbour>, children: &mut [Neighbour]) -> bool {
    let mut wanted = 0;
    for neighbour in parent.iter_mut().chain(&mut *children).filter(|at| at.is_present) {
        if neighbour.wants_part
            && let Some(part) = parts.give_away()
        {
            neighbour.outbox.push(Item::Part(part));
            (neighbour.wants_part, neighbour.parts_sent) = (false, neighbour.parts_sent + 1);
        }
        wanted += usize::from(neighbour.wants_part);
        if parts.is_hungry() && !neighbour.is_asked {
            neighbour.is_asked = true;
            neighbour.outbox.push(Item::WantsPart);
        }
    }
    parts.set_outside_demand(wanted);
    let is_idle = parts.is_idle() && children.iter().all(|at| at.idle_after == Some(at.parts_sent));
    if let Some(parent) = parent
        && is_idle
        && parent.idle_after != Some(parent.parts_received)
    {
        parent.idle_after = Some(parent.parts_received);
        parent.outbox.push(Item::Idle { parts: parent.parts_received });
    }
    is_idle
}
