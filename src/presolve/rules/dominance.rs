//! Dominated columns (Gamrath, Koch, Martin, Miltenberger and Weninger, 2015).
//!
//! `x` dominates `y` if raising `x` and lowering `y` by one never hurts. Some optimum then has `x` at
//! its maximum or `y` at its minimum. So in an inequality whose slack both use up, `y` can be
//! bounded as though `x` were at its maximum. Either variable may be taken with a minus sign.

use crate::presolve::locks::Locks;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Domain, Linear, Literal, Problem, Span, Term, Var};
use crate::ranges::Range;
use crate::table::Table;

pub const RULE: Rule = Rule::global("dominance", Keeps::Optimum, 12, run);

/// It compares this many entries of columns for each argument in the problem.
const EFFORT: u64 = 8;
const LEAST_EFFORT: u64 = 1000;

/// A variable's coefficient in one side of a constraint, written as `Σ ≤ bound`.
#[derive(Clone, Copy)]
struct Entry {
    row: u32,
    coefficient: i64,
}

/// The entries of each variable by row. A variable that may not move has no column.
struct Columns(Table<Var, Option<Vec<Entry>>>);

fn run(workspace: &mut Workspace) -> Outcome {
    let locks = Locks::new(&workspace.problem, &Table::default(), true);
    let (columns, mut effort) =
        (Columns::new(&workspace.problem, &locks), LEAST_EFFORT + EFFORT * workspace.size);
    workspace.edit_constraints(|workspace, constraints| {
        for constraint in constraints.iter().filter(|constraint| constraint.is_unconditional()) {
            let Some(linear) = constraint.kind.as_linear() else { continue };
            for sign in [1, -1] {
                narrow_in_row(workspace, &linear, sign, &columns, &mut effort)?;
            }
        }
        Ok(())
    })?;
    if let Some(known) = &mut workspace.known {
        locks.follow(&workspace.problem, known);
    }
    Ok(())
}

/// Uses the side `sign · Σ ≤ bound` of a constraint.
fn narrow_in_row(
    workspace: &mut Workspace,
    linear: &Linear,
    sign: i64,
    columns: &Columns,
    effort: &mut u64,
) -> Outcome {
    let (allowed, activity) = (linear.allowed.hull(), linear.activity(&workspace.problem.domains));
    let (bound, least) =
        if sign > 0 { (allowed.max, activity.min) } else { (allowed.min, activity.max) };
    if bound == i64::MAX || bound == i64::MIN || !Span::is_finite(least) {
        return Ok(());
    }
    let slack = i128::from(sign) * (i128::from(bound) - least);
    // The variable with the sign under which raising it uses up slack.
    let signed = |term: &Term| Affine {
        var: term.var,
        scale: (sign * term.coefficient).signum(),
        offset: 0,
    };
    let movable = Vec::from_iter(linear.terms.iter().filter(|term| columns.0[term.var].is_some()));
    let pairs = movable.iter().flat_map(|&x| movable.iter().map(move |&y| (x, y)));
    for (x, y) in pairs.filter(|(x, y)| x != y) {
        let Some(less) = effort.checked_sub(1) else { break };
        *effort = less;
        let (Some(xs), Some(ys)) =
            (workspace.problem.bounds(signed(x)), workspace.problem.bounds(signed(y)))
        else {
            continue;
        };
        let left = slack - i128::from(x.coefficient.abs()) * i128::from(xs.max - xs.min);
        let steps = left.max(0) / i128::from(y.coefficient.abs());
        if steps < i128::from(ys.max - ys.min) && columns.dominates(signed(x), signed(y), effort) {
            if let Some(known) = &mut workspace.known {
                let shift = (xs.max - known.value(signed(x))).min(known.value(signed(y)) - ys.min);
                known.integers[x.var] += signed(x).scale * shift;
                known.integers[y.var] -= signed(y).scale * shift;
            }
            workspace.restrict(signed(y), &Domain::at_most(ys.min + steps as i64))?;
        }
    }
    Ok(())
}

impl Columns {
    fn new(problem: &Problem, locks: &Locks) -> Self {
        let is_movable =
            |var| problem.domains[var].is_interval() && problem.domains[var].is_bounded();
        let mut columns =
            Self(problem.domains.keys().map(|var| is_movable(var).then(Vec::new)).collect());
        let mut definitions = vec![None; problem.constraints.len()];
        for definition in &locks.definitions {
            (definitions[definition.constraint], columns.0[definition.var]) =
                (Some(definition), None);
        }
        problem.objectives().for_each(|cost| columns.0[cost.var] = None);
        let mut rows = 0..;
        for (constraint, definition) in problem.constraints.iter().zip(definitions) {
            let control = constraint.control;
            (columns.0[control.holds_if.var()], columns.0[control.fails_if.var()]) = (None, None);
            let Some(linear) = constraint.kind.as_linear() else {
                constraint.visit_vars(|var| columns.0[var] = None);
                continue;
            };
            let sides = match definition {
                Some(definition) => [definition.side(problem), None],
                None => [
                    (control.holds_if != Literal::FALSE).then(|| linear.allowed.clone()),
                    (control.fails_if != Literal::FALSE).then(|| linear.allowed.complement()),
                ],
            };
            for side in sides.into_iter().flatten() {
                let (Range { min, max }, has_gaps) = (side.hull(), !side.is_interval());
                let signs = [
                    (has_gaps || max < i64::MAX).then_some(1),
                    (has_gaps || min > i64::MIN).then_some(-1),
                ];
                signs
                    .into_iter()
                    .flatten()
                    .zip(&mut rows)
                    .for_each(|(sign, row)| columns.add(row, sign, &linear));
            }
        }
        columns
    }

    fn add(&mut self, row: u32, sign: i64, linear: &Linear) {
        for term in &linear.terms {
            if let Some(column) = &mut self.0[term.var] {
                column.push(Entry { row, coefficient: sign * term.coefficient });
            }
        }
    }

    /// Whether no row has a greater coefficient for `x` than for `y`.
    fn dominates(&self, x: Affine, y: Affine, effort: &mut u64) -> bool {
        let (Some(xs), Some(ys)) = (&self.0[x.var], &self.0[y.var]) else { return false };
        let (mut xs, mut ys) = (xs.iter().peekable(), ys.iter().peekable());
        while let Some(row) = xs.peek().into_iter().chain(ys.peek()).map(|entry| entry.row).min() {
            let [of_x, of_y] = [&mut xs, &mut ys].map(|column| {
                column.next_if(|entry| entry.row == row).map_or(0, |entry| entry.coefficient)
            });
            *effort = effort.saturating_sub(1);
            if x.scale * of_x > y.scale * of_y {
                return false;
            }
        }
        true
    }
}
