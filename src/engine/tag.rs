//! How a propagator remembers an inference until it is asked to explain it.

/// One of the ways in which a propagator infers, as numbered by that propagator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule(pub u8);

impl Rule {
    #[inline]
    pub fn at(self, index: usize) -> Tag {
        Tag { rule: self, index: index as u32 }
    }
}

/// All that is kept of an inference until its propagator is asked to explain it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Tag {
    pub rule: Rule,
    index: u32,
}

impl Tag {
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}
