//! The form that all rules rely on: no constraint mentions a variable that is fixed or has become a
//! view, and the `holds_if` of a linear constraint is not the constant false.

use super::relations::Relations;
use super::workspace::Workspace;
use crate::problem::{Argument, Constraint, Kind, Literal, SlotMut, VariableRef};

#[inline]
pub fn rewrite(workspace: &mut Workspace, constraint: &mut Constraint) {
    if workspace.is_stale(constraint) {
        substitute(&mut workspace.relations, constraint);
    }
    if let Kind::Linear(linear) = &mut constraint.kind
        && constraint.control.holds_if == Literal::FALSE
    {
        linear.allowed = linear.allowed.complement();
        constraint.control = !constraint.control;
    }
}

/// Rewrites all constraints, the goal and the advice.
pub fn restore(workspace: &mut Workspace) {
    if workspace.has_replacements {
        let mut constraints = std::mem::take(&mut workspace.problem.constraints);
        constraints.retain_mut(|constraint| {
            if workspace.is_stale(constraint) {
                rewrite(workspace, constraint);
                workspace.revisit(constraint);
            }
            !constraint.is_removed()
        });
        let Workspace { problem, relations, has_replacements, .. } = workspace;
        (problem.constraints, *has_replacements) = (constraints, false);
        let resolve = &mut |slot: SlotMut| resolve(relations, slot);
        problem.goals_mut().for_each(|goal| goal.visit_mut(resolve));
        problem.advice.visit_mut(resolve);
        problem.shown.visit_mut(resolve);
    }
    let problem = &mut workspace.problem;
    problem.shown.retain(
        |shown| !matches!(shown, VariableRef::Int(view) if problem.is_eliminated[view.var]),
    );
    if workspace.reductions > 0 {
        workspace.size = problem.size();
    }
}

fn substitute(relations: &mut Relations, constraint: &mut Constraint) {
    resolve(relations, SlotMut::Literal(&mut constraint.control.holds_if));
    resolve(relations, SlotMut::Literal(&mut constraint.control.fails_if));
    match &mut constraint.kind {
        Kind::Clause(literals) => literals.visit_mut(&mut |slot| resolve(relations, slot)),
        Kind::Global(global) => global.visit_mut(&mut |slot| resolve(relations, slot)),
        // The variables of an at-most-one may no longer be distinct, so it becomes a sum as well.
        kind => {
            let Some(linear) = kind.as_linear() else { return };
            let resolved =
                linear.weighted().map(|(weight, view)| (weight, relations.resolve(view)));
            let weighted: smallvec::SmallVec<[_; 4]> = resolved.collect();
            *kind = Kind::sum(weighted.iter().copied(), linear.allowed.clone());
        }
    }
}

fn resolve(relations: &mut Relations, slot: SlotMut) {
    match slot {
        SlotMut::Int(view) => *view = relations.resolve(*view),
        SlotMut::Literal(literal) => *literal = relations.resolve((*literal).into()).literal(),
        SlotMut::Set(set) => *set = relations.sets.root(*set),
    }
}
