//! Why loading ends early.

use crate::engine::{Conflict, Halt};
use crate::origin::Origin;

#[derive(Debug)]
pub enum Abort {
    Halt(Halt),
    /// A constraint has numbers that its propagators cannot take.
    Unsupported {
        origin: Origin,
        cause: &'static str,
    },
}

impl From<Conflict> for Abort {
    fn from(_: Conflict) -> Self {
        Self::Halt(Halt::Conflict)
    }
}

impl From<Halt> for Abort {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}
