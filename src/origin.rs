//! Where a constraint, a clause or a propagator comes from.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// The FlatZinc constraint at this position, as it stands or rewritten.
    Source(u32),
    /// The declaration of a variable.
    #[default]
    Declaration,
    /// Presolve derived it from several constraints.
    Presolve,
    /// The search derived it: a nogood, or the definition of a new term of the objective.
    Search,
}

impl Origin {
    /// The origin in 31 bits, for places where space counts.
    pub fn packed(self) -> u32 {
        match self {
            Self::Declaration => 0,
            Self::Presolve => 1,
            Self::Search => 2,
            Self::Source(position) => position + 3,
        }
    }

    pub fn unpacked(bits: u32) -> Self {
        match bits {
            0 => Self::Declaration,
            1 => Self::Presolve,
            2 => Self::Search,
            _ => Self::Source(bits - 3),
        }
    }
}
