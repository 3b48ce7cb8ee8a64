//! Linear constraints over the same terms are merged, and one that always holds may decide another.
//! So `x ≤ y` and `y ≤ x` become an equation.

use hashbrown::HashMap;

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Kind, Linear, Literal, Term};

pub const RULE: Rule = Rule::global("parallel rows", Keeps::All, 3, run);

/// The positions of two constraints over the same terms. The first is enforced wherever the second is.
struct Pair {
    first: usize,
    second: usize,
}

fn run(workspace: &mut Workspace) -> Outcome {
    workspace.edit_constraints(|workspace, constraints| {
        for Pair { first, second } in pairs(constraints) {
            let Ok([first, second]) = constraints.get_disjoint_mut([first, second]) else {
                continue;
            };
            if !first.is_removed() && !second.is_removed() {
                workspace.origin = second.origin;
                combine(workspace, first, second)?;
            }
        }
        Ok(())
    })
}

fn pairs(constraints: &[Constraint]) -> Vec<Pair> {
    let rows = || {
        constraints.iter().enumerate().filter_map(|(position, constraint)| match &constraint.kind {
            Kind::Linear(Linear { terms, .. }) if terms.len() > 1 => {
                Some((position, &terms[..], constraint))
            }
            _ => None,
        })
    };
    let (mut firsts, mut pairs) =
        (HashMap::<(&[Term], Literal), usize>::with_capacity(rows().count()), Vec::new());
    for (second, terms, constraint) in
        rows().filter(|(.., row)| row.control.fails_if == Literal::FALSE)
    {
        let first = *firsts.entry((terms, constraint.control.holds_if)).or_insert(second);
        pairs.extend((first != second).then_some(Pair { first, second }));
    }
    for (second, terms, _) in rows().filter(|(.., row)| !row.is_unconditional()) {
        pairs.extend(firsts.get(&(terms, Literal::TRUE)).map(|&first| Pair { first, second }));
    }
    pairs
}

fn combine(workspace: &mut Workspace, first: &mut Constraint, second: &mut Constraint) -> Outcome {
    let (Kind::Linear(known), Kind::Linear(other)) = (&mut first.kind, &second.kind) else {
        return Ok(());
    };
    let both = known.allowed.intersection(&other.allowed);
    if both.is_empty() {
        return workspace.settle(second, false);
    } else if first.control != second.control {
        return if both == known.allowed { workspace.settle(second, true) } else { Ok(()) };
    }
    // Two `≠` stay apart, since one constraint with several holes would propagate less.
    if both.is_interval() || both == known.allowed || both == other.allowed {
        (known.allowed, first.strength) = (both, first.strength.or(second.strength));
        workspace.rewrote(first);
        workspace.remove(second);
    }
    Ok(())
}
