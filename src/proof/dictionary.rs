//! The map between the engine's variables and the formula's unknowns.

use super::formula::{Literal, Unknown};
use crate::engine::{BoolId, IntId, Lit};
use crate::load::{Encoding, Image};
use crate::problem::Var;
use crate::table::Table;

#[derive(Default)]
pub struct Dictionary {
    images: Vec<Option<Image>>,
    integers: Table<IntId, Option<Unknown>>,
    booleans: Table<BoolId, Option<Literal>>,
}

impl Dictionary {
    /// `vars` has the problem's variable for each unknown that has one.
    pub fn new(vars: &[Option<Var>], encoding: &Encoding) -> Self {
        let images = Vec::from_iter(vars.iter().map(|&var| Some(encoding.integers[var?])));
        let (mut integers, mut booleans) = (Table::default(), Table::default());
        *booleans.entry(Lit::TRUE.id()) = Some(Literal::TRUE);
        for (number, &image) in images.iter().enumerate() {
            match image {
                Some(Image::Int(var)) => *integers.entry(var.id()) = Some(Unknown(number)),
                Some(Image::Bool(lit)) if lit.id() != Lit::TRUE.id() => {
                    *booleans.entry(lit.id()) =
                        Some(Literal { unknown: Unknown(number), is_negated: lit.is_negated() });
                }
                _ => {}
            }
        }
        Self { images, integers, booleans }
    }

    pub fn image(&self, unknown: Unknown) -> Option<Image> {
        *self.images.get(unknown.0)?
    }

    pub fn integer(&self, id: IntId) -> Option<Unknown> {
        self.integers.value(id)
    }

    pub fn literal(&self, lit: Lit) -> Option<Literal> {
        let literal = self.booleans.value(lit.id())?;
        Some(if lit.is_negated() { !literal } else { literal })
    }
}
