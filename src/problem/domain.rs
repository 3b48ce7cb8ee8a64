//! Sets of integers as lists of ranges.

use smallvec::{SmallVec, smallvec};

use crate::ranges::{self, Range};

/// Presolve computes only with numbers of a magnitude below this.
pub const HUGE: i64 = 1 << 60;

/// A finite set has at most this many members, so that sums of a few cardinalities fit `i64`.
const MOST_MEMBERS: u64 = 1 << 60;
/// The greatest magnitude of a set's member. One more or less is still a value of an integer variable.
const WIDEST_MEMBER: i64 = i64::MAX - 3;

/// Ascending ranges with a gap between any two. An end at `i64::MIN` or `i64::MAX` is *missing*: the
/// set is unbounded on that side.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Domain(SmallVec<[Range; 1]>);

impl FromIterator<Range> for Domain {
    /// The ranges must be non-empty and ascending, with a gap between any two.
    fn from_iter<I: IntoIterator<Item = Range>>(ranges: I) -> Self {
        Self(ranges.into_iter().collect())
    }
}

impl From<Range> for Domain {
    fn from(range: Range) -> Self {
        if range.is_empty() { Self::default() } else { Self(smallvec![range]) }
    }
}

impl Domain {
    pub fn single(value: i64) -> Self {
        Range::single(value).into()
    }

    pub fn at_most(max: i64) -> Self {
        Range::new(i64::MIN, max).into()
    }

    pub fn at_least(min: i64) -> Self {
        Range::new(min, i64::MAX).into()
    }

    pub fn boolean() -> Self {
        Range::new(0, 1).into()
    }

    /// The set of `values`, which may come in any order.
    pub fn of_values(values: impl IntoIterator<Item = i64>) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_unstable();
        ranges::of_sorted(values.into_iter()).collect()
    }

    /// The least modest interval that contains `min..=max`.
    pub fn around(min: i128, max: i128) -> Self {
        let huge = i128::from(HUGE);
        let min = if min <= -huge { i64::MIN } else { min.min(huge - 1) as i64 };
        let max = if max >= huge { i64::MAX } else { max.max(1 - huge) as i64 };
        Range::new(min, max).into()
    }

    #[inline]
    pub fn as_slice(&self) -> &[Range] {
        &self.0
    }

    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = Range> + Clone {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least and the greatest value. An empty domain gives an empty range.
    #[inline]
    pub fn hull(&self) -> Range {
        match self.0[..] {
            [] => Range::new(1, 0),
            [only] => only,
            [first, .., last] => Range::new(first.min, last.max),
        }
    }

    pub fn is_interval(&self) -> bool {
        self.0.len() == 1
    }

    /// Whether each end of each range is below [`HUGE`] in magnitude, or is an outer end that is
    /// missing. Presolve leaves other domains alone, since the limit of the integers may matter.
    pub fn is_modest(&self) -> bool {
        let is_small = |end: i64| end.unsigned_abs() < HUGE.unsigned_abs();
        self.ranges().all(|Range { min, max }| {
            (min == i64::MIN || is_small(min)) && (max == i64::MAX || is_small(max))
        })
    }

    /// Whether it has two ends, both below [`HUGE`] in magnitude.
    #[inline]
    pub fn is_bounded(&self) -> bool {
        let Range { min, max } = self.hull();
        -HUGE < min && max < HUGE
    }

    /// Says what is wrong with it, unless constraints can take it as a universe or a constant set.
    pub fn check_as_set(&self) -> Result<(), String> {
        let Range { min, max } = self.hull();
        if -WIDEST_MEMBER <= min && max <= WIDEST_MEMBER && self.size() <= MOST_MEMBERS {
            return Ok(());
        }
        Err(format!("it may have up to 2^60 values, within ±{WIDEST_MEMBER}"))
    }

    /// Its only value, unless that is huge.
    #[inline]
    pub fn fixed(&self) -> Option<i64> {
        match self.0[..] {
            [Range { min, max }] if min == max && self.is_bounded() => Some(min),
            _ => None,
        }
    }

    /// The one value that it lacks, if it has all others.
    pub fn lacks_only(&self) -> Option<i64> {
        match self.0[..] {
            [Range { min: i64::MIN, max }, Range { min, max: i64::MAX }] if max + 2 == min => {
                Some(max + 1)
            }
            _ => None,
        }
    }

    #[inline]
    pub fn is_boolean(&self) -> bool {
        let Range { min, max } = self.hull();
        0 <= min && max <= 1
    }

    /// The number of values, saturating.
    pub fn size(&self) -> u64 {
        self.ranges().fold(0, |sum, range| sum.saturating_add(range.size()))
    }

    pub fn contains(&self, value: i64) -> bool {
        ranges::contains(&self.0, value)
    }

    /// For a modest domain, whose missing ends reach past 64 bits.
    pub fn contains_wide(&self, value: i128) -> bool {
        self.contains(value.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        if let [only] = other.0[..] {
            return self.is_empty() || (only.min <= self.hull().min && self.hull().max <= only.max);
        }
        match self.0.len() <= other.0.len() {
            true => self.ranges().all(|range| other.covers(range)),
            false => !ranges::complement(other.ranges()).any(|gap| self.meets(gap)),
        }
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        let (short, long) =
            if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        !short.ranges().any(|range| long.meets(range))
    }

    /// The places of the ranges that have a value in common with `range`.
    fn places_meeting(&self, range: Range) -> std::ops::Range<usize> {
        let start = self.0.partition_point(|own| own.max < range.min);
        start..self.0.partition_point(|own| own.min <= range.max)
    }

    fn meets(&self, range: Range) -> bool {
        !self.places_meeting(range).is_empty()
    }

    fn covers(&self, range: Range) -> bool {
        matches!(self.0[self.places_meeting(range)], [own] if own.min <= range.min && range.max <= own.max)
    }

    /// Keeps only the values that are `allowed`. Cutting off an end or one value does not walk
    /// through the other ranges.
    pub fn retain(&mut self, allowed: &Self) {
        if allowed.0.len() > 2 {
            *self = self.intersection(allowed);
            return;
        }
        for gap in ranges::complement(allowed.ranges()) {
            let places = self.places_meeting(gap);
            if places.is_empty() {
                continue;
            }
            let (min, max) = (self.0[places.start].min, self.0[places.end - 1].max);
            let below = (min < gap.min).then(|| Range::new(min, gap.min - 1));
            let above = (max > gap.max).then(|| Range::new(gap.max + 1, max));
            self.0.drain(places.clone());
            self.0.insert_many(places.start, below.into_iter().chain(above));
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        ranges::intersection(self.ranges(), other.ranges()).collect()
    }

    pub fn complement(&self) -> Self {
        ranges::complement(self.ranges()).collect()
    }

    /// `{-v | v ∈ self}` for a modest domain.
    pub fn negated(&self) -> Self {
        let negated = |end: i64| if end == i64::MIN || end == i64::MAX { !end } else { -end };
        self.ranges()
            .rev()
            .map(|range| Range::new(negated(range.max), negated(range.min)))
            .collect()
    }

    /// `{v + by | v ∈ self}`, if both are modest.
    pub fn shifted(&self, by: i128) -> Option<Self> {
        let shifted = |end: i64, missing: i64| {
            if end == missing {
                return Some(end);
            }
            let end = i64::try_from(by.checked_add(end.into())?).ok()?;
            (end.unsigned_abs() < HUGE.unsigned_abs()).then_some(end)
        };
        let range = |range: Range| {
            Some(Range::new(shifted(range.min, i64::MIN)?, shifted(range.max, i64::MAX)?))
        };
        self.ranges().map(range).collect()
    }

    /// `{v | factor · v ∈ self}` for a modest domain, and a factor that is not 0.
    pub fn divided(&self, factor: i64) -> Self {
        self.preimage(factor, 0)
    }

    /// `{v | scale · v + offset ∈ self}` for a modest domain. The offset is at most 2⁶² in magnitude.
    pub fn preimage(&self, scale: i64, offset: i64) -> Self {
        if scale < 0 {
            return self.negated().preimage(-scale, -offset);
        } else if (scale, offset) == (1, 0) {
            return self.clone();
        }
        let mut preimage = Self::default();
        for Range { min, max } in self.ranges() {
            let min = if min == i64::MIN { min } else { -(offset - min).div_euclid(scale) };
            let max = if max == i64::MAX { max } else { (max - offset).div_euclid(scale) };
            match preimage.0.last_mut() {
                _ if min > max => {}
                Some(last) if last.max + 1 >= min => last.max = max,
                _ => preimage.0.push(Range::new(min, max)),
            }
        }
        preimage
    }

    /// The least value that is at least `bound`.
    pub fn first_from(&self, bound: i64) -> Option<i64> {
        let place = self.0.partition_point(|range| range.max < bound);
        self.0.get(place).map(|range| range.min.max(bound))
    }

    /// The greatest value that is at most `bound`.
    pub fn last_to(&self, bound: i64) -> Option<i64> {
        let place = self.0.partition_point(|range| range.min <= bound).checked_sub(1)?;
        Some(self.0[place].max.min(bound))
    }

    /// The member that is nearest to `value`, or the lower of two.
    #[inline]
    pub fn nearest(&self, value: i64) -> Option<i64> {
        if let [only] = self.0[..] {
            return Some(value.max(only.min).min(only.max));
        }
        let sides = [self.last_to(value), self.first_from(value)];
        sides.into_iter().flatten().min_by_key(|member| member.abs_diff(value))
    }

    /// The least value that is not negative, or the greatest value if all are negative.
    pub fn any_value(&self) -> i64 {
        self.first_from(0).unwrap_or(self.hull().max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_agree_with_their_definitions_and_keep_missing_ends() {
        let probes = || (-9..=9).chain([-HUGE / 8, HUGE / 8]);
        for bits in 0..1 << 7 {
            let finite = Domain::of_values((-3..=3).filter(|value| bits >> (value + 3) & 1 == 1));
            for domain in [finite.complement(), finite] {
                let (negated, shifted) = (domain.negated(), domain.shifted(4).unwrap());
                for value in probes() {
                    assert_eq!(negated.contains(-value), domain.contains(value));
                    assert_eq!(shifted.contains(value + 4), domain.contains(value));
                    for factor in [-3, -1, 2] {
                        let divided = domain.divided(factor);
                        assert_eq!(divided.contains(value), domain.contains(factor * value));
                        assert!(divided.is_modest() && negated.is_modest() && shifted.is_modest());
                    }
                }
            }
        }
    }

    #[test]
    fn comparing_and_narrowing_agree_with_the_intersection() {
        let finite = (0..1 << 6)
            .map(|bits| Domain::of_values((0..6).filter(|value| bits >> value & 1 == 1)));
        let domains = Vec::from_iter(finite.flat_map(|domain| [domain.complement(), domain]));
        for (x, y) in domains.iter().flat_map(|x| domains.iter().map(move |y| (x, y))) {
            let (common, mut narrowed) = (x.intersection(y), x.clone());
            narrowed.retain(y);
            assert_eq!(narrowed, common);
            assert_eq!((x.is_subset(y), x.is_disjoint(y)), (*x == common, common.is_empty()));
        }
    }

    #[test]
    fn huge_ends_are_refused_or_rounded_outwards() {
        assert_eq!(Domain::at_most(0).shifted(HUGE.into()), None);
        assert_eq!(Domain::around(1 << 70, 1 << 71), Domain::at_least(HUGE - 1));
        assert_eq!(Domain::single(HUGE).fixed(), None);
    }
}
