//! What the loader gathers from many constraints, to post it as a whole.

use crate::engine::{IntVar, Lit, PropagatorId};
use crate::propagators::{Precedence, Task};
use crate::views::Offset;

#[derive(Default)]
pub struct Gathered {
    pub precedences: Vec<Precedence>,
    /// The graph of the precedences, and how many there were when it was posted.
    pub posted: Option<(PropagatorId, usize)>,
    /// The literals of each parity constraint, of which an odd number are true.
    pub parities: Vec<Box<[Lit]>>,
    /// The tasks of each machine whose times add up to less than [`MODEST`](super::loader::MODEST).
    pub machines: Vec<Box<[Task<Offset<IntVar>>]>>,
}
