//! What a nogood is worth, apart from its activity. Nogoods fall into three tiers by their glue
//! (Oh, 2015). A use protects one of the upper two from deletion for a while.

/// The number of levels among a nogood's literals (Audemard and Simon, 2009).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Glue(pub u16);

impl Glue {
    /// Marks a clause that is never deleted.
    pub const PERMANENT: Self = Self(0);
    /// The greatest glue in the core tier, and in the middle one.
    pub const CORE: Self = Self(2);
    pub const MIDDLE: Self = Self(6);

    pub fn of(levels: u32) -> Self {
        Self(levels.try_into().unwrap_or(u16::MAX))
    }
}

/// For how many reductions a use protects a nogood of the core tier, and one of the middle tier.
const CORE_LEASE: u8 = 100;
const MIDDLE_LEASE: u8 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Rating {
    pub glue: Glue,
    /// The number of reductions that it survives however low its activity is.
    lease: u8,
    is_vivified: bool,
}

impl Rating {
    /// That of a nogood which another has replaced.
    pub const WORTHLESS: Self = Self { glue: Glue(u16::MAX), lease: 0, is_vivified: true };

    pub fn new(glue: Glue) -> Self {
        Self { glue, lease: 0, is_vivified: false }.used_with(glue)
    }

    /// The rating after a use in which it had this glue. It can rise to another tier, but not sink.
    pub fn used_with(self, glue: Glue) -> Self {
        let glue = glue.min(self.glue);
        let lease = match glue {
            _ if glue <= Glue::CORE => CORE_LEASE,
            _ if glue <= Glue::MIDDLE => MIDDLE_LEASE,
            _ => 0,
        };
        Self { glue, lease, ..self }
    }

    /// The rating after a reduction.
    pub fn aged(self) -> Self {
        match self.glue {
            Glue::PERMANENT => self,
            _ => Self { lease: self.lease.saturating_sub(1), ..self },
        }
    }

    pub fn vivified(self) -> Self {
        Self { is_vivified: true, ..self }
    }

    pub fn is_deletable(self) -> bool {
        self.lease == 0
    }

    pub fn is_worth_vivifying(self) -> bool {
        !self.is_vivified && self.glue != Glue::PERMANENT && self.glue <= Glue::MIDDLE
    }

    pub fn packed(self) -> u32 {
        u32::from(self.glue.0) | u32::from(self.lease) << 16 | u32::from(self.is_vivified) << 24
    }

    pub fn unpacked(word: u32) -> Self {
        Self { glue: Glue(word as u16), lease: (word >> 16) as u8, is_vivified: word >> 24 != 0 }
    }
}
