//! Sixty-four consecutive values as the bits of a word.

use super::range::Range;

/// A bit for each of the 64 values from `from` on, set if it is in one of the ascending `ranges`.
pub fn window(ranges: impl Iterator<Item = Range>, from: i64) -> u64 {
    let last = from.saturating_add(63);
    let within = ranges.skip_while(|range| range.max < from).take_while(|range| range.min <= last);
    let bits = |range: Range| {
        (u64::MAX << (range.min.max(from) - from))
            & (u64::MAX >> (63 - (range.max.min(last) - from)))
    };
    within.map(bits).fold(0, |word, bits| word | bits)
}

/// The values whose bits are set, in ascending order.
#[inline]
pub fn members(mut word: u64, from: i64) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(from + i64::from(bit))
    })
}
