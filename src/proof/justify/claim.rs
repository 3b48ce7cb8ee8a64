//! Chooses the justification of a claim by the constraint or certificate that it comes from.

use std::sync::Arc;

use hashbrown::HashMap;

use super::distinct::Matching;
use super::facts::Facts;
use super::linear::Inequality;
use crate::engine::{Claim, Ground};
use crate::origin::Origin;
use crate::proof::formula::{Int, Literal, Shape, Statement, Task};
use crate::proof::prover::{Prover, Refutation, Unjustified};
use crate::relax::Fact;

/// What the justifications keep from one claim to the next.
pub struct Memory {
    /// The groups that are posted whole, by their first statements.
    groups: HashMap<usize, usize>,
    matchings: HashMap<usize, Matching>,
    pub facts: Facts,
}

impl Memory {
    pub fn new(groups: HashMap<usize, usize>) -> Self {
        Self { groups, matchings: HashMap::new(), facts: Facts::default() }
    }
}

impl Prover<'_> {
    /// Writes the lemmas that a claim needs. Returns `None` if the formula already has the claim as
    /// a clause or by the definitions of its atoms, so that nothing has to be written.
    pub fn justify(
        &mut self,
        claim: &Claim,
        premises: &[Literal],
        memory: &mut Memory,
    ) -> Result<Option<Refutation>, Unjustified> {
        let number = match claim.ground {
            Ground::Constraint(Origin::Source(number)) => *number as usize,
            Ground::Constraint(Origin::Declaration) => return Ok(None),
            Ground::Constraint(Origin::Search | Origin::Presolve) => {
                return Ok(Some(Refutation::Conflicts));
            }
            Ground::Certificate(certificate) if let Some(cycle) = certificate.downcast_ref() => {
                return self.assuming(premises, |prover| prover.refute_cycle(cycle));
            }
            Ground::Certificate(certificate) => {
                let fact: Arc<Fact> = certificate.clone().downcast().map_err(|_| Unjustified)?;
                let (line, sum) = self.claimed_fact(&fact, &mut memory.facts)?;
                let inequality = Inequality::new(line, Literal::TRUE, &sum);
                return self.assuming(premises, |prover| Ok(prover.refute_inequality(inequality)));
            }
        };
        let (formula, line) = (self.formula, self.line_of(number));
        let Some(group) = memory.groups.get(&number).map(|&group| &formula.groups[group]) else {
            return match &formula.statements[number] {
                Statement::Clause(_) => Ok(None),
                Statement::AtMost(condition, sum) => self.assuming(premises, |prover| {
                    Ok(prover.refute_inequality(Inequality::new(line, *condition, sum)))
                }),
                Statement::Equal(condition, sum) => self.assuming(premises, |prover| {
                    prover.refute_equation(Inequality::new(line, *condition, sum))
                }),
            };
        };
        match &group.shape {
            Shape::Element { .. } => {
                self.assuming(premises, |prover| prover.refute_element(group, premises))
            }
            Shape::AllDifferent { items, first, .. } => {
                let matching = memory.matchings.entry(number).or_default();
                self.assuming(premises, |prover| {
                    prover.refute_all_different(group, items, *first, premises, matching)
                })
            }
            Shape::Resource { tasks, capacity, moments }
                if !has_only_open_starts(tasks, *capacity) =>
            {
                self.assuming(premises, |prover| prover.refute_resource(tasks, *capacity, moments))
            }
            // Their definitions propagate all that their propagators do.
            Shape::Table { .. } | Shape::Resource { .. } => Ok(Some(Refutation::Propagates)),
            // Bounds that meet fix the digits, and those decide the sum.
            Shape::Differs(..) | Shape::Declared => Ok(Some(Refutation::Conflicts)),
        }
    }

    fn assuming(
        &mut self,
        premises: &[Literal],
        refute: impl FnOnce(&mut Self) -> Result<Refutation, Unjustified>,
    ) -> Result<Option<Refutation>, Unjustified> {
        let is_possible = premises.iter().all(|&premise| self.assume(premise));
        if is_possible { refute(self).map(Some) } else { Ok(Some(Refutation::Conflicts)) }
    }
}

fn has_only_open_starts(tasks: &[Task], capacity: Int) -> bool {
    let is_rigid = |task: &Task| {
        task.is_present == Literal::TRUE && task.duration.fixed().and(task.usage.fixed()).is_some()
    };
    capacity.fixed().is_some() && tasks.iter().all(is_rigid)
}
