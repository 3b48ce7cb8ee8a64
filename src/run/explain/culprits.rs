//! Gathers FlatZinc constraints into the constraints that the model's author wrote.

use std::collections::{HashMap, HashSet};

use fzn_lib::{Constraint, Model, Reification, Term, VarId};

use super::path;
use crate::api::{Culprit, Source};
use crate::lower::variables_of;

#[derive(PartialEq, Eq, Hash)]
enum Identity<'m> {
    /// The call path of a conjunct. Its location would not do, as a predicate may be called twice.
    Written(&'m str),
    Named(&'m str),
    Position(usize),
}

/// A reified constraint that only defines an unprinted Boolean belongs to no culprit: it rules out
/// nothing, and any number of others may rely on it.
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

/// The FlatZinc constraints that each culprit needs: its own, and the definitions of the
/// subexpressions that it shares with others. MiniZinc writes those only once.
pub fn groups(model: &Model, culprits: &[Culprit]) -> Vec<Vec<usize>> {
    let constraints: Vec<Constraint> = model.constraints().collect();
    let shown: HashSet<VarId> = model.output_variables().collect();
    let defined =
        |position: usize| constraints[position].defined().filter(|id| !shown.contains(id));
    let mut is_definition = vec![true; constraints.len()];
    // A culprit that consists only of definitions does not share them, or it could never be named.
    for culprit in culprits
        .iter()
        .filter(|culprit| culprit.constraints.iter().all(|&own| defined(own).is_some()))
    {
        culprit.constraints.iter().for_each(|&own| is_definition[own] = false);
    }
    let definitions: HashMap<VarId, usize> = (0..constraints.len())
        .filter(|&position| is_definition[position])
        .filter_map(|position| Some((defined(position)?, position)))
        .collect();
    let group = |culprit: &Culprit| {
        let (mut group, mut next) = (culprit.constraints.clone(), 0);
        let mut members: HashSet<usize> = group.iter().copied().collect();
        while let Some(&position) = group.get(next) {
            let needed =
                variables_of(constraints[position]).filter_map(|id| definitions.get(&id).copied());
            group.extend(needed.filter(|&definition| members.insert(definition)));
            next += 1;
        }
        group
    };
    culprits.iter().map(group).collect()
}

fn control(constraint: Constraint) -> Option<VarId> {
    match constraint.reification() {
        Reification::Equivalent(Term::Var(id)) | Reification::Implied(Term::Var(id)) => Some(id),
        _ => None,
    }
}
