//! The two modes of activity-based search (Oh, 2015), by the names that CaDiCaL gives them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Restarts by the Luby sequence, and activities that change slowly. Until there is an incumbent,
    /// it aims for the values of the longest branch (Biere and Fleury, 2020).
    Stable,
    /// Restarts by a faster one, but only when nogoods get worse than usual (Audemard and Simon, 2012).
    Focused,
}

impl Mode {
    /// What is left of an activity after a conflict.
    pub fn decay(self) -> f64 {
        match self {
            Self::Stable => 0.99,
            Self::Focused => 0.98,
        }
    }
}
