//! Cycle cuts (Grötschel, Jünger and Reinelt, 1985): an acyclic graph lacks an arc of each cycle.
//! The most violated cycle through each node is a shortest one, where an arc's length is 1 minus
//! its value at the point.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::context::Context;
use crate::relax::structure::Network;
use crate::relax::sum::Sum;

/// Lengths are multiplied by this. Each arc gets 1 more, so that cycles of few arcs win ties.
const PARTS: f64 = 10_000.0;
/// A cut has to be violated by a hundredth.
const LONGEST: u32 = 9_900;

pub fn separate(context: &mut Context) {
    for network in &context.structures.acyclic {
        let lacks = network.arcs.iter().map(|arc| 1.0 - arc.is_taken.value(context.point));
        let lengths = Vec::from_iter(lacks.map(|lack| 1 + (PARTS * lack.clamp(0.0, 1.0)) as u32));
        for node in 0..network.nodes.len() {
            if context.is_spent() {
                return;
            }
            context.work += (network.nodes.len() + network.arcs.len()) as u64;
            if let Some(cycle) = shortest_cycle(network, &lengths, node) {
                let taken: Sum = cycle.iter().map(|&place| &network.arcs[place].is_taken).sum();
                context.offer_sum(taken - (cycle.len() as i64 - 1));
            }
        }
    }
}

/// The places of the arcs of a shortest cycle through `start`, by Dijkstra's algorithm run backwards.
fn shortest_cycle(network: &Network, lengths: &[u32], start: usize) -> Option<Vec<usize>> {
    let mut onward: Vec<Option<usize>> = vec![None; network.nodes.len()];
    let (mut open, mut reached) = (BinaryHeap::new(), (0, start));
    while onward[start].is_none() {
        let entering = network.entering(reached.1);
        let steps = entering.map(|(place, _)| (reached.0 + lengths[place], place));
        open.extend(steps.filter(|&(length, _)| length <= LONGEST).map(Reverse));
        let mut nearest = std::iter::from_fn(|| open.pop().map(|Reverse(step)| step));
        let (length, place) =
            nearest.find(|&(_, place)| onward[network.arcs[place].from].is_none())?;
        reached = (length, network.arcs[place].from);
        onward[reached.1] = Some(place);
    }
    let next = |&place: &usize| Some(network.arcs[place].to).filter(|&to| to != start);
    Some(std::iter::successors(onward[start], |place| onward[next(place)?]).collect())
}
