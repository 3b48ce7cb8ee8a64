//! Linear expressions in a normal form.

use std::ops::Neg;

use super::{AnyFloat, EnclosureOps, FloatView, Interval, Root, Scale};
use crate::engine::{Key, State};

/// Coefficients of one variable that cancel to this share of their size count as 0.
const CANCELLED: f64 = 1e-12;

/// `Σ terms + constant`, over distinct roots.
#[derive(Clone, Debug)]
pub struct Form {
    pub terms: Vec<Scale<Root>>,
    pub constant: Interval,
}

impl Form {
    pub fn new<W: Into<Interval>>(weighted: impl IntoIterator<Item = (W, AnyFloat)>) -> Self {
        let (mut parts, mut constant) = (Vec::new(), Interval::ZERO);
        for (weight, view) in weighted {
            let weight = weight.into();
            constant += weight * view.offset;
            if view.root() != Root::ZERO {
                parts.push(Scale { view: view.root(), factor: weight * view.view.factor });
            }
        }
        parts.sort_by_key(|part| part.view.variable().index());
        let merged = parts.chunk_by(|a, b| a.view == b.view).filter_map(|parts| {
            let factor = parts.iter().fold(Interval::ZERO, |sum, part| sum + part.factor);
            let size = parts.iter().map(|part| part.factor.mig()).fold(0.0, f64::max);
            (factor.mig() > CANCELLED * size).then_some(Scale { view: parts[0].view, factor })
        });
        Self { terms: merged.collect(), constant }
    }

    /// Its terms and its constant, to be weighted anew.
    pub fn parts(&self) -> impl Iterator<Item = AnyFloat> {
        let terms = self.terms.iter().map(|&view| AnyFloat { view, offset: Interval::ZERO });
        terms.chain([AnyFloat::constant(self.constant)])
    }

    pub fn range(&self, state: &impl State) -> Interval {
        self.terms.iter().fold(self.constant, |sum, term| sum + term.bounds(state))
    }

    /// Whether no number in it has overflowed.
    pub fn is_finite(&self) -> bool {
        self.constant.is_bounded() && self.terms.iter().all(|term| term.factor.is_bounded())
    }
}

impl Neg for &Form {
    type Output = Form;

    fn neg(self) -> Form {
        let terms = self.terms.iter().map(|&term| Scale { factor: -term.factor, ..term });
        Form { terms: terms.collect(), constant: -self.constant }
    }
}
