//! Booleans as a set. The inverse view needs no type: it is the literals of the atoms `v ∈ s`.

use std::sync::Arc;

use either::Either;

use super::{Complement, SetView, Side};
use crate::engine::{Atom, Domains, Event, Lit, Notice, State, Subscriber};
use crate::ranges::{Ranges, complement, of_sorted};

/// `{base + i | lits[i]}`
#[derive(Clone, Debug)]
pub struct BoolsAsSet {
    pub lits: Arc<[Lit]>,
    pub base: i64,
}

impl BoolsAsSet {
    fn values_where(&self, is_wanted: impl Fn(Lit) -> bool) -> impl Ranges {
        let values = self.lits.iter().zip(self.base..);
        of_sorted(values.filter(move |&(&lit, _)| is_wanted(lit)).map(|(_, value)| value))
    }
}

impl SetView for BoolsAsSet {
    type Complement = Complement<Self>;

    fn complement(self) -> Complement<Self> {
        Complement(self)
    }

    #[inline]
    fn has(&self, value: i64) -> Atom {
        let place = value.checked_sub(self.base).and_then(|place| usize::try_from(place).ok());
        place.and_then(|place| self.lits.get(place)).map_or(Atom::FALSE, |&lit| lit.into())
    }

    #[inline]
    fn ranges(&self, side: Side, domains: &Domains) -> impl Ranges {
        match side {
            Side::Members => Either::Left(self.values_where(|lit| domains.is_true(lit))),
            Side::NonMembers => {
                Either::Right(complement(self.values_where(|lit| !domains.is_false(lit))))
            }
        }
    }

    fn subscribe(&self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        self.lits.iter().for_each(|&lit| subscriber.on_lit(lit, event, notice));
    }
}
