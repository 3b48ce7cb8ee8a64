//! A constant as a fixed set variable.

use std::sync::Arc;

use super::{Counted, SetView, Side};
use crate::engine::{Atom, Domains, Event, IntVar, Notice, Subscriber};
use crate::ranges::{Range, Ranges, complement, contains};

/// Adding anything to either side fails.
#[derive(Clone, Debug)]
pub struct ConstantSet {
    members: Arc<[Range]>,
    non_members: Arc<[Range]>,
    size: IntVar,
}

impl ConstantSet {
    /// `size` is fixed to the number of members.
    pub fn new(members: &[Range], size: IntVar) -> Self {
        let non_members = complement(members.iter().copied()).collect();
        Self { members: members.into(), non_members, size }
    }
}

impl SetView for ConstantSet {
    type Complement = Self;

    fn complement(self) -> Self {
        Self { members: self.non_members, non_members: self.members, size: -self.size }
    }

    fn has(&self, value: i64) -> Atom {
        contains(&self.members, value).into()
    }

    #[inline]
    fn ranges(&self, side: Side, _: &Domains) -> impl Ranges {
        if side.is_complement() { &self.non_members } else { &self.members }.iter().copied()
    }

    fn subscribe(&self, _: Event, _: Notice, _: &mut Subscriber) {}
}

impl Counted for ConstantSet {
    fn size(&self) -> IntVar {
        self.size
    }

    fn universe<'a>(&self, _: &'a Domains) -> &'a [Range] {
        &[]
    }
}
