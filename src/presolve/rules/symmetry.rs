//! Breaks the symmetry of interchangeable variables and values: bins, machines, colours, nurses.
//!
//! Each symmetry `g` gets a part of its lex-leader constraint `X ≤ g(X)` (Crawford, Ginsberg, Luks and
//! Roy, 1996). All use one order of the variables, so the least solution of each orbit meets them
//! all. For a swap of two values, that constraint is value precedence (Law and Lee, 2004).

use hashbrown::{HashMap, HashSet};

use crate::presolve::rule::{Keeps, Rule};
use crate::presolve::symmetry::automorphism::{Swap, find_swaps};
use crate::presolve::symmetry::problem_graph::{ProblemGraph, Subject};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Domain, Global, Kind, Problem, Solution, Var, VariableRef};
use crate::table::Table;

pub const RULE: Rule = Rule::global("symmetry", Keeps::Optimum, 40, run);

/// The search for symmetries follows this many arcs for each argument in the problem.
const EFFORT: u64 = 60;
const LEAST_EFFORT: u64 = 100_000;
/// A lexicographic order compares this many pairs at most.
const LONGEST_ORDER: usize = 100;

/// What a symmetry does to one variable: it gets the value of `from`, renamed.
struct Move {
    to: Var,
    from: Var,
    /// The values that change, each with its new name.
    renamed: Vec<(i64, i64)>,
}

fn run(workspace: &mut Workspace) -> Outcome {
    let (problem, effort) = (&workspace.problem, LEAST_EFFORT + EFFORT * workspace.size);
    let Some(graph) = ProblemGraph::new(problem, effort) else { return Ok(()) };
    let order = order(problem, &graph);
    let mut ranks = Table::<Var, usize>::default();
    order.iter().enumerate().for_each(|(rank, &var)| *ranks.entry(var) = rank);
    let candidates = graph.value_nodes().chain(order.iter().map(|&var| graph.node_of(var)));
    let swaps = find_swaps(&graph.graph, &Vec::from_iter(candidates), effort);
    let symmetries = Vec::from_iter(swaps.iter().map(|swap| {
        let mut moves = moves(swap, &graph, problem);
        moves.sort_by_key(|step| ranks[step.to]);
        moves
    }));
    if let Some(known) = &mut workspace.known {
        while symmetries.iter().any(|moves| apply_if_less(moves, known)) {}
    }
    symmetries
        .iter()
        .filter_map(|moves| leader_constraint(moves))
        .for_each(|kind| workspace.require(kind));
    Ok(())
}

/// Variables whose values are mere names come first, so that value precedence is a prefix of the
/// order. Next come those of the annotations, so that the model's own search meets the leaders first.
fn order(problem: &Problem, graph: &ProblemGraph) -> Vec<Var> {
    let mut places = HashMap::new();
    for (place, named) in problem.advice.annotated().into_iter().enumerate() {
        if let VariableRef::Int(view) = named {
            places.entry(view.var).or_insert(place);
        }
    }
    let mut order = Vec::from_iter(problem.open_vars());
    order.sort_by_key(|&var| {
        (!graph.is_nominal(var), places.get(&var).copied().unwrap_or(usize::MAX))
    });
    order
}

fn moves(swap: &Swap, graph: &ProblemGraph, problem: &Problem) -> Vec<Move> {
    let image = |node| swap.get(&node).copied().unwrap_or(node);
    let mut affected = Vec::new();
    for &node in swap.keys() {
        match graph.subject(node) {
            Subject::Variable(var) => affected.push(var),
            Subject::Value(_) => affected.extend(graph.variables_with_value(node)),
            Subject::Other => {}
        }
    }
    affected.sort_unstable();
    affected.dedup();
    let step = |from: Var| {
        let Subject::Variable(to) = graph.subject(image(graph.node_of(from))) else { return None };
        let names = graph.values_of(from, problem).filter_map(|(old, node)| {
            match graph.subject(image(node)) {
                Subject::Value(new) if new != old => Some((old, new)),
                _ => None,
            }
        });
        Some(Move { to, from, renamed: names.collect() })
            .filter(|step| step.to != from || !step.renamed.is_empty())
    };
    affected.into_iter().filter_map(step).collect()
}

/// The longest prefix of `X ≤ g(X)` that one constraint can state.
fn leader_constraint(moves: &[Move]) -> Option<Kind> {
    let first = moves.first()?;
    let alike = moves.iter().take_while(|step| step.renamed == first.renamed);
    if let [(low, high), _] = first.renamed[..] {
        let items = Vec::from_iter(
            alike.take_while(|step| step.to == step.from).map(|step| Affine::from(step.to)),
        );
        return (!items.is_empty())
            .then(|| Global::ValuePrecedeChain { order: [low, high].into(), items }.into());
    } else if !first.renamed.is_empty() {
        return None;
    }
    // After `x` has been compared with `y`, comparing `y` with `x` decides nothing.
    let mut compared = HashSet::new();
    let pairs =
        alike.filter(|step| compared.insert((step.to.min(step.from), step.to.max(step.from))));
    let (left, right): (Vec<Affine>, Vec<Affine>) = pairs
        .take(LONGEST_ORDER)
        .map(|step| (Affine::from(step.to), Affine::from(step.from)))
        .unzip();
    Some(match (&left[..], &right[..]) {
        (&[x], &[y]) => Kind::sum([(1, x), (-1, y)].into_iter(), Domain::at_most(0)),
        _ => Global::Lex { left, right, is_strict: false }.into(),
    })
}

/// Moves the known solution of an audit towards the leader of its orbit, and tells whether it did.
fn apply_if_less(moves: &[Move], known: &mut Solution) -> bool {
    let value = |step: &Move| {
        let old = known.integers[step.from];
        step.renamed.iter().find(|(name, _)| *name == old).map_or(old, |&(_, new)| new)
    };
    let images = Vec::from_iter(moves.iter().map(value));
    let is_less = images.iter().copied().lt(moves.iter().map(|step| known.integers[step.to]));
    if is_less {
        moves.iter().zip(images).for_each(|(step, value)| known.integers[step.to] = value);
    }
    is_less
}
