//! Of the literals of an at-most-one, only the heaviest can add to a sum. The tighter bounds that
//! follow decide constraints, narrow variables and shrink big-M values.

use hashbrown::{HashMap, HashSet};

use super::{bounds, coefficients};
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Kind, Linear, Literal, Problem, Span, Var};
use crate::table::{Table, key};

pub const RULE: Rule = Rule::global("bounds by at-most-ones", Keeps::All, 3, run);

/// A literal is tried in this many of its groups.
const MOST_GROUPS: usize = 4;

key! {
    /// Literals of which at most one is true.
    struct Group
}

type Groups = Table<Literal, Vec<Group>>;

fn run(workspace: &mut Workspace) -> Outcome {
    let groups = groups(&workspace.problem);
    if groups.len() == 0 {
        return Ok(());
    }
    workspace.edit_constraints(|workspace, constraints| {
        for constraint in constraints {
            let Kind::Linear(linear) = &constraint.kind else { continue };
            let mut grouped = HashSet::new();
            let [high, low] =
                [1, -1].map(|sign| saving(linear, sign, &groups, &workspace.problem, &mut grouped));
            if grouped.is_empty() {
                continue;
            }
            let activity =
                linear.activity(&workspace.problem.domains).plus(Span { min: low, max: -high });
            let (before, is_independent) = (workspace.reductions, |var| !grouped.contains(&var));
            workspace.origin = constraint.origin;
            coefficients::tighten(workspace, constraint, activity, is_independent);
            if workspace.reductions == before {
                bounds::use_activity(workspace, constraint, activity, is_independent)?;
            }
            if workspace.reductions > before {
                workspace.revisit(constraint);
            }
        }
        Ok(())
    })
}

/// The at-most-ones, and for each integer the literals that say that it has one value.
fn groups(problem: &Problem) -> Groups {
    let (mut groups, mut ids) = (Groups::default(), Table::<Group, ()>::default());
    let mut join = |literal, group| {
        if groups.entry(literal).len() < MOST_GROUPS {
            groups[literal].push(group);
        }
    };
    let (mut of_integer, mut is_named) = (HashMap::new(), HashSet::new());
    for constraint in &problem.constraints {
        match &constraint.kind {
            Kind::AtMostOne(literals) | Kind::ExactlyOne(literals) => {
                let group = ids.push(());
                literals.iter().for_each(|&literal| join(literal, group));
            }
            Kind::Linear(linear)
                if let [term] = linear.terms[..]
                    && term.coefficient == 1 =>
            {
                let (literal, value) = match (linear.equals(), linear.allowed.lacks_only()) {
                    (Some(value), _) => (constraint.control.holds_if, value),
                    (_, Some(value)) => (constraint.control.fails_if, value),
                    _ => continue,
                };
                if literal.var() != Var::ZERO && is_named.insert((term.var, value)) {
                    join(literal, *of_integer.entry(term.var).or_insert_with(|| ids.push(())));
                }
            }
            _ => {}
        }
    }
    groups
}

/// How far `sign · Σ` stays below the sum of its terms' maxima. Each literal that raises it counts in
/// the one of its groups that has the most such literals. `grouped` gets the variables involved.
fn saving(
    linear: &Linear,
    sign: i64,
    groups: &Groups,
    problem: &Problem,
    grouped: &mut HashSet<Var>,
) -> i128 {
    let raising = linear.terms.iter().filter(|term| problem.is_open(term.var)).filter_map(|term| {
        let literal = term.var.literal().negated_if(sign * term.coefficient < 0);
        Some((term, groups.get(literal).filter(|groups| !groups.is_empty())?))
    });
    if raising.clone().nth(1).is_none() {
        return 0;
    }
    let mut sizes = HashMap::<Group, u32>::new();
    raising
        .clone()
        .flat_map(|(_, groups)| groups)
        .for_each(|&group| *sizes.entry(group).or_default() += 1);
    let (mut heaviest, mut saving) = (HashMap::<Group, i64>::new(), 0);
    for (term, groups) in raising {
        if let Some(&group) =
            groups.iter().max_by_key(|group| sizes[*group]).filter(|group| sizes[*group] > 1)
        {
            let (known, weight) = (heaviest.entry(group).or_default(), term.coefficient.abs());
            saving += i128::from(weight.min(*known));
            *known = weight.max(*known);
            grouped.insert(term.var);
        }
    }
    saving
}
