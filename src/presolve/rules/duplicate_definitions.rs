//! Constraints with one body, or with opposite bodies, are merged.
//!
//! Two literals that are each equivalent to it are equal, so one literal is left for each `x = v`
//! and each `x ≤ v`. A literal that implies the body then only has to imply that literal. Two
//! halves of an equivalence are joined.

use std::hash::{Hash, Hasher};

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Control, Domain, Kind, Literal, Literals, Var};

pub const RULE: Rule = Rule::global("duplicate definitions", Keeps::All, 3, run);

/// A clause or a linear constraint, taken to be equal to its negation.
#[derive(Clone, Copy)]
struct Body<'a>(&'a Kind);

enum Change {
    Remove,
    /// The constraint is removed, and these two become equal.
    Equate(Literal, Literal),
    /// The constraint is replaced by a clause: the first literal implies the second.
    Imply(Literal, Literal),
    Control(Control),
}

fn run(workspace: &mut Workspace) -> Outcome {
    workspace.edit_constraints(|workspace, constraints| {
        for (position, change) in changes(constraints) {
            let constraint = &mut constraints[position];
            workspace.origin = constraint.origin;
            match change {
                Change::Remove => {}
                Change::Equate(x, y) => workspace.equate(x.into(), y.into()),
                Change::Imply(x, y) => {
                    workspace.require(Kind::Clause(Literals::from_slice(&[!x, y])))
                }
                Change::Control(control) => {
                    constraint.control = control;
                    continue;
                }
            }
            workspace.remove(constraint);
        }
        Ok(())
    })
}

fn changes(constraints: &[Constraint]) -> Vec<(usize, Change)> {
    let bodies = || {
        let all = constraints.iter().enumerate();
        all.filter_map(|(position, constraint)| {
            Some((position, Body::of(constraint)?, oriented(constraint, constraint.control)))
        })
    };
    let count =
        constraints.iter().filter(|constraint| constraint.control.equivalent().is_some()).count();
    let (mut changes, mut definitions) = (Vec::new(), HashMap::with_capacity(count));
    for (position, body, control) in bodies() {
        let Some(literal) = control.equivalent() else { continue };
        match definitions.entry(body) {
            Entry::Vacant(entry) => _ = entry.insert(literal),
            Entry::Occupied(entry) => {
                changes.push((position, Change::Equate(*entry.get(), literal)))
            }
        }
    }
    let mut halves =
        HashMap::<(Body, Var), (u32, Control)>::with_capacity(constraints.len() - count);
    for (position, body, control) in bodies().filter(|(.., control)| control.equivalent().is_none())
    {
        let holds = control.fails_if == Literal::FALSE;
        let switch = if holds { control.holds_if } else { control.fails_if };
        if let Some(&literal) = definitions.get(&body) {
            changes.push((position, Change::Imply(switch, literal.negated_if(!holds))));
        } else if switch != Literal::TRUE || matches!(body.0, Kind::Clause(_)) {
            let (first, known) =
                *halves.entry((body, switch.var())).or_insert((position as u32, control));
            let first = first as usize;
            let whole = Control::exactly_if(switch.negated_if(!holds));
            if first != position && known == control {
                changes.push((position, Change::Remove));
            } else if switch != Literal::TRUE && known == oriented_half(whole, !holds) {
                changes.push((first, Change::Control(oriented(&constraints[first], whole))));
                changes.push((position, Change::Remove));
            }
        }
    }
    changes
}

/// The half of an equivalence under which the body holds, or the one under which it fails.
fn oriented_half(whole: Control, holds: bool) -> Control {
    if holds { Control::only_if(whole.holds_if) } else { !Control::only_if(whole.fails_if) }
}

/// Of a linear body and its negation, the one that is bounded below is canonical. This converts the
/// constraint's control to that of the canonical body, or back.
fn oriented(constraint: &Constraint, control: Control) -> Control {
    match &constraint.kind {
        Kind::Linear(linear) if linear.allowed.hull().min == i64::MIN => !control,
        _ => control,
    }
}

/// The values at which membership changes. A domain has the same as its complement.
fn borders(domain: &Domain) -> impl Iterator<Item = i64> {
    let ends = domain.ranges().flat_map(|range| [range.min, range.max.saturating_add(1)]);
    ends.filter(|&end| end != i64::MIN && end != i64::MAX)
}

impl<'a> Body<'a> {
    fn of(constraint: &'a Constraint) -> Option<Self> {
        matches!(constraint.kind, Kind::Clause(_) | Kind::Linear(_))
            .then_some(Self(&constraint.kind))
    }
}

impl Hash for Body<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.0 {
            Kind::Clause(literals) => literals.hash(state),
            Kind::Linear(linear) => {
                linear.terms.hash(state);
                borders(&linear.allowed).for_each(|border| border.hash(state));
            }
            _ => {}
        }
    }
}

impl PartialEq for Body<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self.0, other.0) {
            (Kind::Clause(ours), Kind::Clause(theirs)) => ours == theirs,
            (Kind::Linear(ours), Kind::Linear(theirs)) => {
                ours.terms == theirs.terms && borders(&ours.allowed).eq(borders(&theirs.allowed))
            }
            _ => false,
        }
    }
}

impl Eq for Body<'_> {}
