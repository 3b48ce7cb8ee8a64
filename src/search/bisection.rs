//! `float_search`, and where an interval is cut.

use fastrand::Rng;

use super::value_choice::midpoint;
use crate::engine::{Atom, Domains, State};
use crate::problem::{ValueChoice, ValueSelector, VariableChoice};
use crate::views::View;
use crate::views::float::{
    AnyFloat, EnclosureOps, FloatVar, FloatView, Interval, IntervalOps, encode,
};

/// An interval of this few codes is not cut.
const FEWEST_CODES: u64 = 32;
/// An unbounded interval is cut at this many times its one bound.
const REACH: f64 = 1024.0;
/// An interval whose ends differ by a greater factor is cut by size and not by width.
const LOPSIDED: f64 = 1e6;
/// Near 0, an interval below this width is cut by its codes, which ends far sooner.
const TINY: f64 = 1e-12;

/// Halves variables until they are narrow.
pub struct Bisection {
    /// Each with the variable that grows as it does.
    views: Vec<(AnyFloat, FloatVar)>,
    precision: f64,
    variable: VariableChoice,
    value: ValueChoice,
}

impl Bisection {
    /// Views of integers are left to the search for those.
    pub fn of(
        views: &[AnyFloat],
        precision: f64,
        variable: VariableChoice,
        value: ValueChoice,
    ) -> Self {
        let signed = |&view: &AnyFloat| {
            view.root()
                .continuous()
                .map(|var| (view, if view.view.is_minus() { -var } else { var }))
        };
        Self { views: views.iter().filter_map(signed).collect(), precision, variable, value }
    }

    pub fn is_empty(&self) -> bool {
        self.views.is_empty()
    }

    pub fn is_finished(&self, domains: &Domains) -> bool {
        self.open(domains).next().is_none()
    }

    fn open(&self, domains: &Domains) -> impl Iterator<Item = (AnyFloat, FloatVar, Atom)> {
        let wide =
            self.views.iter().filter(|&&(view, _)| relative_width(view, domains) > self.precision);
        wide.filter_map(|&(view, var)| Some((view, var, lower_part(var, domains)?)))
    }

    /// Cuts just beside a point and not in the middle, so that two cuts make a variable narrow.
    pub fn close_in(&self, domains: &Domains, value: impl Fn(FloatVar) -> f64) -> Option<Atom> {
        let (view, var, half) = self.open(domains).next()?;
        let (value, factor) = (value(var), view.view.factor.mag());
        let size = (factor * value + view.offset.mid()).abs().max(1.0);
        let reach = self.precision * size / factor / 2.5;
        let beside = var.confinement(Interval::from(value) + Interval::new(-reach, reach));
        beside
            .into_iter()
            .find(|&atom| !domains.holds(atom) && !domains.holds(!atom))
            .or(Some(half))
    }

    pub fn choose(&self, domains: &Domains, random: &mut Rng) -> Option<Atom> {
        let mut rank = |view: AnyFloat| {
            let bounds = view.bounds(domains);
            encode(match self.variable {
                VariableChoice::FirstFail
                | VariableChoice::MostConstrained
                | VariableChoice::DomainByWeightedDegree => bounds.wid(),
                VariableChoice::AntiFirstFail => -bounds.wid(),
                VariableChoice::Smallest => bounds.inf(),
                VariableChoice::Largest => -bounds.sup(),
                VariableChoice::SmallestLargest => bounds.sup(),
                VariableChoice::LargestSmallest => -bounds.inf(),
                VariableChoice::RandomOrder => random.f64(),
                _ => 0.0,
            })
        };
        let (_, var, lower) = self.open(domains).min_by_key(|&(view, ..)| rank(view))?;
        let goes_up = match self.value {
            ValueChoice::RandomHalf | ValueChoice::Take(ValueSelector::Random) => random.bool(),
            value => value.goes_up(),
        };
        Some(first_part(var, lower, goes_up, domains))
    }
}

/// Absolute up to a size of 1, and relative beyond.
pub fn relative_width(view: impl FloatView, domains: &Domains) -> f64 {
    let bounds = view.bounds(domains);
    bounds.wid() / bounds.mig().max(1.0)
}

/// `lower` or its negation. A part with a bound goes before one without.
pub fn first_part(var: FloatVar, lower: Atom, goes_up: bool, domains: &Domains) -> Atom {
    let bounds = var.bounds(domains);
    lower.negated_if(bounds.inf().is_infinite() || (goes_up && bounds.sup().is_finite()))
}

/// The atom for the lower of two parts, unless the variable is too narrow to cut.
pub fn lower_part(var: FloatVar, domains: &Domains) -> Option<Atom> {
    let (codes, bounds) = (domains.bounds(var.0), var.bounds(domains));
    let (near, far) = (bounds.mig().max(1.0), bounds.mag());
    let sign = if codes.max > 0 { 1.0 } else { -1.0 };
    let cut = match far / near > LOPSIDED {
        _ if codes.size() <= FEWEST_CODES => return None,
        true if codes.min < 0 && codes.max > 0 => 0,
        true if far.is_infinite() => encode(sign * near * REACH),
        true => encode(sign * near.sqrt() * far.sqrt()),
        false if far < TINY => midpoint(codes),
        false => encode(bounds.mid()),
    };
    Some(var.0.at_most(if codes.min < cut && cut < codes.max { cut } else { midpoint(codes) }))
}
