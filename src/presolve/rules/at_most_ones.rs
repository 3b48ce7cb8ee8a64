//! Finds the at-most-ones that a model spells out as clauses of two literals.

use crate::presolve::cover::cover;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Kind, Literal, Var};
use crate::table::Table;

pub const RULE: Rule = Rule::global("at-most-ones", Keeps::All, 3, run);

fn run(workspace: &mut Workspace) -> Outcome {
    let constraints = &mut workspace.problem.constraints;
    // Clauses on the literals of atoms are better left as they are.
    let mut names_atom = Table::<Var, bool>::default();
    for constraint in constraints.iter() {
        if let (Some(literal), Kind::Linear(linear)) =
            (constraint.control.equivalent(), &constraint.kind)
        {
            *names_atom.entry(literal.var()) |= linear.terms.len() == 1;
        }
    }
    let is_plain =
        |literal: Literal| !names_atom.value(literal.var()) && literal.var() != Var::ZERO;
    let (mut positions, mut edges) = (Vec::new(), Vec::new());
    for (position, constraint) in constraints.iter().enumerate() {
        if let Some([x, y]) = constraint.exclusion()
            && is_plain(x)
            && is_plain(y)
        {
            positions.push(position);
            edges.push([x, y]);
        }
    }
    // Loading turns a short at-most-one into clauses again, so short ones must not share a pair.
    let found = cover(&edges, 3, workspace.options.tuning.smallest_exclusive_clique);
    found.covered.into_iter().for_each(|edge| constraints[positions[edge]].remove());
    for clique in found.cliques {
        workspace.require(Kind::AtMostOne(clique.into()));
    }
    Ok(())
}
