//! Gathers FlatZinc constraints into the constraints that the model's author wrote.

use std::collections::HashMap;

use fzn_lib::{Constraint, Model, Reification, Term, VarId};

use super::path;
use crate::{Culprit, Source};

#[derive(PartialEq, Eq, Hash)]
enum Identity<'m> {
    /// With the path that leads to it, since one predicate may be called from two places.
    Written(&'m str),
    Named(&'m str),
    Position(usize),
}

/// A constraint that only defines a hidden Boolean is in none: it rules out nothing, and any
/// number of others may rely on it.
pub fn of(model: &Model) -> Vec<Culprit> {
    let mut mentions = vec![0_usize; model.variables().len()];
    let controls = model.constraints().filter_map(control);
    controls.chain(model.output_variables()).for_each(|id| mentions[id.index()] += 1);

    let (mut culprits, mut places) = (Vec::<Culprit>::new(), HashMap::new());
    for (position, constraint) in model.constraints().enumerate() {
        if control(constraint).is_some_and(|id| mentions[id.index()] == 1) {
            continue;
        }
        let (identity, source): (_, Option<Source>) =
            match (constraint.path().and_then(path::conjunct), constraint.name()) {
                (Some((path, source)), _) => (Identity::Written(path), Some(source)),
                (None, Some(name)) => (Identity::Named(name), None),
                (None, None) => (Identity::Position(position), None),
            };
        let place = *places.entry(identity).or_insert_with(|| {
            culprits.push(Culprit { constraints: Vec::new(), name: None, source });
            culprits.len() - 1
        });
        let culprit = &mut culprits[place];
        culprit.constraints.push(position);
        culprit.name = culprit.name.take().or_else(|| constraint.name().map(str::to_owned));
    }
    culprits
}

fn control(constraint: Constraint) -> Option<VarId> {
    match constraint.reification() {
        Reification::Equivalent(Term::Var(id)) | Reification::Implied(Term::Var(id)) => Some(id),
        _ => None,
    }
}
