//! Grows at-most-ones to maximal cliques, and removes what they then contain. A clause within an
//! at-most-one makes it an exactly-one.

use std::borrow::Cow;
use std::cmp::Reverse;

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Constraint, Kind, Literal, Literals};
use crate::table::Table;

pub const RULE: Rule = Rule::global("cliques", Keeps::All, 8, run);

/// It reads this many literals of cliques for each argument in the problem.
const EFFORT: u64 = 6;
const LEAST_EFFORT: u64 = 10_000;

/// Two literals are neighbours if some constraint lets at most one of them be true.
struct Conflicts {
    cliques: Vec<Clique>,
    cliques_of: Table<Literal, Vec<usize>>,
    /// A literal is marked if its entry equals `mark`. Raising `mark` clears all marks.
    marks: Table<Literal, u64>,
    mark: u64,
    effort: u64,
}

struct Clique {
    position: usize,
    literals: Literals,
}

fn run(workspace: &mut Workspace) -> Outcome {
    let is_long = |constraint: &Constraint| {
        matches!(constraint.kind, Kind::AtMostOne(_) | Kind::ExactlyOne(_))
    };
    if !workspace.problem.constraints.iter().any(is_long) {
        return Ok(());
    }
    let mut conflicts = Conflicts::new(workspace);
    let mut order = Vec::from_iter(
        (0..conflicts.cliques.len()).filter(|&index| conflicts.cliques[index].literals.len() > 2),
    );
    order.sort_by_key(|&index| Reverse(conflicts.cliques[index].literals.len()));
    let shortest = workspace.options.tuning.smallest_exclusive_clique;
    workspace.edit_constraints(|workspace, constraints| {
        for position in 0..constraints.len() {
            complete_by_clause(workspace, constraints, position, &mut conflicts)?;
        }
        for index in order {
            let Clique { position, literals } = &conflicts.cliques[index];
            let (position, mut literals) = (*position, literals.clone());
            if constraints[position].is_removed() {
                continue;
            }
            let extension = conflicts.extension(&literals);
            if let Kind::ExactlyOne(_) = constraints[position].kind {
                extension.into_iter().try_for_each(|literal| workspace.enforce(!literal))?;
            } else if !extension.is_empty() && literals.len() + extension.len() >= shortest {
                literals.extend(extension);
                constraints[position].kind = Kind::AtMostOne(literals.clone());
                workspace.rewrote(&constraints[position]);
            }
            for inner in conflicts.cliques_within(&literals, constraints) {
                if inner != position && !matches!(constraints[inner].kind, Kind::ExactlyOne(_)) {
                    workspace.remove(&mut constraints[inner]);
                }
            }
        }
        Ok(())
    })
}

/// If the constraint at `position` is a clause within an at-most-one, the two become an exactly-one,
/// and the literals outside the clause are false.
fn complete_by_clause(
    workspace: &mut Workspace,
    constraints: &mut [Constraint],
    position: usize,
    conflicts: &mut Conflicts,
) -> Outcome {
    let Kind::Clause(clause) = &constraints[position].kind else { return Ok(()) };
    if clause.len() < 3 || !constraints[position].is_unconditional() {
        return Ok(());
    }
    let clause = clause.clone();
    let Some(outer) = conflicts.clique_around(&clause, constraints) else { return Ok(()) };
    let literals = conflicts.cliques[outer].literals.clone();
    for &literal in literals.iter().filter(|literal| conflicts.marks[**literal] != conflicts.mark) {
        workspace.enforce(!literal)?;
    }
    constraints[conflicts.cliques[outer].position].kind = Kind::ExactlyOne(literals);
    workspace.remove(&mut constraints[position]);
    Ok(())
}

/// The literals of which the constraint lets at most one be true.
fn clique_of(constraint: &Constraint) -> Option<Cow<'_, [Literal]>> {
    match &constraint.kind {
        _ if constraint.is_removed() => None,
        Kind::AtMostOne(literals) | Kind::ExactlyOne(literals) => Some(literals[..].into()),
        _ => Some(constraint.exclusion()?.to_vec().into()),
    }
}

impl Conflicts {
    fn new(workspace: &Workspace) -> Self {
        let literals = || 0..2 * workspace.problem.domains.len();
        let mut conflicts = Self {
            cliques: Vec::new(),
            cliques_of: literals().map(|_| Vec::new()).collect(),
            marks: literals().map(|_| 0).collect(),
            mark: 0,
            effort: LEAST_EFFORT + EFFORT * workspace.size,
        };
        for (position, constraint) in workspace.problem.constraints.iter().enumerate() {
            let Some(literals) = clique_of(constraint) else { continue };
            literals
                .iter()
                .for_each(|&literal| conflicts.cliques_of[literal].push(conflicts.cliques.len()));
            conflicts.cliques.push(Clique { position, literals: Literals::from_slice(&literals) });
        }
        conflicts
    }

    fn mark_only(&mut self, literals: &[Literal]) {
        self.mark += 1;
        literals.iter().for_each(|&literal| self.marks[literal] = self.mark);
    }

    /// Marks the neighbours of `literal`, and returns them with repeats. There are none once the
    /// effort is spent.
    fn neighbours(&mut self, literal: Literal) -> Vec<Literal> {
        let indices = if self.effort > 0 { &self.cliques_of[literal][..] } else { &[] };
        let members = indices.iter().flat_map(|&index| &self.cliques[index].literals).copied();
        let neighbours = Vec::from_iter(members.filter(|other| other.var() != literal.var()));
        self.effort = self.effort.saturating_sub(neighbours.len() as u64);
        self.mark_only(&neighbours);
        neighbours
    }

    /// Literals that are neighbours of all of `clique` and of each other, chosen greedily.
    fn extension(&mut self, clique: &[Literal]) -> Vec<Literal> {
        let mut candidates = self.neighbours(clique[0]);
        self.mark_only(clique);
        candidates.retain(|&candidate| self.marks[candidate] != self.mark);
        let (mut extension, mut members) = (Vec::new(), clique[1..].iter().copied());
        while let Some(&last) = candidates.last() {
            let member = members.next().unwrap_or_else(|| {
                extension.push(last);
                last
            });
            self.neighbours(member);
            candidates.retain(|&candidate| self.marks[candidate] == self.mark);
        }
        extension
    }

    /// The positions of the constraints whose cliques, as they are now, lie within `clique`.
    fn cliques_within(&mut self, clique: &[Literal], constraints: &[Constraint]) -> Vec<usize> {
        self.mark_only(clique);
        let mut positions = Vec::new();
        for &literal in clique {
            for inner in self.cliques_of[literal].iter().map(|&index| &self.cliques[index]) {
                let Some(less) = self.effort.checked_sub(1) else { return positions };
                self.effort = less;
                if inner.literals[0] == literal
                    && let Some(literals) = clique_of(&constraints[inner.position])
                    && literals.iter().all(|&literal| self.marks[literal] == self.mark)
                {
                    positions.push(inner.position);
                }
            }
        }
        positions
    }

    /// A clique that contains all of `literals`, which it leaves marked.
    fn clique_around(&mut self, literals: &[Literal], constraints: &[Constraint]) -> Option<usize> {
        self.mark_only(literals);
        for &index in &self.cliques_of[literals[0]] {
            let Clique { position, literals: members } = &self.cliques[index];
            self.effort = self.effort.saturating_sub(members.len() as u64);
            let marked = members.iter().filter(|&&member| self.marks[member] == self.mark);
            if self.effort == 0 {
                break;
            } else if !constraints[*position].is_removed() && marked.count() == literals.len() {
                return Some(index);
            }
        }
        None
    }
}
