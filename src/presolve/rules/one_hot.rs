//! Booleans as an integer. If exactly one of some Booleans is true, and an integer is a sum of them
//! with distinct weights, then each Boolean says that the integer has one value.
//!
//! Loading makes the Booleans those value literals. The integer is then a view of them, which any
//! integer propagator can use, and they are the inverse view of it.

use hashbrown::{HashMap, HashSet};

use crate::presolve::rule::{Keeps, Rule, Switch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{
    Affine, Constraint, Control, Domain, Kind, Linear, Literal, Literals, Problem, Term, Var,
};

pub const RULE: Rule = Rule::global("one-hot encodings", Keeps::All, 1, run).under(Switch::Views);

/// A sum is compared with this many of the groups that its first Boolean is in.
const MOST_GROUPS: usize = 8;

fn run(workspace: &mut Workspace) -> Outcome {
    let problem = &workspace.problem;
    let (mut groups, mut sums) = (Vec::new(), Vec::new());
    for (position, constraint) in problem.constraints.iter().enumerate() {
        match constraint.unconditional_linear() {
            Some(linear) if linear.terms.len() < 3 || linear.equals().is_none() => {}
            Some(linear) if let Some(integer) = only_integer(linear, problem) => {
                sums.push((position, integer))
            }
            _ => groups.extend(exactly_one(constraint, problem)),
        }
    }
    if sums.is_empty() {
        return Ok(());
    }
    let mut groups_of = HashMap::<Var, Vec<&Literals>>::new();
    for group in &groups {
        group.iter().for_each(|literal| groups_of.entry(literal.var()).or_default().push(group));
    }
    workspace.edit_constraints(|workspace, constraints| {
        for (position, integer) in sums {
            let Kind::Linear(linear) = &constraints[position].kind else { continue };
            let boolean = linear.terms.iter().find(|term| term.var != integer.var);
            let groups = boolean.and_then(|term| groups_of.get(&term.var));
            let mut candidates = groups.into_iter().flatten().take(MOST_GROUPS);
            if let Some(values) = candidates.find_map(|group| values(linear, integer, group)) {
                workspace.origin = constraints[position].origin;
                workspace.remove(&mut constraints[position]);
                encode(workspace, integer, &values)?;
            }
        }
        Ok(())
    })
}

fn only_integer(linear: &Linear, problem: &Problem) -> Option<Term> {
    let mut integers = linear.terms.iter().filter(|term| !problem.domains[term.var].is_boolean());
    let (Some(&only), None) = (integers.next(), integers.next()) else { return None };
    Some(only)
}

fn exactly_one(constraint: &Constraint, problem: &Problem) -> Option<Literals> {
    if let Kind::ExactlyOne(literals) = &constraint.kind {
        return Some(literals.clone());
    }
    let (literals, counts) = constraint.unconditional_linear()?.as_count(&problem.domains)?;
    match counts.fixed()? {
        1 => Some(literals),
        count if count + 1 == literals.len() as i64 => {
            Some(literals.iter().map(|&literal| !literal).collect())
        }
        _ => None,
    }
}

/// The value of the integer's term where each literal is the true one, if these are distinct.
fn values(linear: &Linear, integer: Term, group: &Literals) -> Option<Vec<(Literal, i64)>> {
    let booleans = linear.terms.len() - 1;
    if !(booleans..=booleans + 1).contains(&group.len())
        || group.iter().any(|literal| literal.var() == integer.var)
    {
        return None;
    }
    let weight = |literal: &Literal| linear.coefficient(literal.var()).unwrap_or(0);
    let if_none: i64 = group.iter().filter(|literal| literal.is_negated()).map(weight).sum();
    let value = |literal: &Literal| {
        let gain = if literal.is_negated() { -weight(literal) } else { weight(literal) };
        Some((*literal, Domain::single(linear.equals()? - if_none - gain).fixed()?))
    };
    let values: Vec<_> = group.iter().map(value).collect::<Option<_>>()?;
    let is_covered = group.iter().filter(|literal| weight(literal) != 0).count() == booleans;
    let are_distinct =
        values.iter().map(|(_, value)| value).collect::<HashSet<_>>().len() == values.len();
    (is_covered && are_distinct).then_some(values)
}

fn encode(workspace: &mut Workspace, integer: Term, values: &[(Literal, i64)]) -> Outcome {
    let var = Affine::from(integer.var);
    for &(literal, value) in values {
        let kind = Kind::sum([(integer.coefficient, var)].into_iter(), Domain::single(value));
        workspace.add(Constraint {
            control: Control::exactly_if(literal),
            ..Constraint::new(kind, workspace.origin)
        });
    }
    let possible = Domain::of_values(values.iter().map(|&(_, value)| value));
    workspace.restrict(var, &possible.divided(integer.coefficient))
}
