//! What each measure of violation provides.

use fastrand::Rng;

/// Arguments are below 2⁴⁴ in magnitude, so sums and differences of a few do not overflow.
pub trait Measure {
    /// Forgets all that it has kept, and starts from these arguments.
    fn reset(&mut self, _arguments: &[i64]) {}

    /// Takes note that one argument has changed from `old`.
    fn change(&mut self, _arguments: &[i64], _slot: usize, _old: i64) {}

    /// It is 0 exactly if the constraint holds.
    fn violation(&mut self, arguments: &[i64]) -> u64;

    /// Whether the last argument is a function of the others.
    fn is_function(&self) -> bool {
        false
    }

    /// That function's value, where it has one.
    fn result(&mut self, _arguments: &[i64]) -> Option<i64> {
        None
    }

    /// A change that is likely to lessen the violation. For a function it changes an operand, and the
    /// last argument may be a desired result in place of the current one.
    fn repair(&mut self, _arguments: &[i64], _random: &mut Rng) -> Option<Wish> {
        None
    }

    /// About how many steps it takes to follow one change, given the number of arguments.
    fn cost(&self, _arity: usize) -> usize {
        1
    }
}

/// An argument that should change.
#[derive(Clone, Copy, Debug)]
pub struct Wish {
    pub slot: usize,
    /// Nothing if any other value may do.
    pub value: Option<i64>,
}

impl Wish {
    pub fn to(slot: usize, value: i64) -> Self {
        Self { slot, value: Some(value) }
    }

    pub fn any(slot: usize) -> Self {
        Self { slot, value: None }
    }
}

/// Where `index` points in an array of this length whose first index is `base`.
pub fn place(index: i64, base: i64, length: usize) -> Option<usize> {
    usize::try_from(index.checked_sub(base)?).ok().filter(|&place| place < length)
}

/// All places below `length`, from a random one on and round again.
pub fn rotated(length: usize, random: &mut Rng) -> impl Iterator<Item = usize> + use<> {
    let start = random.usize(..length.max(1));
    (start..length).chain(0..start)
}

/// The distance between a function's value and its last argument, or 1 where it is undefined.
pub fn distance(result: Option<i64>, arguments: &[i64]) -> u64 {
    result.zip(arguments.last()).map_or(1, |(result, &claimed)| result.abs_diff(claimed))
}
