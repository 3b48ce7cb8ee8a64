//! The scale view. It is only hull-injective, so bounds reasoning through it is bounds(R).

use super::form::AffineForm;
use super::{IntView, Number, View};
use crate::engine::{Atom, Domains, Event, Notice, State, Subscriber};
use crate::ranges::{self, Reversible};

/// `factor · x`, for a positive factor. A negative one goes into the sign of `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scale<V: View> {
    pub view: V,
    pub factor: V::Value,
}

impl<V: View> View for Scale<V> {
    type Value = V::Value;

    #[inline]
    fn min(self, state: &impl State) -> V::Value {
        self.factor * self.view.min(state)
    }

    #[inline]
    fn max(self, state: &impl State) -> V::Value {
        self.factor * self.view.max(state)
    }

    #[inline]
    fn at_least(self, bound: V::Value) -> Atom {
        self.view.at_least(-bound.negated().floor_division(self.factor))
    }

    #[inline]
    fn at_most(self, bound: V::Value) -> Atom {
        self.view.at_most(bound.floor_division(self.factor))
    }

    #[inline]
    fn equal_to(self, value: V::Value) -> Atom {
        let quotient = value.floor_division(self.factor);
        if value.is_product(quotient, self.factor) {
            self.view.equal_to(quotient)
        } else {
            Atom::FALSE
        }
    }

    #[inline]
    fn min_needed(self, needed: Atom) -> V::Value {
        self.factor * (self.view.min_needed(needed) - Number::ONE) + Number::ONE
    }

    #[inline]
    fn max_needed(self, needed: Atom) -> V::Value {
        self.factor * (self.view.max_needed(needed) + Number::ONE) - Number::ONE
    }

    fn subscribe(self, event: Event, notice: Notice, subscriber: &mut Subscriber) {
        let notice = match notice {
            Notice::Spend(weight) => {
                u32::try_from(self.factor.saturated().saturating_mul(weight.into()))
                    .map_or(Notice::Wake, Notice::Spend)
            }
            Notice::Tally(weight) => Notice::Tally(weight * self.factor.saturated() as u32),
            other => other,
        };
        self.view.subscribe(event, notice, subscriber);
    }

    fn form(self) -> Option<AffineForm> {
        let factor = self.factor.into();
        self.view.form().map(|form| AffineForm {
            scale: form.scale * factor,
            offset: form.offset * factor,
            ..form
        })
    }
}

impl<V: IntView> IntView for Scale<V> {
    #[inline]
    fn size(self, domains: &Domains) -> u64 {
        self.view.size(domains)
    }

    #[inline]
    fn ranges(self, domains: &Domains) -> impl Reversible {
        ranges::scale(self.view.ranges(domains), self.factor)
    }
}
