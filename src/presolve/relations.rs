//! The variables that are images of others. They form a forest, and only its roots stay variables.

use super::partition::Partition;
use crate::problem::{Affine, Domain, Global, HUGE, Problem, SetVar, Var};
use crate::table::Table;

/// A sum with huge weights counts as a view of this scale. Its factors then still fit 128 bits.
const SCALE_OF_WIDE_SUMS: i64 = 1 << 36;

pub struct Relations {
    /// Each variable in terms of its parent. A root is its own image.
    images: Table<Var, Affine>,
    /// For a root, the greatest magnitude of the scale of any view of it.
    scales: Table<Var, i64>,
    /// The sets that are equal. The first of each class stays a variable.
    pub sets: Partition<SetVar>,
    path: Vec<Var>,
}

impl Relations {
    pub fn new(problem: &Problem) -> Self {
        let mut scales: Table<Var, i64> = problem.domains.keys().map(|_| 1).collect();
        for constraint in &problem.constraints {
            if let Some(Global::WideSum { terms, .. }) = constraint.global() {
                terms.iter().for_each(|term| scales[term.view.var] = SCALE_OF_WIDE_SUMS);
            }
        }
        let images = problem.domains.keys().map(Affine::from).collect();
        Self { images, scales, sets: Partition::new(problem.universes.len()), path: Vec::new() }
    }

    pub fn add_variable(&mut self, var: Var) {
        self.images.push(var.into());
        self.scales.push(1);
    }

    /// The same values as a view of a root, or as a constant.
    #[inline]
    pub fn resolve(&mut self, view: Affine) -> Affine {
        if self.images[view.var].var == view.var { view } else { view.after(self.image(view.var)) }
    }

    fn image(&mut self, mut var: Var) -> Affine {
        while self.images[var].var != var {
            self.path.push(var);
            var = self.images[var].var;
        }
        let mut image = var.into();
        while let Some(var) = self.path.pop() {
            image = self.images[var].after(image);
            self.images[var] = image;
        }
        image
    }

    /// Whether all views of the root `var` would stay well within 64 bits, were it a multiple of a
    /// variable over `domain`.
    pub fn may_scale(&self, var: Var, scale: i64, domain: &Domain) -> bool {
        let magnitude = domain.hull().max.max(domain.hull().min.saturating_neg()).max(1);
        let reach = self.scales[var]
            .checked_mul(scale.abs())
            .and_then(|scale| scale.checked_mul(magnitude));
        reach.is_some_and(|reach| reach <= HUGE)
    }

    pub fn link(&mut self, var: Var, image: Affine) {
        self.images[var] = image;
        self.scales[image.var] = self.scales[image.var].max(self.scales[var] * image.scale.abs());
    }
}
