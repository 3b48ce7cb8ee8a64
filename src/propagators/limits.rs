//! Limits that the propagators share with the code that posts them.

/// The largest domain whose values a propagator visits one at a time.
pub const SMALL_DOMAIN: u64 = 4096;

/// Learning takes a literal for each value of each set's universe. This many fill about a gigabyte.
pub const MOST_LEARNED_VALUES: u64 = 1 << 22;
