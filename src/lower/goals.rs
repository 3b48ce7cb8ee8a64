//! What a model optimises: the objective of its solve item, or the goals of an annotation.

use fzn_lib::{Annotation, Domain, Model, Term, Value};

use super::names::Names;
use crate::api::Error;
use crate::problem::{self, Affine, Objective, VariableRef};

/// The list is empty if any solution will do.
pub struct Goals {
    pub list: Vec<Goal>,
    pub order: Order,
    /// Whether they come from an annotation, and not from the solve item's objective.
    pub is_annotated: bool,
}

/// How solutions are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// By the first goal in which they differ.
    Lexicographic,
    /// One is better if it is better in some goal, and worse in none.
    Pareto,
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub term: Term,
    pub is_maximised: bool,
}

/// The order that an annotation of this name asks for.
pub(super) fn order_of(name: &str) -> Option<Order> {
    match name {
        "goal_hierarchy" => Some(Order::Lexicographic),
        "pareto" => Some(Order::Pareto),
        _ => None,
    }
}

impl Goals {
    pub fn read(model: &Model) -> Result<Self, Error> {
        let objective = match model.goal() {
            fzn_lib::Goal::Minimize(term) => Some(Goal { term, is_maximised: false }),
            fzn_lib::Goal::Maximize(term) => Some(Goal { term, is_maximised: true }),
            _ => None,
        };
        let mut calls = model.solve_annotations().iter().filter_map(|annotation| {
            let Annotation::Call { name, arguments } = annotation else { return None };
            Some((name, order_of(name)?, arguments))
        });
        let Some((name, order, arguments)) = calls.next() else {
            return Ok(Self {
                list: Vec::from_iter(objective),
                order: Order::Lexicographic,
                is_annotated: false,
            });
        };
        let refuse =
            |cause: &str| Error::unsupported(model.solve_location(), format!("`{name}` {cause}"));
        if objective.is_some() {
            return Err(refuse("needs `solve satisfy`; make the objective one of its goals"));
        } else if let Some((second, ..)) = calls.next() {
            return Err(refuse(&format!("cannot be combined with a further `{second}`")));
        }
        let [Annotation::Array(parts)] = &arguments[..] else {
            return Err(refuse("takes one list of goals"));
        };
        if parts.is_empty() {
            return Err(refuse("needs at least one goal"));
        }
        let goals = (1..).zip(parts).map(|(number, part)| {
            Goal::read(part, model).ok_or_else(|| {
                refuse(&format!(
                    "takes `min_goal` or `max_goal` of a number, or `sat_goal` of a Boolean, and goal {number} is none of these"
                ))
            })
        });
        Ok(Self { list: goals.collect::<Result<_, _>>()?, order, is_annotated: true })
    }

    /// The value of each goal in a solution.
    pub fn values(&self, values: &[Value]) -> Vec<Value> {
        let value = |goal: &Goal| match goal.term {
            Term::Var(id) => Some(values[id.index()].clone()),
            Term::Bool(value) => Some(Value::Bool(value)),
            Term::Int(value) => Some(Value::Int(value)),
            Term::Float(value) => Some(Value::Float(value)),
            _ => None,
        };
        self.list.iter().filter_map(value).collect()
    }
}

impl Goal {
    fn read(annotation: &Annotation, model: &Model) -> Option<Self> {
        let Annotation::Call { name, arguments } = annotation else { return None };
        let &[Annotation::Term(term)] = &arguments[..] else { return None };
        let (is_boolean, is_number) = match term {
            Term::Var(id) => match model.variable(id).domain() {
                Domain::Bool => (true, false),
                domain => (false, matches!(domain, Domain::Int(_) | Domain::Float(_))),
            },
            _ => (matches!(term, Term::Bool(_)), matches!(term, Term::Int(_) | Term::Float(_))),
        };
        let is_maximised = match name.as_str() {
            "min_goal" | "int_min_goal" | "float_min_goal" if is_number => false,
            "max_goal" | "int_max_goal" | "float_max_goal" if is_number => true,
            "sat_goal" if is_boolean => true,
            _ => return None,
        };
        Some(Self { term, is_maximised })
    }

    pub(super) fn lower(self, names: &Names) -> problem::Goal {
        let is_negated = self.is_maximised;
        let value = match if let Term::Var(id) = self.term { Some(names.of(id)) } else { None } {
            Some(VariableRef::Float(var)) => {
                return problem::Goal::MinimizeFloat { var, is_negated };
            }
            Some(VariableRef::Int(view)) if is_negated => -view,
            Some(VariableRef::Int(view)) => view,
            // A constant objective only has to rule out a second solution.
            _ => Affine::constant(0),
        };
        problem::Goal::Minimize(Objective { value, terms: Vec::new(), constant: 0 })
    }
}
