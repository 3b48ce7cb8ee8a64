//! Subtour cuts (Dantzig, Fulkerson and Johnson, 1954): a tour that visits a set of nodes and one
//! outside it leaves that set.
//!
//! As much enters each set as leaves it, so directions can be ignored. The sets are the cuts that
//! Stoer and Wagner's algorithm (1997) meets on its way to the minimum cut.

use super::context::{Context, NEAR};
use crate::relax::structure::Tour;
use crate::relax::sum::Sum;

/// A cut has to be violated by this much.
const LEAST_VIOLATION: f64 = 0.01;

/// Nodes that have been merged, and the flow between them and each other group, in both directions.
struct Group {
    nodes: Vec<usize>,
    flows: Vec<f64>,
}

pub fn separate(context: &mut Context) {
    for tour in &context.structures.tours {
        let count = tour.skips.len();
        let mut groups = Vec::from_iter(
            (0..count).map(|node| Group { nodes: vec![node], flows: vec![0.0; count] }),
        );
        let mut whole = Vec::new();
        for arc in &tour.arcs {
            let flow = arc.is_taken.value(context.point);
            groups[arc.from].flows[arc.to] += flow;
            groups[arc.to].flows[arc.from] += flow;
            if flow > 1.0 - NEAR {
                whole.push((arc.from, arc.to));
            }
        }
        context.work += (4 * tour.arcs.len() + count * count / 4) as u64;
        // A minimum cut never needs to separate the two ends of an arc whose value is 1.
        for (from, to) in whole {
            let [from, to] =
                [from, to].map(|node| groups.iter().position(|group| group.nodes.contains(&node)));
            if let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) {
                merge(&mut groups, from, to, tour, context);
            }
        }
        while groups.len() > 2 && !context.is_spent() {
            let (before, last) = last_two_by_adjacency(&groups);
            context.work += groups.len().pow(2) as u64;
            merge(&mut groups, before, last, tour, context);
        }
    }
}

/// Visits the groups so that each has the most flow to those before it.
fn last_two_by_adjacency(groups: &[Group]) -> (usize, usize) {
    let mut waiting = Vec::from_iter((0..groups.len()).map(|group| (group, 0.0_f64)));
    let mut last_two = (0, 0);
    while let Some(place) =
        (0..waiting.len()).max_by(|&a, &b| waiting[a].1.total_cmp(&waiting[b].1))
    {
        let (next, _) = waiting.swap_remove(place);
        waiting.iter_mut().for_each(|(group, flow)| *flow += groups[next].flows[*group]);
        last_two = (last_two.1, next);
    }
    last_two
}

/// Merges two groups, and offers the cut around them.
fn merge(groups: &mut Vec<Group>, kept: usize, gone: usize, tour: &Tour, context: &mut Context) {
    let (nodes, flows) =
        (std::mem::take(&mut groups[gone].nodes), std::mem::take(&mut groups[gone].flows));
    groups[kept].nodes.extend(nodes);
    for (other, flow) in
        flows.into_iter().enumerate().filter(|&(other, _)| other != kept && other != gone)
    {
        groups[kept].flows[other] += flow;
        groups[other].flows[kept] += flow;
    }
    groups[kept].flows[gone] = 0.0;
    if groups[kept].flows.iter().sum::<f64>() < 2.0 - 2.0 * LEAST_VIOLATION {
        offer(&groups[kept].nodes, tour, context);
    }
    groups.swap_remove(gone);
    groups.iter_mut().for_each(|group| _ = group.flows.swap_remove(gone));
    context.work += 4 * tour.skips.len() as u64;
}

/// Each visited node has one arc out. So the cut is equivalent to the set having fewer inner arcs
/// and skipped nodes than it has nodes. That form, on the smaller side, has fewer terms.
fn offer(nodes: &[usize], tour: &Tour, context: &mut Context) {
    let count = tour.skips.len();
    let is_smaller = 2 * nodes.len() <= count;
    let mut is_inside = vec![!is_smaller; count];
    nodes.iter().for_each(|&node| is_inside[node] = is_smaller);
    let side = |wanted: bool| {
        (0..count).filter({
            let is_inside = &is_inside;
            move |&node| is_inside[node] == wanted
        })
    };
    let skipped = |node: usize| tour.skips[node].value(context.point);
    let surest = |wanted| side(wanted).min_by(|&a, &b| skipped(a).total_cmp(&skipped(b)));
    let (Some(inner), Some(outer)) = (surest(true), surest(false)) else { return };

    let arcs = tour.arcs.iter().filter(|arc| is_inside[arc.from] && is_inside[arc.to]);
    let skips = side(true).filter(|&node| node != inner).map(|node| &tour.skips[node]);
    let within: Sum = arcs.map(|arc| &arc.is_taken).chain(skips).sum();
    context.work += tour.arcs.len() as u64;
    context.offer_sum(within - &tour.skips[outer] - (side(true).count() as i64 - 1));
}
