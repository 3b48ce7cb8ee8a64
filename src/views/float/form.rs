//! Linear expressions in a normal form.

use std::ops::Neg;

use num_integer::Integer;

use super::{AnyFloat, Constant, EnclosureOps, FloatView, Interval, Root, Scale};
use crate::engine::{Key, State};

/// The greatest magnitude of a number in a [`WholeForm`], about twelve digits.
const GREATEST_WHOLE: u128 = 1 << 40;

/// `Σ terms + Σ residues + constant`, over distinct roots.
#[derive(Clone, Debug)]
pub struct Form {
    pub terms: Vec<Scale<Root>>,
    /// The terms whose coefficients cancel so nearly that their sign is not known. A search for a
    /// solution may treat them as 0, but an inference may not.
    residues: Vec<Scale<Root>>,
    pub constant: Constant,
}

/// The coefficients of a form's terms and residues, times the least number that makes them integers.
pub struct WholeForm {
    pub coefficients: Vec<i64>,
    pub multiple: i64,
}

impl Form {
    pub fn new<W: Into<Constant>>(weighted: impl IntoIterator<Item = (W, AnyFloat)>) -> Self {
        let (mut parts, mut constant) = (Vec::new(), Constant::ZERO);
        for (weight, view) in weighted {
            let weight = weight.into();
            constant = constant + weight * view.offset;
            if view.root() != Root::ZERO {
                parts.push(Scale { view: view.root(), factor: weight * view.view.factor });
            }
        }
        parts.sort_by_key(|part| part.view.variable().index());
        let merged = parts.chunk_by(|a, b| a.view == b.view).filter_map(|parts| {
            let factor = parts.iter().fold(Constant::ZERO, |sum, part| sum + part.factor);
            (!factor.is_zero()).then_some(Scale { view: parts[0].view, factor })
        });
        let (residues, terms) = merged.partition(|term| term.factor.contains(0.0));
        Self { terms, residues, constant }
    }

    pub fn terms_and_residues(&self) -> impl Iterator<Item = Scale<Root>> {
        self.terms.iter().chain(&self.residues).copied()
    }

    /// The terms, the residues and the constant as views, from which a new form can be built.
    pub fn parts(&self) -> impl Iterator<Item = AnyFloat> {
        let terms = self.terms_and_residues().map(|view| AnyFloat { view, offset: Constant::ZERO });
        terms.chain([AnyFloat::constant(self.constant)])
    }

    /// Views that add up to the form without its constant. A view needs a sign, so each residue
    /// becomes the difference of two small terms.
    pub fn views(&self) -> Vec<Scale<Root>> {
        let halves = self.residues.iter().flat_map(|&Scale { view, factor }| {
            let shift = Constant::from((1.01 * factor.mag() + f64::MIN_POSITIVE).min(f64::MAX));
            [factor + shift, -shift].map(|factor| Scale { view, factor })
        });
        self.terms.iter().copied().chain(halves).collect()
    }

    /// The coefficients scaled to integers, if they are fractions of few digits, such as short
    /// decimals.
    pub fn whole(&self) -> Option<WholeForm> {
        let small = |number: i128| (number.unsigned_abs() <= GREATEST_WHOLE).then_some(number);
        let fractions: Vec<_> =
            self.terms_and_residues().map(|term| term.factor.fraction()).collect::<Option<_>>()?;
        let multiple = fractions.iter().try_fold(1, |multiple: i128, fraction| {
            small(multiple.lcm(&small(*fraction.denom())?))
        })?;
        let coefficients = fractions.iter().map(|fraction| {
            Some(small(small(*fraction.numer())? * (multiple / fraction.denom()))? as i64)
        });
        Some(WholeForm {
            coefficients: coefficients.collect::<Option<_>>()?,
            multiple: multiple as i64,
        })
    }

    pub fn range(&self, state: &impl State) -> Interval {
        self.terms_and_residues().fold(*self.constant, |sum, term| sum + term.bounds(state))
    }

    /// Whether no number in it has overflowed.
    pub fn is_finite(&self) -> bool {
        self.constant.is_finite() && self.terms_and_residues().all(|term| term.factor.is_finite())
    }

    pub fn is_exact(&self) -> bool {
        self.constant.is_exact() && self.terms_and_residues().all(|term| term.factor.is_exact())
    }

    pub fn is_continuous(&self) -> bool {
        self.terms.iter().any(|term| term.view.continuous().is_some())
    }
}

impl Neg for &Form {
    type Output = Form;

    fn neg(self) -> Form {
        let negated = |terms: &[Scale<Root>]| {
            terms.iter().map(|&term| Scale { factor: -term.factor, ..term }).collect()
        };
        Form {
            terms: negated(&self.terms),
            residues: negated(&self.residues),
            constant: -self.constant,
        }
    }
}
