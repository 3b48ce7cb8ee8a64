//! The variables of the relaxation as the columns of linear programs, and points among them.

use hashbrown::HashMap;

use super::relaxation::{Bend, Relaxation, Row};
use super::simplex::Constraint;
use crate::engine::{Domains, State};
use crate::views::float::{AnyFloat, EnclosureOps, FloatView, Form, Root};

/// An error is measured against the numbers that went into it, or against this if they are smaller.
const LEAST_SIZE: f64 = 1e-3;
/// A value that is this close to one of 12 digits is taken for that.
const NOISE: f64 = 1e-14;
const HEADROOM: f64 = 1e-12;

/// A value for each root.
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

    /// The nearest point of the domains, without the noise of rounding.
    pub fn clamped(&self, mut point: Point, domains: &Domains) -> Point {
        for (value, root) in point.iter_mut().zip(&self.roots) {
            let bounds = root.bounds(domains);
            *value = match root.continuous() {
                Some(var)
                    if value.abs() < NOISE * bounds.mag().min(1.0) && bounds.contains(0.0) =>
                {
                    var.nearest(domains, 0.0)
                }
                Some(var) => var.nearest(domains, tidy(*value)),
                None => bounds.mid(),
            };
        }
        point
    }

    pub fn value(&self, view: AnyFloat, point: &Point) -> f64 {
        view.at(point[self.column(view.root())])
    }

    /// Where its numbers are large, a strict row is asked for more than its margin, or else rounding
    /// would leave its sides equal.
    pub fn excess(&self, row: &Row, point: &Point) -> Excess {
        let excess = self.sum(&row.form, point);
        let headroom = row.margin.map_or(0.0, |margin| (HEADROOM * excess.size - margin).max(0.0));
        Excess { amount: excess.amount + headroom, ..excess }
    }

    fn sum(&self, form: &Form, point: &Point) -> Excess {
        Excess::of(form.parts().map(|part| {
            part.as_constant().map_or_else(|| self.value(part, point), |constant| constant.mid())
        }))
    }

    /// How far the result is above the value at the arguments.
    pub fn deviation(&self, bend: Bend, point: &Point) -> Excess {
        let (value, _) = bend.tangent(bend.arguments().map(|view| self.value(view, point)));
        Excess::of([self.value(bend.result(), point), -value].into_iter())
    }

    /// The worst of the constraints that are switched on.
    pub fn error(&self, relaxation: &Relaxation, point: &Point, domains: &Domains) -> Excess {
        let rows = relaxation
            .rows
            .iter()
            .filter(|row| domains.is_true(row.control) && row.form.is_finite());
        let of_bends = relaxation.bends.iter().map(|&bend| self.deviation(bend, point).absolute());
        let errors = rows.map(|row| self.excess(row, point)).chain(of_bends);
        errors
            .max_by(|a, b| a.relative().total_cmp(&b.relative()))
            .unwrap_or(Excess::of([].into_iter()))
    }
}

/// By how much a sum exceeds 0. It is infinite where the sum is not a number.
#[derive(Clone, Copy)]
pub struct Excess {
    pub amount: f64,
    /// That of the largest term.
    pub size: f64,
}

impl Excess {
    fn of(terms: impl Iterator<Item = f64>) -> Self {
        let (amount, size) = terms.fold((0.0, LEAST_SIZE), |(sum, size): (f64, f64), term| {
            (sum + term, size.max(term.abs()))
        });
        if amount.is_finite() {
            Self { amount, size }
        } else {
            Self { amount: f64::INFINITY, size: 1.0 }
        }
    }

    pub fn relative(self) -> f64 {
        self.amount / self.size
    }

    pub fn absolute(self) -> Self {
        Self { amount: self.amount.abs(), ..self }
    }
}

pub fn tidy(value: f64) -> f64 {
    let short = format!("{value:.11e}").parse().unwrap_or(value);
    if (short - value).abs() <= NOISE * value.abs() { short + 0.0 } else { value }
}
