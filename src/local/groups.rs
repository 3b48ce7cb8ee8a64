//! Permutations, tours and choices: constraints that a change of one variable tends to violate. Such
//! a change is extended to a move that keeps the constraint satisfied.

use fastrand::Rng;
use hashbrown::HashSet;

use super::measures::place;
use super::node::Values;
use crate::problem::{Affine, Constraint, Domain, Global, Indexed, Kind, Literal, Var};
use crate::ranges::Range;
use crate::table::Table;

/// Or-opt moves a path of up to this many nodes.
const LONGEST_PATH: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub var: Var,
    pub value: i64,
}

pub enum Group {
    /// With `may_skip`, a node that is its own successor is not on it.
    Tour {
        successors: Indexed<Affine>,
        may_skip: bool,
    },
    Inverse {
        forward: Indexed<Affine>,
        backward: Indexed<Affine>,
    },
    /// The items differ.
    Permutation(Vec<Affine>),
    /// One item is 1 and the others are 0. If it is optional, all may be 0.
    Choice {
        items: Vec<Affine>,
        is_optional: bool,
    },
}

/// A move while it is put together.
pub struct Draft<'a> {
    pub values: &'a Values,
    pub domains: &'a Table<Var, Domain>,
    pub changes: &'a mut Vec<Change>,
    pub random: &'a mut Rng,
}

impl Group {
    pub fn of(constraint: &Constraint) -> Option<Self> {
        let choice = |literals: &[Literal], is_optional| Self::Choice {
            items: literals.iter().copied().map(Affine::from).collect(),
            is_optional,
        };
        Some(match (&constraint.kind, constraint.global()) {
            _ if !constraint.is_unconditional() => return None,
            (Kind::ExactlyOne(literals), _) => choice(literals, false),
            (Kind::AtMostOne(literals), _) => choice(literals, true),
            (
                _,
                Some(global @ (Global::Circuit { successors } | Global::Subcircuit { successors })),
            ) => {
                let may_skip = matches!(global, Global::Subcircuit { .. });
                Self::Tour { successors: successors.clone(), may_skip }
            }
            (_, Some(Global::Inverse { forward, backward })) => {
                Self::Inverse { forward: forward.clone(), backward: backward.clone() }
            }
            (_, Some(Global::AllDifferent { items, exempt })) if exempt.is_empty() => {
                Self::Permutation(items.clone())
            }
            _ => return None,
        })
    }

    /// Of groups that share a variable, only the one with the lowest rank is used.
    pub fn rank(&self) -> u8 {
        match self {
            Self::Tour { .. } => 0,
            Self::Inverse { .. } => 1,
            Self::Permutation(_) => 2,
            Self::Choice { is_optional, .. } => 3 + u8::from(*is_optional),
        }
    }

    /// False for a permutation with many more values than items. Its items seldom collide, and are
    /// better moved alone.
    pub fn is_tight(&self, domains: &Table<Var, Domain>) -> bool {
        let Self::Permutation(items) = self else { return true };
        items.iter().all(|item| domains[item.var].size() <= 2 * items.len() as u64)
    }

    pub fn items(&self) -> impl Iterator<Item = Affine> + Clone {
        let (first, second): (&[Affine], &[Affine]) = match self {
            Self::Tour { successors, .. } => (&successors.items, &[]),
            Self::Inverse { forward, backward } => (&forward.items, &backward.items),
            Self::Permutation(items) | Self::Choice { items, .. } => (items, &[]),
        };
        first.iter().chain(second).copied()
    }

    /// Gives the variable at `slot` this value, and changes others so that the group stays satisfied.
    /// It fails if some variable lacks the value that it would need.
    pub fn complete(&self, slot: usize, value: i64, draft: &mut Draft) -> Option<()> {
        let value = self.items().nth(slot)?.at(value);
        match self {
            Self::Tour { successors, may_skip } => {
                let target = place(value, successors.base, successors.items.len())?;
                draft.reroute(successors, slot, target, *may_skip)
            }
            Self::Inverse { forward, backward } => match slot.checked_sub(forward.items.len()) {
                None => draft.rematch(forward, backward, slot, value),
                Some(slot) => draft.rematch(backward, forward, slot, value),
            },
            Self::Permutation(items) => draft.permute(items, slot, value),
            Self::Choice { items, is_optional } => {
                if value == 1 {
                    if let Some(holder) = draft.holder(items, 1) {
                        draft.set(items[holder], 0)?;
                    }
                } else if !is_optional {
                    let other = (slot + draft.random.choice(1..items.len())?) % items.len();
                    draft.set(items[other], 1)?;
                }
                draft.set(items[slot], value)
            }
        }
    }

    /// Chooses first values greedily. They may leave the constraint slightly violated.
    pub fn start(&self, draft: &mut Draft) {
        match self {
            Self::Tour { successors, .. } => {
                let (items, base) = (&successors.items, successors.base);
                let (mut taken, mut node) = (HashSet::from([base]), 0);
                while let Some(&item) = items.get(node) {
                    let next = draft.unused(item, &taken).unwrap_or(base);
                    draft.set(item, next);
                    let is_new = taken.insert(next);
                    node = place(next, base, items.len()).filter(|_| is_new).unwrap_or(items.len());
                }
                for (&item, node) in successors.entries().filter(|(_, node)| !taken.contains(node))
                {
                    draft.set(item, node);
                }
            }
            Self::Inverse { forward, backward } => {
                for (slot, value) in draft.distribute(&forward.items) {
                    let index = forward.base.saturating_add(slot as i64);
                    if let Some(&image) = backward.get(value) {
                        draft.set(image, index);
                    }
                }
            }
            Self::Permutation(items) => _ = draft.distribute(items),
            Self::Choice { items, is_optional } => {
                let chosen = draft.random.choice(0..items.len()).filter(|_| !is_optional);
                for (slot, &item) in items.iter().enumerate() {
                    draft.set(item, (Some(slot) == chosen).into());
                }
            }
        }
    }
}

impl Draft<'_> {
    fn value(&self, view: Affine) -> i64 {
        view.at(self.values[view.var])
    }

    fn set(&mut self, view: Affine, value: i64) -> Option<()> {
        let value = view.preimage(value).filter(|&value| self.domains[view.var].contains(value))?;
        self.changes.push(Change { var: view.var, value });
        Some(())
    }

    fn holder(&self, items: &[Affine], value: i64) -> Option<usize> {
        items.iter().position(|&item| self.value(item) == value)
    }

    /// A value of the view that is not taken: the first such from a random one on.
    fn unused(&mut self, view: Affine, taken: &HashSet<i64>) -> Option<i64> {
        let domain = &self.domains[view.var];
        let Range { min, max } = domain.hull();
        let start = self.random.i64(min..=max.min(min + 2 * taken.len() as i64));
        let from = |start| {
            std::iter::successors(domain.first_from(start), |&value| domain.first_from(value + 1))
        };
        let values = from(start).chain(from(min).take_while(|&value| value < start));
        values.map(|value| view.at(value)).find(|value| !taken.contains(value))
    }

    /// Gives the items different values, those with the fewest first. Returns the slots and values.
    fn distribute(&mut self, items: &[Affine]) -> Vec<(usize, i64)> {
        let (mut slots, mut taken) = (Vec::from_iter(0..items.len()), HashSet::new());
        slots.sort_by_key(|&slot| self.domains[items[slot].var].size());
        let mut given = Vec::new();
        for slot in slots {
            if let Some(value) = self.unused(items[slot], &taken) {
                self.set(items[slot], value);
                taken.insert(value);
                given.push((slot, value));
            }
        }
        given
    }

    /// Gives an item a value. If another item has it, the move is chosen at random: a swap, a shift
    /// of the values between the two, or a shift or reversal of the items between the two. A model
    /// may read a permutation as ranks or as a sequence, so both kinds of shift are needed.
    fn permute(&mut self, items: &[Affine], slot: usize, value: i64) -> Option<()> {
        let Some(holder) = self.holder(items, value) else { return self.set(items[slot], value) };
        let old = self.value(items[slot]);
        let mut stretch = Vec::new();
        match self.random.u8(..8) {
            0 | 1 => {
                let values = old.min(value)..=old.max(value);
                stretch.extend(items.iter().filter(|&&item| values.contains(&self.value(item))));
                stretch.sort_unstable_by_key(|&item| self.value(item).abs_diff(value));
                stretch.rotate_right(1);
                return self.pass_on(&stretch, |place| (place + 1) % stretch.len());
            }
            2..=4 => stretch.extend(&items[slot.min(holder)..=slot.max(holder)]),
            _ => stretch.extend([items[slot.min(holder)], items[slot.max(holder)]]),
        }
        let last = stretch.len() - 1;
        match self.random.u8(..3) {
            0 => self.pass_on(&stretch, |place| last - place),
            _ if slot < holder => self.pass_on(&stretch, |place| (place + last) % (last + 1)),
            _ => self.pass_on(&stretch, |place| (place + 1) % (last + 1)),
        }
    }

    /// Each item takes the value of the one at another place.
    fn pass_on(&mut self, items: &[Affine], source: impl Fn(usize) -> usize) -> Option<()> {
        (0..items.len())
            .try_for_each(|place| self.set(items[place], self.value(items[source(place)])))
    }

    /// Exchanges the partners of two items.
    fn rematch(
        &mut self,
        own: &Indexed<Affine>,
        other: &Indexed<Affine>,
        slot: usize,
        partner: i64,
    ) -> Option<()> {
        let (index, old_partner) = (own.base + slot as i64, self.value(own.items[slot]));
        let rival = self.value(*other.get(partner)?);
        for (index, partner) in [(index, partner), (rival, old_partner)] {
            self.set(*own.get(index)?, partner)?;
            self.set(*other.get(partner)?, index)?;
        }
        Some(())
    }

    /// Makes `target` the successor of `node`: by moving a short path there (Or, 1976), by reversing
    /// the path between them (Croes, 1958), or by taking a node in or leaving it out.
    fn reroute(
        &mut self,
        tour: &Indexed<Affine>,
        node: usize,
        target: usize,
        may_skip: bool,
    ) -> Option<()> {
        let (items, values) = (&tour.items, self.values);
        let next = |node: usize| (items[node].at(values[items[node].var]) - tour.base) as usize;
        let previous = |node: usize| (0..items.len()).find(|&before| next(before) == node);
        let mut arcs = vec![(node, target)];
        if target == node {
            arcs.push((previous(node).filter(|_| may_skip)?, next(node)));
        } else if next(target) == target {
            // Two nodes that are left out would form a second cycle, unless there is none yet.
            if next(node) == node && (0..items.len()).any(|other| next(other) != other) {
                return None;
            }
            arcs.push((target, next(node)));
        } else if next(node) == node {
            arcs.push((previous(target)?, node));
        } else if self.random.u8(..3) == 0 {
            arcs.push((next(node), next(target)));
            let mut from = next(node);
            while from != target {
                arcs.push((next(from), from));
                from = next(from);
            }
        } else {
            let path = std::iter::successors(Some(target), |&last| Some(next(last)));
            let last = path
                .take_while(|&last| last != node)
                .take(self.random.usize(1..=LONGEST_PATH))
                .last()?;
            arcs.extend([(previous(target)?, next(last)), (last, next(node))]);
        }
        arcs.into_iter().try_for_each(|(from, to)| self.set(items[from], tour.base + to as i64))
    }
}
