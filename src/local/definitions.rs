//! Chooses the variables that are functions of others, and orders their definitions.
//!
//! FlatZinc names each subexpression by a variable and an equation. A move sets only the other
//! variables, and the defined ones follow, so that it does not break those equations.

use super::builder::Builder;
use super::groups::Group;
use super::node::{Body, Node, NodeId, Output};
use crate::problem::{Control, Linear, Literal, Problem, Term, Var, VariableRef};
use crate::ranges::Range;
use crate::table::Table;

pub struct Definitions {
    pub definer: Table<Var, Option<NodeId>>,
    /// The constraints that define a variable. Each comes after those that define its inputs.
    pub order: Vec<NodeId>,
}

/// What speaks for and against defining each variable.
struct Chooser {
    definer: Table<Var, Option<NodeId>>,
    /// It belongs to a tour or an `inverse`, whose moves have to be free to set it.
    is_reserved: Table<Var, bool>,
    /// A search annotation names it, or the output does if there is no such annotation.
    is_decision: Table<Var, bool>,
    /// How many constraints it enforces, and in how many bodies it stands.
    controls: Table<Var, u32>,
    degrees: Table<Var, u32>,
    widths: Table<Var, u64>,
    objective: Option<Var>,
}

pub fn choose(problem: &Problem, builder: &mut Builder) -> Definitions {
    let mut chooser = Chooser::new(problem, builder);
    let nodes = &mut builder.nodes;
    for &(id, var) in &builder.auxiliaries {
        (nodes[id].output, chooser.definer[var]) = (Some(Output::Truth(var.literal())), Some(id));
    }
    // The surest kinds of definition choose first.
    for propose in
        [Chooser::function, Chooser::equivalence, Chooser::equation, Chooser::implication]
    {
        for id in nodes.keys() {
            if nodes[id].output.is_none()
                && let Some(output) = propose(&chooser, &nodes[id])
                && chooser.is_available(output.var())
            {
                (nodes[id].output, chooser.definer[output.var()]) = (Some(output), Some(id));
            }
        }
    }
    let mut definer = chooser.definer;
    Definitions { order: sort(nodes, &mut definer), definer }
}

impl Chooser {
    fn new(problem: &Problem, builder: &Builder) -> Self {
        let mut chooser = Self {
            definer: builder.domains.keys().map(|_| None).collect(),
            is_reserved: Table::default(),
            is_decision: Table::default(),
            controls: Table::default(),
            degrees: Table::default(),
            widths: builder.domains.values().map(|domain| domain.hull().size() - 1).collect(),
            objective: problem.objective().map(|view| view.var),
        };
        for (_, group) in &builder.groups {
            if matches!(group, Group::Tour { .. } | Group::Inverse { .. }) {
                group.items().for_each(|item| *chooser.is_reserved.entry(item.var) = true);
            }
        }
        let annotated = problem.advice.annotated();
        for &named in if annotated.is_empty() { &problem.shown } else { &annotated } {
            if let VariableRef::Int(view) = named {
                *chooser.is_decision.entry(view.var) = Some(view.var) != chooser.objective;
            }
        }
        for node in builder.nodes.values() {
            node.controls().for_each(|var| *chooser.controls.entry(var) += 1);
            node.body.visit(|var, _| *chooser.degrees.entry(var) += 1);
        }
        chooser
    }

    fn is_available(&self, var: Var) -> bool {
        self.widths[var] > 0 && self.definer[var].is_none() && !self.is_reserved.value(var)
    }

    fn function(&self, node: &Node) -> Option<Output> {
        let Body::Global(global) = &node.body else { return None };
        let result = *global.views.last()?;
        (node.control == Control::ALWAYS && global.measure.is_function())
            .then_some(Output::Result(result))
    }

    fn equivalence(&self, node: &Node) -> Option<Output> {
        node.control.equivalent().map(Output::Truth)
    }

    /// `b → C` defines `b` as though it were `b ↔ C`, if `b` enforces nothing else.
    fn implication(&self, node: &Node) -> Option<Output> {
        let truth = match node.control {
            Control { holds_if, fails_if: Literal::FALSE } => holds_if,
            Control { holds_if: Literal::FALSE, fails_if } => !fails_if,
            _ => return None,
        };
        (self.controls.value(truth.var()) == 1).then_some(Output::Truth(truth))
    }

    /// An equation defines one variable with a coefficient of ±1: the objective, an introduced
    /// integer, or one whose domain is at least about half as wide as the range of the other terms.
    fn equation(&self, node: &Node) -> Option<Output> {
        let Body::Sum { linear, .. } = &node.body else { return None };
        if node.control != Control::ALWAYS {
            return None;
        }
        let candidates = linear
            .terms
            .iter()
            .filter(|term| term.coefficient.abs() == 1 && self.is_available(term.var));
        let term = *candidates.max_by_key(|term| {
            (
                Some(term.var) == self.objective,
                !self.is_decision.value(term.var),
                self.widths[term.var],
            )
        })?;
        if Some(term.var) == self.objective && self.degrees.value(term.var) == 1 {
            return Some(Output::Term { term, total: only_end(linear)? });
        }
        let span = |term: &Term| term.coefficient.unsigned_abs() * self.widths[term.var];
        let others = linear.terms.iter().filter(|other| other.var != term.var).map(span);
        let is_name = !self.is_decision.value(term.var) && self.widths[term.var] > 1;
        let is_wide =
            2 * self.widths[term.var] >= others.sum::<u64>() + u64::from(linear.terms.len() > 2);
        let total = linear.equals()?;
        (is_name || is_wide || Some(term.var) == self.objective)
            .then_some(Output::Term { term, total })
    }
}

/// The right side of an equation or of an inequality.
fn only_end(linear: &Linear) -> Option<i64> {
    match *linear.allowed.as_slice() {
        [Range::ALL] => None,
        [Range { min: i64::MIN, max: end } | Range { min: end, max: i64::MAX }] => Some(end),
        _ => linear.equals(),
    }
}

/// Orders the definitions by a depth-first search, and drops one from each cycle.
fn sort(nodes: &mut Table<NodeId, Node>, definer: &mut Table<Var, Option<NodeId>>) -> Vec<NodeId> {
    #[derive(Clone, Copy, PartialEq)]
    enum Stage {
        New,
        Open,
        Done,
    }
    let mut stages: Table<NodeId, Stage> = nodes.keys().map(|_| Stage::New).collect();
    let (mut order, mut inputs) = (Vec::new(), Vec::new());
    let mut stack = Vec::from_iter(nodes.keys().rev().map(|id| (id, Stage::New)));
    while let Some((id, expected)) = stack.pop() {
        let Some(output) = nodes[id].output else { continue };
        if stages[id] != expected {
            continue;
        } else if expected == Stage::Open {
            stages[id] = Stage::Done;
            order.push(id);
            continue;
        }
        stages[id] = Stage::Open;
        inputs.clear();
        nodes[id].body.visit(|var, _| inputs.extend(definer[var]));
        if !matches!(output, Output::Truth(_))
            && let Some(own) = inputs.iter().position(|&input| input == id)
        {
            inputs.swap_remove(own);
        }
        if inputs.iter().any(|&input| stages[input] == Stage::Open) {
            (nodes[id].output, definer[output.var()], stages[id]) = (None, None, Stage::Done);
        } else {
            stack.push((id, Stage::Open));
            stack.extend(inputs.iter().map(|&input| (input, Stage::New)));
        }
    }
    order
}
