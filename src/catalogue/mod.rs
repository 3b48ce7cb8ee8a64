//! The implemented propagators and the variants that views derive from them.
//!
//! No variant is listed by hand. Each call in `table.rs` is loaded over each kind of variable, and
//! the propagators that were posted are read back. So a FlatZinc input reaches every variant listed.

mod examples;
#[cfg(test)]
mod mutation;
#[cfg(test)]
mod oracle;
mod table;
#[cfg(test)]
mod tests;
mod variant;

use std::collections::BTreeMap;
use std::fmt;

use examples::Example;
use fzn_lib::Model;
use variant::{Family, Implemented, Variant};

use crate::engine::{Engine, WithoutLearning};
use crate::load::load;
use crate::run::{Preparation, prepare};

/// Each variant with the first example that reaches it. Learning on and off do not count as two.
pub struct Catalogue(BTreeMap<Implemented, BTreeMap<Variant, Example>>);

impl Catalogue {
    pub fn new() -> Self {
        let mut catalogue: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        for example in examples::all() {
            for (implemented, variant) in posted(&example) {
                catalogue.entry(implemented).or_default().entry(variant).or_insert(example.clone());
            }
        }
        Self(catalogue)
    }

    /// The numbers of implemented propagators and of variants, in one family or in all.
    fn counts(&self, family: Option<Family>) -> (usize, usize) {
        let members =
            self.0.iter().filter(|(key, _)| family.is_none_or(|family| key.family == family));
        members.fold((0, 0), |(implemented, derived), (_, variants)| {
            (implemented + 1, derived + variants.len())
        })
    }
}

/// `None` if the example's predicate does not exist, or if the example is refused or fails at the root.
fn loaded(example: &Example) -> Option<Engine<WithoutLearning>> {
    let (model, options) = (Model::parse(example.text().as_bytes()).ok()?, example.options());
    let Preparation::Ready(prepared) = prepare(&model, &options, None).ok()? else { return None };
    let mut engine = Engine::new(Default::default());
    load(prepared.problem(), &options, &mut engine).ok()?;
    Some(engine)
}

fn posted(example: &Example) -> Vec<(Implemented, Variant)> {
    let Some(engine) = loaded(example) else { return Vec::new() };
    let classify =
        |(name, operands): (_, Vec<_>)| variant::classify(name, &operands, &engine.store);
    engine.propagators().map(classify).collect()
}

impl fmt::Display for Catalogue {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (Implemented { family, name }, variants) in &self.0 {
            writeln!(out, "{name} ({family:?}): {}", variants.len())?;
            for (variant, example) in variants {
                writeln!(out, "  {:<32} {variant}", example.predicate)?;
            }
            writeln!(out)?;
        }
        writeln!(out, "Variable type  Implemented  Derived  Ratio")?;
        for family in [
            Some(Family::Integer),
            Some(Family::Boolean),
            Some(Family::Set),
            Some(Family::Float),
            None,
        ] {
            let name = family.map_or("Overall".to_owned(), |family| format!("{family:?}"));
            let (implemented, derived) = self.counts(family);
            let ratio = derived as f64 / implemented as f64;
            writeln!(out, "{name:<13}  {implemented:>11}  {derived:>7}  {ratio:>5.2}")?;
        }
        Ok(())
    }
}
