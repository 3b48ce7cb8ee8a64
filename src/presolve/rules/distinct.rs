//! A clique of `x ≠ y` becomes one `all_different`, which propagates the same at less cost.

use crate::presolve::cover::cover;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Domain, Global, Problem, Strength, Var};

pub const RULE: Rule = Rule::global("cliques of ≠", Keeps::All, 2, run);

fn run(workspace: &mut Workspace) -> Outcome {
    let problem = &workspace.problem;
    let edges = problem.constraints.iter().enumerate();
    let (positions, edges): (Vec<usize>, Vec<[Var; 2]>) = edges
        .filter_map(|(position, constraint)| Some((position, edge(constraint, problem)?)))
        .unzip();
    let least_size = workspace.options.tuning.smallest_distinct_clique;
    let found = cover(&edges, least_size, least_size);
    for covered in found.covered {
        workspace.problem.constraints[positions[covered]].remove();
    }
    for clique in found.cliques {
        let items = clique.into_iter().map(Affine::from).collect();
        let distinct = Constraint::new(
            Global::AllDifferent { items, exempt: Domain::default() },
            workspace.origin,
        );
        workspace.add(Constraint { strength: Some(Strength::Value), ..distinct });
    }
    Ok(())
}

fn edge(constraint: &Constraint, problem: &Problem) -> Option<[Var; 2]> {
    let linear = constraint.unconditional_linear()?;
    let [x, y] = linear.terms[..] else { return None };
    let are_integers = [x, y].iter().all(|term| !problem.domains[term.var].is_boolean());
    ((x.coefficient, y.coefficient) == (1, -1)
        && linear.allowed.lacks_only() == Some(0)
        && are_integers)
        .then_some([x.var, y.var])
}
