//! What one compilation found out about the model's variables, for the next to start from.

use fzn_lib::{Domain, Model, VarId};
use hashbrown::HashMap;

use crate::engine::{Domains, Lit};
use crate::ranges::Range;
use crate::views::{BoolAsInt, Either, Unknown, View};

#[derive(Default)]
pub struct Facts {
    pub bounds: Vec<(VarId, Range)>,
    /// Two Booleans, and whether they are equal or else differ.
    pub pairs: Vec<([VarId; 2], bool)>,
}

impl Facts {
    pub fn new(
        model: &Model,
        unknowns: &[Unknown],
        domains: &Domains,
        equivalences: &[[Lit; 2]],
    ) -> Self {
        let (mut facts, mut names) = (Self::default(), HashMap::new());
        for (variable, unknown) in model.variables().zip(unknowns) {
            let Some(view) = unknown.int() else { continue };
            facts.bounds.push((variable.id(), Range::new(view.min(domains), view.max(domains))));
            if let (Domain::Bool, Either::Right(BoolAsInt(lit))) = (variable.domain(), view.var()) {
                names.insert(lit.id(), (variable.id(), lit));
            }
        }
        for &[a, b] in equivalences {
            if let (Some(&(x, x_lit)), Some(&(y, y_lit))) = (names.get(&a.id()), names.get(&b.id()))
            {
                facts.pairs.push(([x, y], (x_lit == a) == (y_lit == b)));
            }
        }
        facts
    }

    /// How many variables it fixes or merges.
    pub fn gain(&self) -> usize {
        self.bounds.iter().filter(|(_, bounds)| bounds.size() == 1).count() + self.pairs.len()
    }
}
