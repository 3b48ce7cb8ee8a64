//! Weakens `b ↔ C` to one direction where the problem only ever gains from `b` being true, or only
//! from its being false (Plaisted and Greenbaum, 1986; Feydy, Somogyi and Stuckey, 2011). A
//! definition that nothing uses is dropped. Postsolve gives `b` its defined value again.

use crate::presolve::locks::Locks;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::Literal;

pub const RULE: Rule = Rule::global("half-reification", Keeps::Shown, 3, run);

fn run(workspace: &mut Workspace) -> Outcome {
    if workspace
        .problem
        .constraints
        .iter()
        .all(|constraint| constraint.control.equivalent().is_none())
    {
        return Ok(());
    }
    for definition in Locks::new(&workspace.problem, &workspace.pinned(), false).definitions {
        let problem = &mut workspace.problem;
        let is_used = definition.rise_hurts || definition.fall_hurts;
        // The name of an atom costs nothing, since loading makes it the atom's literal.
        if is_used && problem.constraints[definition.constraint].as_atom(&problem.domains).is_some()
        {
            continue;
        }
        let Some(step) = definition.step(problem) else { continue };
        let constraint = &mut problem.constraints[definition.constraint];
        if !is_used {
            constraint.remove();
            workspace.eliminate(definition.var, step);
            continue;
        }
        // Where the variable takes the value that hurts, nothing needs to follow from it.
        let unwanted = definition.var.literal().negated_if(definition.fall_hurts);
        if constraint.control.holds_if == unwanted {
            constraint.control.holds_if = Literal::FALSE;
        } else {
            constraint.control.fails_if = Literal::FALSE;
        }
        workspace.rewrote_at(definition.var);
        workspace.postsolve.push(step);
    }
    Ok(())
}
