//! Mixed-integer rounding (Nemhauser and Wolsey, 1990). The divisor and the bounds to measure from
//! are chosen in floating point, as Marchand and Wolsey (2001) do, and the rounding itself is exact.

use num_integer::Integer;

use super::base::{Base, Part};
use super::context::{Context, NEAR};
use crate::relax::fact::{Derivation, over_views};
use crate::relax::inequality::Inequality;
use crate::relax::pool::LEAST_EFFICACY;

/// The bound's remainder is at least this share of the divisor, and falls short of it by as much.
const LEAST_REMAINDER: f64 = 1e-7;
/// In units of the rounded inequality.
const LEAST_VIOLATION: f64 = 1e-3;
const MOST_DIVISORS: usize = 8;
const MOST_COMPLEMENTS: usize = 12;
/// A row with a greater norm has a slack of such fine steps that its multiplier is no use as a divisor.
const LONGEST_ROW: f64 = 1e3;

/// A part in floating point.
#[derive(Clone, Copy)]
struct Estimate {
    coefficient: f64,
    value: f64,
    norm: f64,
    is_integer: bool,
}

/// A base in floating point. The first `moving` parts are those that are not 0 at the point.
struct Trial {
    parts: Vec<Estimate>,
    moving: usize,
    bound: f64,
    work: u64,
}

/// The best cut among those of a few divisors, which include the `hinted` one.
pub fn round(mut base: Base, hinted: Option<i128>, context: &mut Context) -> Option<Inequality> {
    base.parts.retain(|part| part.is_integer || part.coefficient < 0);
    base.parts.sort_by_key(|part| part.value <= NEAR);
    let mut trial = Trial::of(&base);
    let chosen = choose(&mut base, &mut trial, hinted);
    context.work += trial.work;
    let divisor = chosen?;
    let derivation = match base.equations {
        Some(_) => Some(derive(base.clone(), divisor, context)?),
        None => None,
    };
    let mut cut = apply(base, divisor)?.into_inequality(context)?;
    if let Some(derivation) = derivation {
        cut.parents = Some(Vec::new());
        cut.derive(context.columns, |_| derivation);
    }
    Some(cut)
}

/// Derives the cut as a split cut. The split's coefficients are the base's divided by `divisor` and
/// rounded down, or up if their remainder exceeds the bound's. If the cut is violated, the split
/// exceeds the bound's quotient, and then the base is violated too.
fn derive(mut base: Base, divisor: i128, context: &mut Context) -> Option<Derivation> {
    let weight = base.bound.mod_floor(&divisor);
    let (mut first, mut second) = (Vec::new(), base.equations.take()?);
    for part in &mut base.parts {
        let (times, left) = part.coefficient.div_mod_floor(&divisor);
        if left > weight {
            first.extend(part.as_parent(divisor - left, context.pool));
        } else if left > 0 {
            second.extend(part.as_parent(left, context.pool));
        }
        part.coefficient = -times - i128::from(left > weight);
    }
    let split = over_views(&base.into_inequality(context)?.terms, context.columns);
    Some(Derivation::Split { first, divisor: divisor - weight, split, weight, second })
}

fn choose(base: &mut Base, trial: &mut Trial, hinted: Option<i128>) -> Option<i128> {
    let is_inside = |part: &Part| part.is_integer && part.value > NEAR && part.norm <= LONGEST_ROW;
    let mut inside =
        Vec::from_iter((0..trial.moving).filter(|&index| is_inside(&base.parts[index])));
    inside.sort_by(|&a, &b| base.parts[b].value.min(0.5).total_cmp(&base.parts[a].value.min(0.5)));
    let mut divisors = Vec::from_iter(hinted);
    for size in inside.iter().map(|&index| base.parts[index].coefficient.abs()) {
        let is_new = divisors.iter().all(|&other| (other - size).abs() > size >> 30);
        if is_new && divisors.len() < MOST_DIVISORS {
            divisors.push(size);
        }
    }

    let (mut best, mut chosen) = (0.0, None);
    let mut consider = |divisor: i128, trial: &mut Trial, chosen: &mut Option<i128>| {
        let efficacy = trial.efficacy(divisor as f64);
        let is_better = efficacy > best * (1.0 + NEAR) && divisor > 1;
        if is_better {
            (best, *chosen) = (efficacy, Some(divisor));
        }
        is_better
    };
    divisors.into_iter().for_each(|divisor| _ = consider(divisor, trial, &mut chosen));
    let first = chosen?;
    [2, 4, 8].into_iter().for_each(|parts| _ = consider(first / parts, trial, &mut chosen));
    for index in inside.into_iter().take(MOST_COMPLEMENTS) {
        let (width, saved) = (base.parts[index].width(), (trial.parts[index], trial.bound));
        if width.is_finite() {
            trial.complement(index, width);
            if !consider(chosen?, trial, &mut chosen) {
                (trial.parts[index], trial.bound) = saved;
            } else {
                base.complement(index)?;
            }
        }
    }
    if best > 0.1 * LEAST_EFFICACY { chosen } else { None }
}

/// With `r` the bound's remainder and `s` the rest of the divisor, an integer's coefficient `a`
/// becomes `s · ⌊a / divisor⌋ + max(0, a mod divisor - r)`. A real's is negative, and stays.
fn apply(mut base: Base, divisor: i128) -> Option<Base> {
    let (quotient, remainder) = base.bound.div_mod_floor(&divisor);
    let rest = divisor - remainder;
    for part in base.parts.iter_mut().filter(|part| part.is_integer) {
        let (times, left) = part.coefficient.div_mod_floor(&divisor);
        part.coefficient = rest * times + (left - remainder).max(0);
    }
    base.bound = rest.checked_mul(quotient)?;
    Some(base)
}

impl Trial {
    fn of(base: &Base) -> Self {
        let estimate = |&Part { coefficient, value, norm, is_integer, .. }: &Part| Estimate {
            coefficient: coefficient as f64,
            value,
            norm,
            is_integer,
        };
        let moving = base.parts.partition_point(|part| part.value > NEAR);
        Self {
            parts: base.parts.iter().map(estimate).collect(),
            moving,
            bound: base.bound as f64,
            work: 0,
        }
    }

    fn complement(&mut self, index: usize, width: f64) {
        let part = &mut self.parts[index];
        self.bound -= part.coefficient * width;
        (part.coefficient, part.value) = (-part.coefficient, width - part.value);
    }

    /// About the distance by which the cut would miss the point, or 0.
    fn efficacy(&mut self, divisor: f64) -> f64 {
        let (scale, quotient) = (divisor.recip(), (self.bound / divisor).floor());
        let remainder = self.bound * scale - quotient;
        if !(LEAST_REMAINDER..=1.0 - LEAST_REMAINDER).contains(&remainder) || quotient.abs() > 1e9 {
            return 0.0;
        }
        let rounded = |part: &Estimate| {
            let share = part.coefficient * scale;
            match part.is_integer {
                true => {
                    (1.0 - remainder) * share.floor() + (share - share.floor() - remainder).max(0.0)
                }
                false => share,
            }
        };
        let activity: f64 =
            self.parts[..self.moving].iter().map(|part| rounded(part) * part.value).sum();
        let violation = activity - (1.0 - remainder) * quotient;
        let is_violated = violation > LEAST_VIOLATION * (1.0 - remainder);
        self.work += 4 * if is_violated { self.parts.len() } else { self.moving } as u64;
        if !is_violated {
            return 0.0;
        }
        violation
            / self.parts.iter().map(|part| (rounded(part) * part.norm).powi(2)).sum::<f64>().sqrt()
    }
}
