//! Finds the machines that a model spells out as `x + a ≤ y ∨ y + b ≤ x` for each pair of tasks, and
//! adds an implied `disjunctive` for each.

use hashbrown::HashMap;

use crate::presolve::cover::cover;
use crate::presolve::lags::Lag;
use crate::presolve::machines::Machines;
use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Global, Literal, Problem, Task, Var};

pub const RULE: Rule = Rule::global("ordered pairs", Keeps::All, 3, run).once();

/// Only this many lags of one control are compared. A control of more is seldom a choice of order.
const MOST_LAGS: usize = 4;

/// For `[x, y]`, the least `y - x` if `x` comes first.
type Distances = HashMap<[Var; 2], i64>;

fn run(workspace: &mut Workspace) -> Outcome {
    let (machines, (mut edges, distances)) =
        (Machines::of(&workspace.problem), pairs(&workspace.problem));
    edges.retain(|&edge| !machines.has_all(edge.into_iter()));
    let least_size = workspace.options.tuning.smallest_distinct_clique;
    for clique in cover(&edges, least_size, usize::MAX).cliques {
        let task = |&start: &Var| {
            let lags = clique.iter().filter_map(|&other| distances.get(&[start, other]));
            Task {
                is_present: Literal::TRUE,
                start: start.into(),
                duration: Affine::constant(lags.copied().min().unwrap_or(0)),
                usage: Affine::constant(1),
            }
        };
        let tasks = clique.iter().map(task).collect();
        workspace.require(Global::Disjunctive { tasks, is_strict: false, is_implied: true });
    }
    Ok(())
}

/// The pairs of times with a lag in each direction, one of which must hold: the two controls are each
/// other's negations, or form a clause.
fn pairs(problem: &Problem) -> (Vec<[Var; 2]>, Distances) {
    let (mut controls, mut lags) = (Vec::new(), HashMap::<Literal, Vec<([Var; 2], i64)>>::new());
    let conditional =
        problem.constraints.iter().filter(|constraint| !constraint.is_unconditional());
    for lag in conditional.flat_map(|constraint| Lag::all_of(constraint, problem)) {
        if lag.least > 0 && lag.rest.is_empty() {
            lags.entry(lag.control).or_default().push(([lag.before, lag.after], lag.least));
            controls.push([lag.control, !lag.control]);
        }
    }
    let exclusions = problem.constraints.iter().filter_map(|constraint| constraint.exclusion());
    controls.extend(exclusions.map(|[a, b]| [!a, !b]));
    let (mut edges, mut distances) = (Vec::new(), Distances::new());
    for [a, b] in controls {
        let few =
            |control| lags.get(&control).map_or(&[][..], |lags| &lags[..lags.len().min(MOST_LAGS)]);
        for &([x, y], forward) in few(a) {
            if let Some(&(_, backward)) = few(b).iter().find(|(ends, _)| *ends == [y, x])
                && !distances.contains_key(&[x, y])
            {
                distances.extend([([x, y], forward), ([y, x], backward)]);
                edges.push([x, y]);
            }
        }
    }
    // Times that only have to differ are left to the cliques of `≠`.
    edges.retain(|&[x, y]| distances[&[x, y]].max(distances[&[y, x]]) > 1);
    (edges, distances)
}
