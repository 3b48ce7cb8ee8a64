//! The two modes of activity-based search (Oh, 2015), by the names that CaDiCaL gives them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Restarts by the Luby sequence, and activities that change more slowly. Until there is an incumbent,
    /// it aims for the values of the longest branch (Biere and Fleury, 2020).
    Stable,
    /// Activities that follow the last few conflicts. It restarts by a faster sequence, but only when
    /// nogoods get worse than usual (Audemard and Simon, 2012).
    Focused,
}

impl Mode {
    /// What is left of an activity after a conflict.
    pub fn decay(self) -> f64 {
        match self {
            Self::Stable => 0.95,
            Self::Focused => 0.8,
        }
    }
}
