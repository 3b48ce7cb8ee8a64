//! The variables on a cycle of inequalities or implications are equal, up to constants.
//!
//! Each integer is measured by its distance from its lower bound. If the constants of a cycle add up
//! to 0 and bounds have propagated, each of its inequalities says that one distance is at most the
//! next. So the distances within a strongly connected component are equal.

use crate::presolve::rule::{Keeps, Rule, Switch};
use crate::presolve::workspace::{Outcome, Workspace};
use crate::problem::{Affine, Constraint, Kind, Literal, Problem, Var};
use crate::propagators::Digraph;
use crate::table::Key;

pub const RULE: Rule = Rule::global("cycles", Keeps::All, 2, run).under(Switch::Both);

/// A Boolean or its negation, or an integer's distance from its base, as though it were a Boolean.
type Node = Literal;

fn run(workspace: &mut Workspace) -> Outcome {
    let problem = &workspace.problem;
    let mut arcs: Vec<[Node; 2]> = Vec::new();
    for constraint in problem.constraints.iter().filter(|constraint| constraint.is_unconditional())
    {
        add_arcs(constraint, problem, &mut arcs);
    }
    if arcs.is_empty() {
        return Ok(());
    }
    arcs.sort_unstable();
    let (mut graph, mut rest) = (Digraph::default(), arcs.iter().peekable());
    let nodes = || (0..2 * problem.domains.len()).map(Node::from_index);
    for node in nodes() {
        while let Some([_, head]) = rest.next_if(|[tail, _]| *tail == node) {
            graph.add_arc(head.index());
        }
        graph.close_node();
    }
    let mut firsts = vec![None; graph.find_components()];
    let mut equations = Vec::new();
    for node in nodes() {
        let first: Node = *firsts[graph.component(node.index())].get_or_insert(node);
        // A component of negations repeats that of their variables.
        if first != node && !first.is_negated() {
            equations.push([first, node].map(|node| distance(node, problem)));
        }
    }
    equations.into_iter().for_each(|[x, y]| workspace.equate(x, y));
    Ok(())
}

/// An arc says that its tail is at most its head.
fn add_arcs(constraint: &Constraint, problem: &Problem, arcs: &mut Vec<[Node; 2]>) {
    match &constraint.kind {
        Kind::Clause(literals) if let [x, y] = literals[..] => arcs.extend([[!x, y], [!y, x]]),
        Kind::Linear(linear)
            if let [x, y] = linear.terms[..]
                && (x.coefficient, y.coefficient) == (1, -1) =>
        {
            let (allowed, gap) =
                (linear.allowed.hull(), base(x.var, problem) - base(y.var, problem));
            let (x, y) = (x.var.literal(), y.var.literal());
            if linear.equals().is_none() {
                arcs.extend((allowed.max <= gap).then_some([x, y]));
                arcs.extend((allowed.min >= gap).then_some([y, x]));
            }
        }
        _ => {}
    }
}

fn base(var: Var, problem: &Problem) -> i64 {
    Some(problem.domains[var].hull().min).filter(|&min| min > i64::MIN).unwrap_or(0)
}

fn distance(node: Node, problem: &Problem) -> Affine {
    let view = Affine::from(node);
    Affine { offset: view.offset - base(node.var(), problem), ..view }
}
