//! A problem as a graph, each of whose automorphisms maps solutions to solutions of the same cost.
//!
//! Variables and constraints are nodes, and so are the values of [nominal](super::nominal) variables.
//! Arguments whose order does not matter have the same label. Sets and floats never move.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::graph::{Arc, ColouredGraph, Node};
use super::nominal::{self, named_items};
use crate::problem::{
    Affine, Argument, Constraint, Control, Global, Kind, Linear, Problem, Slot, Task, Var,
};
use crate::ranges::Ranges;
use crate::table::{Key, Table};

pub struct ProblemGraph {
    pub graph: ColouredGraph,
    subjects: Table<Node, Subject>,
    classes: Table<Var, Option<Var>>,
    /// By the class of the variables, and the value.
    values: HashMap<(Var, i64), Node>,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Variable(Var),
    Value(i64),
    Other,
}

/// What an argument is to its constraint: its position, or one of the following.
type Role = i64;
const ITEM: Role = -1;
const RESULT: Role = -2;
const PART: Role = -3;
const HOLDS_IF: Role = -4;
const FAILS_IF: Role = -5;

struct Builder<'a> {
    problem: &'a Problem,
    classes: Table<Var, Option<Var>>,
    colours: Table<Node, u32>,
    subjects: Table<Node, Subject>,
    edges: Vec<(Node, Arc)>,
    values: HashMap<(Var, i64), Node>,
    /// Colours and labels are numbered as they come, so that equal numbers mean equal things.
    palette: HashMap<&'static str, HashMap<Vec<Slot>, u32>>,
    colour_count: u32,
    labels: HashMap<[i64; 3], u32>,
    work: u64,
}

impl ProblemGraph {
    /// Nothing if it takes more than `effort`. The first nodes are the variables, in their order.
    pub fn new(problem: &Problem, effort: u64) -> Option<Self> {
        let mut builder = Builder {
            problem,
            classes: nominal::classes(problem),
            colours: Table::default(),
            subjects: Table::default(),
            edges: Vec::new(),
            values: HashMap::new(),
            palette: HashMap::new(),
            colour_count: 0,
            labels: HashMap::new(),
            work: 0,
        };
        builder.add_variables();
        for constraint in &problem.constraints {
            builder.add(constraint);
            if builder.work + 8 * builder.edges.len() as u64 > effort {
                return None;
            }
        }
        let Builder { colours, subjects, edges, classes, values, .. } = builder;
        Some(Self { graph: ColouredGraph::new(colours, &edges), subjects, classes, values })
    }

    pub fn node_of(&self, var: Var) -> Node {
        Node::from_index(var.index())
    }

    pub fn subject(&self, node: Node) -> Subject {
        self.subjects[node]
    }

    pub fn is_nominal(&self, var: Var) -> bool {
        self.classes[var].is_some()
    }

    /// Class by class, and in ascending order within each.
    pub fn value_nodes(&self) -> impl Iterator<Item = Node> {
        let mut values = Vec::from_iter(&self.values);
        values.sort_unstable();
        values.into_iter().map(|(_, &node)| node)
    }

    /// The values of a nominal variable, each with its node. Others have none.
    pub fn values_of(&self, var: Var, problem: &Problem) -> impl Iterator<Item = (i64, Node)> {
        let of_class = move |class| {
            problem.domains[var]
                .ranges()
                .values()
                .map(move |value| (value, self.values[&(class, value)]))
        };
        self.classes[var].into_iter().flat_map(of_class)
    }

    pub fn variables_with_value(&self, value: Node) -> impl Iterator<Item = Var> {
        self.graph.arcs(value).iter().filter_map(|arc| match self.subjects[arc.head] {
            Subject::Variable(var) => Some(var),
            _ => None,
        })
    }
}

impl Builder<'_> {
    fn add_variables(&mut self) {
        let problem = self.problem;
        for var in problem.domains.keys() {
            let node = match self.classes[var] {
                Some(_) => self.node("name", &false),
                None if problem.is_open(var)
                    && problem.domains[var].is_modest()
                    && problem.objectives().all(|cost| cost.var != var) =>
                {
                    self.node("number", &problem.domains[var])
                }
                None => self.unique_node(),
            };
            self.subjects[node] = Subject::Variable(var);
        }
        for var in problem.domains.keys() {
            let class @ Some(_) = self.classes[var] else { continue };
            for value in problem.domains[var].ranges().values() {
                self.attach_value(Node::from_index(var.index()), ITEM, class, value);
            }
        }
    }

    fn add(&mut self, constraint: &Constraint) {
        let items = named_items(constraint);
        let class =
            items.iter().flat_map(|items| items.iter()).find_map(|item| self.classes[item.var]);
        let (name, literals) = match &constraint.kind {
            Kind::Clause(literals) => ("clause", literals),
            Kind::AtMostOne(literals) => ("at most one", literals),
            Kind::ExactlyOne(literals) => ("exactly one", literals),
            Kind::Linear(linear) if class.is_some() => {
                return self.add_comparison(linear, class, constraint.control);
            }
            Kind::Linear(linear) => return self.add_linear(linear, constraint.control),
            Kind::Global(global) => {
                let node = self.add_global(global, class);
                return self.attach_control(node, constraint.control);
            }
        };
        let node = self.node(name, &false);
        literals.iter().for_each(|&literal| self.attach(node, ITEM, literal.into()));
        self.attach_control(node, constraint.control);
    }

    /// An inequality is written as `≤`. Anything else is written with both signs, since its normal
    /// form depends on the order of its variables.
    fn add_linear(&mut self, linear: &Linear, control: Control) {
        let (hull, is_interval) = (linear.allowed.hull(), linear.allowed.is_interval());
        let signs: &[i64] = match (hull.min, hull.max) {
            (i64::MIN, _) if is_interval => &[1],
            (_, i64::MAX) if is_interval => &[-1],
            _ => &[1, -1],
        };
        for &sign in signs {
            let node = self.node("sum", &linear.allowed.divided(sign));
            for term in &linear.terms {
                self.attach(
                    node,
                    ITEM,
                    Affine { var: term.var, scale: sign * term.coefficient, offset: 0 },
                );
            }
            self.attach_control(node, control);
        }
    }

    /// For `x = y`, `x ≠ y` or `x ∈ set` over nominal variables.
    fn add_comparison(&mut self, linear: &Linear, class: Option<Var>, control: Control) {
        let mut is_negated = linear.equals().is_none();
        let node = self.node("comparison", &(linear.terms.len() as i64));
        if let [only] = linear.terms[..] {
            let domain = &self.problem.domains[only.var];
            let mut members = domain.intersection(&linear.allowed);
            is_negated = 2 * members.size() > domain.size();
            if is_negated {
                members = domain.intersection(&linear.allowed.complement());
            }
            members.ranges().values().for_each(|value| self.attach_value(node, PART, class, value));
        }
        linear.terms.iter().for_each(|term| self.attach(node, ITEM, term.var.into()));
        self.attach_control(node, if is_negated { !control } else { control });
    }

    /// `class` is that of its items, if they are nominal.
    fn add_global(&mut self, global: &Global, class: Option<Var>) -> Node {
        let name = global.name();
        match global {
            Global::AllDifferent { items, exempt } => {
                self.unordered(name, exempt, items, class, None)
            }
            Global::Maximum { operands, result } => {
                self.unordered(name, &false, operands, None, Some(*result))
            }
            Global::Product { x, y, result } => {
                self.unordered(name, &false, &[*x, *y], None, Some(*result))
            }
            Global::ValueCount { items, count } => {
                self.unordered(name, &false, items, class, Some(*count))
            }
            Global::Among { items, set, count } => {
                self.unordered(name, set, items, None, Some(*count))
            }
            Global::Count { items, value, sign, comparison, count } => {
                let node = self.unordered(
                    name,
                    &vec![*sign, *comparison as i64],
                    items,
                    class,
                    Some(*count),
                );
                self.attach_item(node, PART, class, *value);
                node
            }
            Global::Cardinality { items, cover, counts, is_closed } => {
                let node = self.unordered(name, is_closed, items, class, None);
                cover
                    .iter()
                    .zip(counts)
                    .for_each(|(&value, &count)| self.add_entry(node, class, value, &[count]));
                node
            }
            Global::BoundedCardinality { items, cover, lows, ups, is_closed } => {
                let node = self.unordered(name, is_closed, items, class, None);
                for ((&value, &low), &up) in cover.iter().zip(&lows[..]).zip(&ups[..]) {
                    self.add_entry(node, class, value, &[low, up].map(Affine::constant));
                }
                node
            }
            Global::BinPacking { loads, bins, weights } => {
                let node = self.node(name, &false);
                loads.entries().for_each(|(&load, bin)| self.add_entry(node, class, bin, &[load]));
                for (&bin, weight) in bins.iter().zip(&weights[..]) {
                    let item = self.part(node, "weighted item", weight, &[]);
                    self.attach_item(item, ITEM, class, bin);
                }
                node
            }
            Global::Disjunctive { tasks, is_strict, .. } => {
                self.resource(name, *is_strict, tasks, None)
            }
            Global::Cumulative { tasks, capacity } => {
                self.resource(name, false, tasks, Some(*capacity))
            }
            _ => self.ordered(global),
        }
    }

    /// Gives each argument a role of its own. That is sound for any constraint.
    fn ordered(&mut self, global: &Global) -> Node {
        let (mut shape, mut views) = (Vec::new(), Vec::new());
        global.visit(&mut |slot| match slot {
            Slot::Int(view) if view.as_constant().is_none() => {
                views.push((shape.len() as Role, view));
                shape.push(Slot::Int(Affine { var: Var::from_index(1), ..view }));
            }
            slot => shape.push(slot),
        });
        let node = self.node_of_shape(global.name(), &shape);
        views.into_iter().for_each(|(position, view)| self.attach(node, position, view));
        node
    }

    fn unordered(
        &mut self,
        name: &'static str,
        data: &impl Argument,
        items: &[Affine],
        class: Option<Var>,
        result: Option<Affine>,
    ) -> Node {
        let node = self.node(name, data);
        items.iter().for_each(|&item| self.attach_item(node, ITEM, class, item));
        if let Some(result) = result {
            self.attach(node, RESULT, result);
        }
        node
    }

    fn resource(
        &mut self,
        name: &'static str,
        is_strict: bool,
        tasks: &[Task],
        capacity: Option<Affine>,
    ) -> Node {
        let node = self.unordered(name, &is_strict, &[], None, capacity);
        for task in tasks {
            self.part(
                node,
                "task",
                &false,
                &[task.is_present.into(), task.start, task.duration, task.usage],
            );
        }
        node
    }

    /// What a constraint says about one value.
    fn add_entry(&mut self, whole: Node, class: Option<Var>, value: i64, views: &[Affine]) {
        let entry = self.part(whole, "entry", &false, views);
        self.attach_value(entry, ITEM, class, value);
    }

    /// One of the parts of a constraint that may come in any order.
    fn part(
        &mut self,
        whole: Node,
        name: &'static str,
        data: &impl Argument,
        views: &[Affine],
    ) -> Node {
        let part = self.node(name, data);
        self.connect(whole, [PART, 0, 0], part);
        (0..).zip(views).for_each(|(position, &view)| self.attach(part, position, view));
        part
    }

    fn attach_control(&mut self, node: Node, control: Control) {
        if control != Control::ALWAYS {
            self.attach(node, HOLDS_IF, control.holds_if.into());
            self.attach(node, FAILS_IF, control.fails_if.into());
        }
    }

    fn attach_item(&mut self, node: Node, role: Role, class: Option<Var>, item: Affine) {
        match item.as_constant() {
            Some(value) => self.attach_value(node, role, class, value),
            None => self.attach(node, role, item),
        }
    }

    fn attach_value(&mut self, node: Node, role: Role, class: Option<Var>, value: i64) {
        let Some(class) = class else { return self.attach(node, role, Affine::constant(value)) };
        let head = self.values.get(&(class, value)).copied().unwrap_or_else(|| {
            let head = self.node("value", &false);
            self.subjects[head] = Subject::Value(value);
            self.values.insert((class, value), head);
            head
        });
        self.connect(node, [role, 0, 0], head);
    }

    /// A constant is a view of [`Var::ZERO`], which never moves.
    fn attach(&mut self, node: Node, role: Role, view: Affine) {
        self.connect(node, [role, view.scale, view.offset], Node::from_index(view.var.index()));
    }

    fn connect(&mut self, tail: Node, label: [i64; 3], head: Node) {
        let next = self.labels.len() as u32;
        self.edges.push((tail, Arc { head, label: *self.labels.entry(label).or_insert(next) }));
    }

    fn node(&mut self, name: &'static str, data: &impl Argument) -> Node {
        let mut shape = SmallVec::<[Slot; 6]>::new();
        data.visit(&mut |slot| shape.push(slot));
        self.node_of_shape(name, &shape)
    }

    /// One that no automorphism moves.
    fn unique_node(&mut self) -> Node {
        self.colour_count += 1;
        self.subjects.push(Subject::Other);
        self.colours.push(self.colour_count - 1)
    }

    fn node_of_shape(&mut self, name: &'static str, shape: &[Slot]) -> Node {
        let colour =
            *self.palette.entry(name).or_default().entry_ref(shape).or_insert(self.colour_count);
        self.colour_count = self.colour_count.max(colour + 1);
        self.work += shape.len() as u64;
        self.subjects.push(Subject::Other);
        self.colours.push(colour)
    }
}
