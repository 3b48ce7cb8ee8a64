//! A variable that is only a name for a sum is replaced by that sum in the one constraint that uses it.
//!
//! Its domain has to hold every value of the sum. The result is kept short, because the literals of
//! a partial sum make for more general nogoods than those of its many terms do.

use crate::presolve::postsolve::Undo;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Kind, Linear, Term, Var};
use crate::table::Table;

pub const RULE: Rule = Rule::global("substitution", Keeps::All, 2, run);

fn run(workspace: &mut Workspace) -> Outcome {
    let (degrees, pinned) = (workspace.problem.degrees(), workspace.pinned());
    let longest = workspace.options.tuning.longest_substituted_sum;
    workspace.edit_constraints(|workspace, constraints| {
        // The exclusive or of the positions of each variable's constraints. If a variable has two,
        // either position gives the other.
        let mut positions: Table<Var, usize> = degrees.keys().map(|_| 0).collect();
        for (position, constraint) in constraints.iter().enumerate() {
            constraint.visit_vars(|var| positions[var] ^= position);
        }
        let mut is_changed = vec![false; constraints.len()];
        for position in 0..constraints.len() {
            if is_changed[position] {
                continue;
            }
            let Some(equation) = constraints[position].plain_equation() else { continue };
            let found = equation.terms.iter().find_map(|&term| {
                if degrees[term.var] != 2 || pinned[term.var] || term.coefficient.abs() != 1 {
                    return None;
                }
                let other = positions[term.var] ^ position;
                let user = constraints[other].plain_sum()?;
                let is_worthwhile = !constraints[other].is_removed()
                    && (2..=longest + 2 - equation.terms.len().min(longest))
                        .contains(&user.terms.len())
                    && equation.terms.len() <= longest;
                if !is_worthwhile || !is_implied_free(workspace, equation, term) {
                    return None;
                }
                let multiple = user.coefficient(term.var)? * term.coefficient;
                Some((term.var, other, user.less_multiple_of(equation, multiple)?))
            });
            let Some((var, other, linear)) = found else { continue };
            for term in &equation.terms {
                positions[term.var] ^= position ^ other;
            }
            workspace.eliminate(var, Undo::Solve { var, equation: Box::new(equation.clone()) });
            workspace.remove(&mut constraints[position]);
            (constraints[other].kind, is_changed[other]) = (Kind::Linear(linear), true);
            workspace.rewrote(&constraints[other]);
        }
        Ok(())
    })
}

fn is_implied_free(workspace: &Workspace, equation: &Linear, term: Term) -> bool {
    let domain = workspace.domain(term.var);
    let values = equation.solved_for(term.var, term.coefficient, &workspace.problem.domains);
    domain.is_bounded()
        && !domain.is_boolean()
        && values.is_some_and(|values| values.domain().is_subset(domain))
}
