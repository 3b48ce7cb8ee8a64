//! If all that stands against making a literal true is that it implies one atom, it may as well be
//! true whenever the atom is. The two then become one literal.
//!
//! MiniZinc's half-reification leaves many such Booleans. Nothing ever makes one true by propagation,
//! so a nogood that mentions it would prune much less than one that mentions the atom.

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Control, Kind, Literal, Problem, Var};
use crate::table::Table;

pub const RULE: Rule = Rule::global("sole implications", Keeps::Shown, 2, run);

/// What can be violated when a literal becomes true.
#[derive(Clone, Copy, Default)]
enum Locks {
    #[default]
    None,
    /// The constraint at this position.
    One(usize),
    Many,
}

fn run(workspace: &mut Workspace) -> Outcome {
    let (mut locks, pinned) = (count_locks(&workspace.problem), workspace.pinned());
    for literal in locks.keys().filter(|literal| !pinned[literal.var()]) {
        let Locks::One(position) = locks[literal] else { continue };
        let constraint = &workspace.problem.constraints[position];
        if let Some([x, y]) = constraint.exclusion() {
            let implied = if x == literal { !y } else { !x };
            if let Some(known) = &mut workspace.known {
                known.assign(literal, known.value(implied.into()) == 1);
            }
            workspace.equate(literal.into(), implied.into());
            *locks.entry(implied) = Locks::Many;
        } else if constraint.control == Control::only_if(literal)
            && let Some(atom) = constraint.as_atom(&workspace.problem.domains)
        {
            if let Some(known) = &mut workspace.known {
                known.assign(literal, atom.holds(&known.integers));
            }
            workspace.problem.constraints[position].control = Control::exactly_if(literal);
            workspace.rewrote_at(literal.var());
        } else {
            continue;
        }
        *locks.entry(!literal) = Locks::Many;
    }
    Ok(())
}

fn count_locks(problem: &Problem) -> Table<Literal, Locks> {
    let mut locks = Table::<Literal, Locks>::default();
    for (position, constraint) in problem.constraints.iter().enumerate() {
        visit_locked(constraint, |literal| {
            if problem.is_open(literal.var()) && problem.domains[literal.var()].is_boolean() {
                let entry = locks.entry(literal);
                *entry = if let Locks::None = entry { Locks::One(position) } else { Locks::Many };
            }
        });
    }
    locks
}

/// Shows `visit` each literal that could violate the constraint by becoming true. An integer is
/// shown as though it were a Boolean.
fn visit_locked(constraint: &Constraint, mut visit: impl FnMut(Literal)) {
    let Control { holds_if, fails_if } = constraint.control;
    let mut both_ways = |var: Var| [var.literal(), !var.literal()].into_iter().for_each(&mut visit);
    match &constraint.kind {
        _ if fails_if != Literal::FALSE => return constraint.visit_vars(both_ways),
        Kind::Global(_) | Kind::ExactlyOne(_) => return constraint.visit_vars(both_ways),
        Kind::Linear(linear) if !linear.allowed.is_interval() => {
            linear.terms.iter().for_each(|term| both_ways(term.var));
        }
        Kind::Linear(linear) => {
            let hull = linear.allowed.hull();
            for term in &linear.terms {
                let raising = term.var.literal().negated_if(term.coefficient < 0);
                if hull.max < i64::MAX {
                    visit(raising);
                }
                if hull.min > i64::MIN {
                    visit(!raising);
                }
            }
        }
        Kind::Clause(literals) => literals.iter().for_each(|&literal| visit(!literal)),
        Kind::AtMostOne(literals) => literals.iter().copied().for_each(&mut visit),
    }
    visit(holds_if);
}
