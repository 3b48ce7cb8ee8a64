//! Where one sum contains another that an equation has a name for, the name takes its place.
//!
//! MiniZinc writes each of a series of running totals out in full. This makes them a chain again, in
//! which a nogood can speak of a total and not of all the terms before it.

use std::cmp::Reverse;

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Kind, Linear, Term, Var};
use crate::table::Table;

pub const RULE: Rule = Rule::global("shared sums", Keeps::All, PASSES, run).once();

const PASSES: u64 = 3;
/// It compares about this many terms for each entry of the problem.
const COMPARISONS_PER_ENTRY: u64 = 16;

fn run(workspace: &mut Workspace) -> Outcome {
    let mut allowance = COMPARISONS_PER_ENTRY * workspace.size;
    let degrees = workspace.problem.degrees();
    workspace.edit_constraints(|workspace, constraints| {
        let length =
            |position: usize| constraints[position].plain_sum().map_or(0, |sum| sum.terms.len());
        let mut order = Vec::from_iter((0..constraints.len()).filter(|&at| length(at) >= 3));
        // A sum uses only equations that come later in this order, and so are still as they were.
        order.sort_by_key(|&position| Reverse(length(position)));
        let equations_on = index(&order, constraints, &degrees);
        for (rank, &position) in order.iter().enumerate() {
            let Some(sum) = constraints[position].plain_sum() else { continue };
            let listed = sum.terms.iter().filter_map(|term| equations_on.get(term.var));
            let later = listed.flat_map(|ranks| &ranks[ranks.partition_point(|&at| at <= rank)..]);
            let mut ranks = Vec::from_iter(later.copied());
            ranks.sort_unstable();
            ranks.dedup();
            let mut shortened: Option<Linear> = None;
            for equation in ranks.iter().filter_map(|&at| constraints[order[at]].plain_equation()) {
                let Some(rest) = allowance.checked_sub(equation.terms.len() as u64) else {
                    return Ok(());
                };
                allowance = rest;
                shortened = with_name(shortened.as_ref().unwrap_or(sum), equation).or(shortened);
            }
            if let Some(sum) = shortened {
                constraints[position].kind = Kind::Linear(sum);
                workspace.rewrote(&constraints[position]);
            }
        }
        Ok(())
    })
}

/// For each variable, the ranks in `order` of the equations in which it is one of the two rarest.
/// A sum that has all the terms of an equation but one has one of those two.
fn index(
    order: &[usize],
    constraints: &[Constraint],
    degrees: &Table<Var, u32>,
) -> Table<Var, Vec<usize>> {
    let mut equations_on = Table::<Var, Vec<usize>>::default();
    for (rank, &position) in order.iter().enumerate() {
        if let Some(equation) = constraints[position].plain_equation() {
            let mut vars = Vec::from_iter(equation.terms.iter().map(|term| term.var));
            vars.select_nth_unstable_by_key(1, |&var| degrees[var]);
            vars[..2].iter().for_each(|&var| equations_on.entry(var).push(rank));
        }
    }
    equations_on
}

/// If `sum` has a multiple of all the terms of `equation` but one, that one takes their place.
fn with_name(sum: &Linear, equation: &Linear) -> Option<Linear> {
    let multiple_of = |term: &Term| {
        let coefficient = sum.coefficient(term.var)?;
        (coefficient % term.coefficient == 0).then_some(coefficient / term.coefficient)
    };
    let mut missing = equation.terms.iter().filter(|term| sum.coefficient(term.var).is_none());
    let name = missing.next().filter(|name| name.coefficient.abs() == 1)?;
    let mut multiples = equation.terms.iter().filter(|&term| term != name).map(multiple_of);
    let multiple = multiples.next()??;
    if !multiples.all(|other| other == Some(multiple)) {
        return None;
    }
    sum.less_multiple_of(equation, multiple)
}
