//! The violation of each constraint on integers: a measure of its own, or else its parts as sums.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::builder::{Builder, Outcome, Unfit};
use super::groups::Group;
use super::measures::{
    Circuit, Demand, Edge, Function, Graph, Histogram, Inverse, Layers, Maximum, Order, Overlap,
    Profile, Rows, Tally,
};
use super::node::Body;
use super::sets;
use crate::problem::{self, Affine, Automaton, Constraint, Domain, Global, Kind, Literal, Task};
use crate::ranges::Range;
use crate::table::Key;

pub fn add(builder: &mut Builder, constraint: &Constraint) -> Outcome {
    let body = match &constraint.kind {
        Kind::Clause(literals) => builder.clause(literals.iter().copied())?,
        Kind::AtMostOne(literals) => {
            builder.count(literals.iter().copied(), &Domain::at_most(1))?
        }
        Kind::ExactlyOne(literals) => {
            builder.count(literals.iter().copied(), &Domain::single(1))?
        }
        Kind::Linear(linear) => builder.sum(linear.weighted(), &linear.allowed)?,
        Kind::Global(global) => {
            let parts = parts(builder, global)?;
            note_group(builder, constraint);
            return builder.add_all(constraint.control, parts);
        }
    };
    note_group(builder, constraint);
    builder.add(constraint.control, body);
    Ok(())
}

/// Call this just before the constraint is added. One that has a group becomes exactly one node.
fn note_group(builder: &mut Builder, constraint: &Constraint) {
    let next = Key::from_index(builder.nodes.len());
    builder.groups.extend(Group::of(constraint).map(|group| (next, group)));
}

/// The constraint holds exactly if all of these do.
fn parts(b: &mut Builder, global: &Global) -> Outcome<Vec<Body>> {
    use Global as G;
    let joined = |lists: &[&[Affine]]| lists.concat();
    Ok(vec![match *global {
        G::WideSum { ref terms, ref allowed } => {
            b.sum(terms.iter().map(|term| (term.weight, term.view)), allowed)?
        }
        G::WideMember { x, ref set } => b.sum([(1, x)], set)?,
        G::Parity { ref literals } => {
            b.measured(Function::Parity, views(literals).chain([Affine::constant(1)]))?
        }

        G::Maximum { ref operands, result } => {
            b.measured(Maximum::default(), joined(&[operands, &[result]]))?
        }
        G::Absolute { x, result } => b.measured(Function::Absolute, [x, result])?,
        G::Product { x, y, result } => b.measured(Function::Product, [x, y, result])?,
        G::Quotient { x, y, result } => b.measured(Function::Quotient, [x, y, result])?,
        G::Remainder { x, y, result } => b.measured(Function::Remainder, [x, y, result])?,
        G::Power { x, y, result } => b.measured(Function::Power, [x, y, result])?,

        G::Element { index, ref entries, result } => {
            let arguments = joined(&[&[index], &entries.items, &[result]]);
            b.measured(Function::Element { base: entries.base }, arguments)?
        }
        G::ConstantElement { index, base, ref entries, result } => b.measured(
            Function::ConstantElement { base, entries: entries.clone() },
            [index, result],
        )?,
        G::MatrixElement { row, first_row, column, first_column, columns, ref entries, result } => {
            let function =
                Function::MatrixElement { first_row, first_column, columns: columns as usize };
            b.measured(function, joined(&[&[row, column], entries, &[result]]))?
        }
        G::IfThenElse { ref conditions, ref values, result } => {
            b.measured(Function::IfThenElse, views(conditions).chain(joined(&[values, &[result]])))?
        }
        G::ArgMax { ref items, index } => {
            b.measured(Function::ArgMax { base: items.base }, joined(&[&items.items, &[index]]))?
        }

        G::AllDifferent { ref items, ref exempt } => {
            b.measured(Histogram::new(Tally::Repeats { exempt: exempt.clone() }), items.clone())?
        }
        G::Inverse { ref forward, ref backward } if forward.items.len() == backward.items.len() => {
            let measure = Inverse::new([forward.base, backward.base]);
            b.measured(measure, joined(&[&forward.items, &backward.items]))?
        }
        G::ValueCount { ref items, count } => {
            b.measured(Histogram::new(Tally::Values), joined(&[items, &[count]]))?
        }
        G::SameValues { ref left, ref right } => {
            let tally = Tally::Halves { left: left.len(), is_counted: false };
            b.measured(Histogram::new(tally), joined(&[left, right]))?
        }
        G::Count { ref items, value, sign, comparison, count } => {
            let mut terms = vec![(-sign, count)];
            for &item in items {
                let is_equal = match value.as_constant() {
                    Some(value) => b.equals(item, value)?,
                    None => {
                        b.difference(item, value, &Domain::single(0)).map(|body| b.truth(body))?
                    }
                };
                terms.push((sign, is_equal.into()));
            }
            b.sum(terms, &comparison.with_zero())?
        }
        G::Among { ref items, ref set, count } => {
            let terms = items.iter().map(|&item| Ok((1, b.within(item, set)?)));
            let terms = terms.collect::<Outcome<Vec<_>>>()?;
            b.total(terms, count)?
        }
        G::Cardinality { ref items, ref cover, ref counts, is_closed } => {
            let mut parts =
                confined(b, items, is_closed.then(|| Domain::of_values(cover.to_vec())))?;
            for (&value, &count) in cover.iter().zip(counts) {
                let takers = takers(b, items, value)?;
                parts.push(b.total(takers.into_iter().map(|taker| (1, taker)), count)?);
            }
            return Ok(parts);
        }
        G::BoundedCardinality { ref items, ref cover, ref lows, ref ups, is_closed } => {
            let mut parts =
                confined(b, items, is_closed.then(|| Domain::of_values(cover.to_vec())))?;
            for (index, &value) in cover.iter().enumerate() {
                let takers = takers(b, items, value)?;
                parts.push(b.count(takers, &Range::new(lows[index], ups[index]).into())?);
            }
            return Ok(parts);
        }
        G::BinPacking { ref loads, ref bins, ref weights } => {
            let mut parts = confined(b, bins, Some(loads.indices().into()))?;
            for (&load, bin) in loads.entries() {
                let takers = takers(b, bins, bin)?;
                parts.push(b.total(weights.iter().copied().zip(takers), load)?);
            }
            return Ok(parts);
        }
        G::SlidingSum { ref items, length, bounds } => {
            let length = usize::try_from(length).map_err(|_| Unfit)?;
            let windows = (length..=items.len()).map(|end| &items[end - length..end]);
            let sums =
                windows.map(|window| b.sum(window.iter().map(|&item| (1, item)), &bounds.into()));
            return sums.collect();
        }

        G::Table { ref items, ref cells } if !items.is_empty() => {
            b.spend(cells.len() as u64 / 4)?;
            b.measured(Rows::new(cells.clone(), items.len()), items.clone())?
        }
        G::Regular { ref items, ref automaton, cost } => {
            let (edges, start) = (edges_of(b, automaton)?, automaton.start as usize);
            b.spend((items.len() * edges.len()) as u64 / 4)?;
            let layers =
                Layers::new(edges, start, automaton.accepting.clone(), items.len(), cost.is_some());
            b.measured(layers, items.iter().copied().chain(cost))?
        }
        G::Diagram { ref items, ref from, ref labels, ref to } => {
            let mut edges = Vec::<Vec<Edge>>::new();
            b.spend(from.len() as u64)?;
            for (index, label) in labels.iter().enumerate().filter(|(_, label)| !label.is_empty()) {
                let source = from[index] as usize;
                edges.resize_with(edges.len().max(source + 1), Vec::new);
                edges[source].push(Edge { label: label.clone(), to: to[index] as usize, cost: 0 });
            }
            b.measured(Layers::new(edges, 1, Domain::single(0), items.len(), false), items.clone())?
        }

        G::Disjunctive { is_implied: true, .. } => return Ok(Vec::new()),
        G::Disjunctive { ref tasks, is_strict, .. } => {
            let mut parts = non_negative(b, tasks.iter().map(|task| task.duration))?;
            let fields = |(object, task): (i64, &Task)| {
                [numbered(task.is_present, object), task.start, task.duration]
            };
            let arguments = (1..).zip(tasks).flat_map(fields);
            parts.push(b.measured(Overlap::<1>::new(is_strict), arguments)?);
            return Ok(parts);
        }
        G::Cumulative { ref tasks, capacity } => {
            let amounts = tasks.iter().flat_map(|task| [task.duration, task.usage]);
            let mut parts = non_negative(b, amounts.chain(tasks.first().map(|_| capacity)))?;
            parts.push(
                b.measured(Profile::default(), tasks.iter().flat_map(fields).chain([capacity]))?,
            );
            return Ok(parts);
        }
        G::NoOverlap { ref boxes, is_strict } => {
            let (mut arguments, mut numbers) = (Vec::new(), HashMap::new());
            for cuboid in boxes {
                let next = numbers.len() as i64 + 1;
                let number = *numbers.entry(cuboid.object).or_insert(next);
                arguments.push(numbered(cuboid.is_present, number));
                arguments.extend(cuboid.extents.iter().flat_map(|at| [at.origin, at.size]));
            }
            match boxes.first().map_or(1, |cuboid| cuboid.extents.len()) {
                1 => b.measured(Overlap::<1>::new(is_strict), arguments)?,
                2 => b.measured(Overlap::<2>::new(is_strict), arguments)?,
                3 => b.measured(Overlap::<3>::new(is_strict), arguments)?,
                _ => return Err(Unfit),
            }
        }
        G::Circuit { ref successors } | G::Subcircuit { ref successors } => {
            let may_skip = matches!(global, G::Subcircuit { .. });
            b.measured(Circuit::new(successors.base, may_skip), successors.items.clone())?
        }

        G::Rooted { ref graph, root, ref weights, limit } => {
            let mut parts = vec![graph_measure(b, Demand::Rooted, graph, Some(root))?];
            if let Some(limit) = limit {
                let terms = weights.iter().copied().zip(views(&graph.edges));
                parts.push(b.sum(terms.chain([(-1, limit)]), &Domain::at_most(0))?);
            }
            return Ok(parts);
        }
        G::Connected { ref graph } => graph_measure(b, Demand::Connected, graph, None)?,
        G::Acyclic { ref graph } => graph_measure(b, Demand::Acyclic, graph, None)?,

        G::Lex { ref left, ref right, is_strict } => {
            b.measured(Order::Lex { left: left.len(), is_strict }, joined(&[left, right]))?
        }
        G::ValuePrecedeChain { ref order, ref items } => {
            // A value that the chain names twice would have to precede itself, and so cannot occur.
            let mut ranks = HashMap::new();
            for (rank, &value) in (1..).zip(order.iter()) {
                ranks.entry(value).and_modify(|rank| *rank = i64::MAX).or_insert(rank);
            }
            b.measured(Order::Chain { ranks }, items.clone())?
        }
        G::SequentialPrecedeChain { ref items } => b.measured(Order::Sequence, items.clone())?,
        G::Sort { ref items, ref sorted } => {
            let steps =
                sorted.windows(2).map(|pair| b.difference(pair[0], pair[1], &Domain::at_most(0)));
            let mut parts = steps.collect::<Outcome<Vec<_>>>()?;
            let tally = Tally::Halves { left: items.len(), is_counted: true };
            parts.push(b.measured(Histogram::new(tally), joined(&[items, sorted]))?);
            return Ok(parts);
        }

        _ => return sets::parts(b, global),
    }])
}

fn views(literals: &[Literal]) -> impl Iterator<Item = Affine> {
    literals.iter().map(|&literal| literal.into())
}

fn graph_measure(
    builder: &mut Builder,
    demand: Demand,
    problem::Graph { nodes, edges, ends }: &problem::Graph,
    root: Option<Affine>,
) -> Outcome<Body> {
    let arguments = views(nodes).chain(views(edges)).chain(root);
    builder.measured(Graph::new(demand, nodes.len(), ends), arguments)
}

/// The number where the literal is true, and otherwise 0.
fn numbered(literal: Literal, number: i64) -> Affine {
    let view = Affine::from(literal);
    Affine { scale: number * view.scale, offset: number * view.offset, ..view }
}

fn fields(task: &Task) -> [Affine; 4] {
    [task.is_present.into(), task.start, task.duration, task.usage]
}

/// For each item, whether it takes the value.
fn takers(builder: &mut Builder, items: &[Affine], value: i64) -> Outcome<Vec<Literal>> {
    items.iter().map(|&item| builder.equals(item, value)).collect()
}

fn confined(
    builder: &mut Builder,
    items: &[Affine],
    allowed: Option<Domain>,
) -> Outcome<Vec<Body>> {
    allowed.map_or(Ok(Vec::new()), |allowed| builder.confine(items.iter().copied(), &allowed))
}

fn non_negative(builder: &mut Builder, items: impl Iterator<Item = Affine>) -> Outcome<Vec<Body>> {
    builder.confine(items, &Domain::at_least(0))
}

/// The symbols that lead from one state to another at one cost share an edge.
fn edges_of(builder: &mut Builder, automaton: &Automaton) -> Outcome<Vec<Vec<Edge>>> {
    let Automaton { symbols, next, costs, .. } = automaton;
    let (mut edges, width) = (vec![Vec::new()], symbols.values().count().max(1));
    for (state, row) in next.chunks(width).enumerate() {
        let mut labels = BTreeMap::<_, Vec<i64>>::new();
        for (column, targets) in row.iter().enumerate() {
            let cost = costs.get(state * width + column).copied().unwrap_or(0);
            for to in builder.values_of(targets)?.into_iter().filter(|&to| to > 0) {
                labels.entry((to as usize, cost)).or_default().push(symbols.min + column as i64);
            }
        }
        let edge = |((to, cost), label)| Edge { label: Domain::of_values(label), to, cost };
        edges.push(labels.into_iter().map(edge).collect());
    }
    Ok(edges)
}
