//! The variables of the relaxation as the columns of linear programs, and points among them.

use hashbrown::HashMap;

use super::program::Constraint;
use crate::engine::Domains;
use crate::propagators::{FloatConstraints, NonlinearTerm};
use crate::views::float::{AnyFloat, EnclosureOps, FloatView, Form, Root};

/// An error is measured against the numbers that went into it, or against this if they are smaller.
const LEAST_SIZE: f64 = 1e-3;
/// A value that is this close to one of 12 digits is taken for that.
const NOISE: f64 = 1e-14;

/// A value for each [`Root`].
pub type Point = Vec<f64>;

#[derive(Default)]
pub struct Space {
    pub roots: Vec<Root>,
    columns: HashMap<Root, usize>,
}

impl Space {
    pub fn new(roots: impl Iterator<Item = Root>) -> Self {
        let mut space = Self::default();
        for root in roots {
            space.columns.entry(root).or_insert_with(|| {
                space.roots.push(root);
                space.roots.len() - 1
            });
        }
        space
    }

    pub fn column(&self, root: Root) -> usize {
        self.columns[&root]
    }

    /// `form ≤ 0`
    pub fn constraint(&self, form: &Form) -> Constraint {
        let terms = form.terms.iter().map(|term| (self.column(term.view), term.factor.mid()));
        Constraint::new(terms, -form.constant.mid())
    }

    pub fn centre(&self, domains: &Domains) -> Point {
        let centre = |root: &Root| {
            Some(root.bounds(domains))
                .filter(|bounds| bounds.is_bounded())
                .map_or(0.0, |bounds| bounds.mid())
        };
        self.clamped(self.roots.iter().map(centre).collect(), domains)
    }

    /// The nearest point of the domains.
    pub fn confined(&self, mut point: Point, domains: &Domains) -> Point {
        for (value, root) in point.iter_mut().zip(&self.roots) {
            *value = match root.continuous() {
                Some(var) => var.nearest(domains, *value),
                None => root.bounds(domains).mid(),
            };
        }
        point
    }

    /// The nearest point of the domains, without the noise of rounding.
    pub fn clamped(&self, mut point: Point, domains: &Domains) -> Point {
        for (value, root) in point.iter_mut().zip(&self.roots) {
            let bounds = root.bounds(domains);
            let is_noise = value.abs() < NOISE * bounds.mag().min(1.0) && bounds.contains(0.0);
            *value = if is_noise { 0.0 } else { tidy(*value) };
        }
        self.confined(point, domains)
    }

    pub fn value(&self, view: AnyFloat, point: &Point) -> f64 {
        view.at(point[self.column(view.root())])
    }

    pub fn excess(&self, form: &Form, point: &Point) -> Excess {
        Excess::of(form.parts().map(|part| {
            part.as_constant().map_or_else(|| self.value(part, point), |constant| constant.mid())
        }))
    }

    /// How far the result is above the value at the arguments.
    pub fn deviation(&self, term: NonlinearTerm, point: &Point) -> Excess {
        let (value, _) = term.tangent(term.arguments().map(|view| self.value(view, point)));
        Excess::of([self.value(term.result(), point), -value].into_iter())
    }

    /// The worst of the constraints that are switched on, with `<` taken as `≤`.
    pub fn error(
        &self,
        constraints: &FloatConstraints,
        point: &Point,
        domains: &Domains,
    ) -> Excess {
        let rows = constraints.active_rows(domains);
        let of_nonlinear_terms =
            constraints.nonlinear_terms.iter().map(|&term| self.deviation(term, point).absolute());
        let errors = rows.map(|row| self.excess(&row.form, point)).chain(of_nonlinear_terms);
        errors
            .max_by(|a, b| a.relative().total_cmp(&b.relative()))
            .unwrap_or(Excess::of([].into_iter()))
    }
}

/// By how much a sum exceeds 0. It is infinite where the sum is not a number.
#[derive(Clone, Copy)]
pub struct Excess {
    pub amount: f64,
    /// The magnitude of the largest term.
    pub size: f64,
}

impl Excess {
    fn of(terms: impl Iterator<Item = f64>) -> Self {
        // What each addition rounds away is added at the end (Neumaier, 1974).
        let (mut sum, mut lost, mut size) = (0.0_f64, 0.0, 0.0_f64);
        for term in terms {
            let (large, small) = if sum.abs() >= term.abs() { (sum, term) } else { (term, sum) };
            sum = large + small;
            lost += large - sum + small;
            size = size.max(term.abs());
        }
        let amount = sum + lost;
        if amount.is_finite() {
            Self { amount, size }
        } else {
            Self { amount: f64::INFINITY, size: 1.0 }
        }
    }

    /// What the amount is measured against.
    pub fn scale(self) -> f64 {
        self.size.max(LEAST_SIZE)
    }

    pub fn relative(self) -> f64 {
        self.amount / self.scale()
    }

    pub fn absolute(self) -> Self {
        Self { amount: self.amount.abs(), ..self }
    }
}

/// Rounds to 12 digits, if that changes the value by no more than noise.
pub fn tidy(value: f64) -> f64 {
    let short = format!("{value:.11e}").parse().unwrap_or(value);
    if (short - value).abs() <= NOISE * value.abs() { short + 0.0 } else { value }
}
