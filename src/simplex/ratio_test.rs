//! The choice of the entering variable.
//!
//! A variable with two bounds need not stop the dual step: it can flip to its other bound, for as
//! long as the leaving variable stays infeasible (Fourer, 1994). Among the ratios that are equal
//! within a tolerance, the greatest pivot is taken (Harris, 1973).

/// A reduced cost may have the wrong sign by this much.
pub const DUAL_TOLERANCE: f64 = 1e-8;
/// A pivot that is below this share of the last group's is passed over for that one.
const POOR_PIVOT: f64 = 1e-3;

/// A variable whose move would help the leaving one.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub variable: usize,
    /// The size of its pivot.
    pub pivot: f64,
    /// The dual step at which its reduced cost changes sign.
    pub ratio: f64,
    /// How much infeasibility a flip would take away.
    pub relief: f64,
}

#[derive(Default)]
pub struct RatioTest {
    pub candidates: Vec<Candidate>,
}

/// The variable that enters, and those that flip.
pub struct Choice<'a> {
    pub entering: usize,
    pub flips: &'a [Candidate],
}

impl Candidate {
    /// The step beyond which it has to enter or to flip.
    #[inline]
    fn limit(&self) -> f64 {
        self.ratio + DUAL_TOLERANCE / self.pivot
    }
}

impl RatioTest {
    /// Nothing if flipping all candidates would leave more than `tolerance` of the infeasibility.
    pub fn choose(&mut self, mut infeasibility: f64, tolerance: f64) -> Option<Choice<'_>> {
        let stoppers = self.candidates.iter().filter(|candidate| candidate.relief >= infeasibility);
        let reach = stoppers.map(Candidate::limit).fold(f64::INFINITY, f64::min);
        self.candidates.retain(|candidate| candidate.ratio <= reach);
        self.candidates.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));

        let (mut start, mut previous) = (0, None::<(Candidate, usize)>);
        loop {
            let mut best = *self.candidates.get(start)?;
            let (mut end, mut limit) = (start, f64::INFINITY);
            while let Some(&next) = self.candidates.get(end).filter(|next| next.ratio <= limit) {
                (limit, end) = (limit.min(next.limit()), end + 1);
                infeasibility -= next.relief;
                best = if next.pivot > best.pivot { next } else { best };
            }
            if infeasibility <= tolerance || end == start {
                let sounder = previous.filter(|(other, _)| best.pivot < POOR_PIVOT * other.pivot);
                let (entering, flipped) = sounder.unwrap_or((best, start));
                return Some(Choice {
                    entering: entering.variable,
                    flips: &self.candidates[..flipped],
                });
            }
            (previous, start) = (Some((best, start)), end);
        }
    }
}
