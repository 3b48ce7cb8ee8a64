//! A first-in first-out queue that takes an item or not without a branch.
//!
//! Whether an event finds a propagator idle is as good as random, so a branch on it would often be
//! mispredicted.

use super::Key;

/// A ring, whose size is a power of two.
#[derive(Debug)]
pub struct Queue<K> {
    ring: Vec<K>,
    /// The items lie from `head` up to `tail`, which do not wrap round.
    head: usize,
    tail: usize,
}

impl<K: Key> Default for Queue<K> {
    fn default() -> Self {
        Self { ring: vec![K::from_index(0)], head: 0, tail: 0 }
    }
}

impl<K: Key> Queue<K> {
    /// Makes room for so many items at a time.
    #[inline]
    pub fn reserve(&mut self, capacity: usize) {
        while self.ring.len() <= capacity {
            // With the ring twice in a row, each item is also at its place in the larger ring.
            self.ring.extend_from_within(..);
        }
    }

    #[inline(always)]
    pub fn push_if(&mut self, is_wanted: bool, item: K) {
        let mask = self.ring.len() - 1;
        debug_assert!(self.tail - self.head <= mask);
        self.ring[self.tail & mask] = item;
        self.tail += usize::from(is_wanted);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<K> {
        if self.head == self.tail {
            // The start of the ring is likely to be in the cache.
            (self.head, self.tail) = (0, 0);
            return None;
        }
        self.head += 1;
        Some(self.ring[(self.head - 1) & (self.ring.len() - 1)])
    }

    pub fn retain(&mut self, is_kept: impl Fn(K) -> bool) {
        for _ in self.head..self.tail {
            self.pop().into_iter().for_each(|item| self.push_if(is_kept(item), item));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::*;
    use crate::engine::Lit;

    #[test]
    fn it_keeps_its_order_while_it_wraps_round_and_grows() {
        let (mut queue, mut expected) = (Queue::default(), VecDeque::new());
        let mut random = fastrand::Rng::with_seed(0);
        for item in (0..3000).map(Lit::from_index) {
            let is_wanted = random.bool();
            queue.reserve(expected.len() + 1);
            queue.push_if(is_wanted, item);
            expected.extend(is_wanted.then_some(item));
            match random.u8(..200) {
                0 => {
                    queue.retain(Lit::is_negated);
                    expected.retain(|item| item.is_negated());
                }
                1..80 => assert_eq!(queue.pop(), expected.pop_front()),
                _ => {}
            }
        }
        assert!(std::iter::from_fn(|| queue.pop()).eq(expected));
    }
}
