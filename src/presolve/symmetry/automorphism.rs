//! Finds automorphisms that swap pairs of nodes.
//!
//! Colour refinement tells most nodes apart. Two that it leaves alike are then given new colours,
//! once each way round, and refinement follows only the nodes on which the two colourings differ, as
//! in saucy (Darga, Sakallah and Markov, 2008). Colours are hashed, so each result is verified.

use hashbrown::{HashMap, HashSet};

use super::graph::{Arc, ColouredGraph, Node};
use crate::presolve::partition::Partition;
use crate::table::Table;

const MOST_REFINEMENTS: usize = 12;
/// Where refinement leaves a choice of pairs, it is made this many times at most.
const MOST_CHOICES: usize = 8;
/// A class of nodes is given up after this many attempts in a row have failed.
const MOST_FAILURES: usize = 3;

/// The image of each node that moves. It is its own inverse.
pub type Swap = HashMap<Node, Node>;

/// Swaps that join the `candidates` into orbits. Each candidate is tried with the latest node of its
/// class that was tried before, so that interchangeable rows are swapped with their neighbours.
pub fn find_swaps(graph: &ColouredGraph, candidates: &[Node], mut effort: u64) -> Vec<Swap> {
    let Some(colours) = refine(graph, candidates, &mut effort) else { return Vec::new() };
    let mut search = Search::new(graph, colours, effort);
    let mut orbits = Partition::new(graph.colours.len());
    let (mut classes, mut swaps) = (HashMap::<u64, Class>::new(), Vec::new());
    for &node in candidates {
        let class = classes.entry(search.colours[node]).or_default();
        let orbit = orbits.root(node);
        if class.failures >= MOST_FAILURES
            || class.firsts.iter().rev().take(2).any(|&first| orbits.root(first) == orbit)
        {
            continue;
        }
        if let Some(&partner) = class.firsts.last() {
            let Some(swap) = search.swap(partner, node) else {
                class.failures += 1;
                class.firsts.push(node);
                continue;
            };
            swap.iter().for_each(|(&from, &to)| orbits.join(from, to));
            class.failures = 0;
            swaps.push(swap);
        }
        class.firsts.push(node);
    }
    swaps
}

/// Nodes that refinement has not told apart.
#[derive(Default)]
struct Class {
    /// The nodes that have been tried, in order. One is skipped if it already shares an orbit with
    /// either of the last two.
    firsts: Vec<Node>,
    failures: usize,
}

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014), on two words.
fn mix(first: u64, second: u64) -> u64 {
    let mut bits = first.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(second).wrapping_add(1);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// Colours that also reflect each node's surroundings. Nothing if all candidates differ, or if the
/// effort runs out.
fn refine(
    graph: &ColouredGraph,
    candidates: &[Node],
    effort: &mut u64,
) -> Option<Table<Node, u64>> {
    let mut colours: Table<Node, u64> =
        graph.colours.values().map(|&colour| mix(colour.into(), 0)).collect();
    let mut classes = 0;
    for _ in 0..MOST_REFINEMENTS {
        // Colours need two steps to pass from a variable through a constraint to another variable.
        for _ in 0..2 {
            *effort = effort.checked_sub(graph.arc_count() as u64)?;
            let around = |node| {
                graph
                    .arcs(node)
                    .iter()
                    .map(|arc| mix(arc.label.into(), colours[arc.head]))
                    .fold(0, u64::wrapping_add)
            };
            colours = colours.keys().map(|node| mix(colours[node], around(node))).collect();
        }
        let count = candidates.iter().map(|&node| colours[node]).collect::<HashSet<_>>().len();
        if count == candidates.len() {
            return None;
        } else if count == classes {
            break;
        }
        classes = count;
    }
    Some(colours)
}

struct Search<'a> {
    graph: &'a ColouredGraph,
    colours: Table<Node, u64>,
    /// The two colourings, for the nodes on which they differ. A swap maps each to the other.
    pairs: Table<Node, Option<[u64; 2]>>,
    differing: Vec<Node>,
    /// What those nodes add to their neighbours in one round.
    sums: Table<Node, Option<[u64; 2]>>,
    effort: u64,
}

impl<'a> Search<'a> {
    fn new(graph: &'a ColouredGraph, colours: Table<Node, u64>, effort: u64) -> Self {
        let nothing = || colours.keys().map(|_| None).collect();
        Self { graph, pairs: nothing(), sums: nothing(), colours, differing: Vec::new(), effort }
    }

    fn swap(&mut self, first: Node, second: Node) -> Option<Swap> {
        self.differing.drain(..).for_each(|node| self.pairs[node] = None);
        let mut choice = [first, second];
        for depth in 0..MOST_CHOICES as u64 {
            let [one, other] = [1, 2].map(|side| mix(depth, side));
            self.recolour(choice[0], [one, other]);
            self.recolour(choice[1], [other, one]);
            while self.spread()? {}
            let (swap, ambiguous) = self.pair_up()?;
            if self.is_automorphism(&swap) {
                return Some(swap);
            }
            choice = ambiguous?;
        }
        None
    }

    fn recolour(&mut self, node: Node, news: [u64; 2]) {
        let old = self.pairs[node].unwrap_or_else(|| {
            self.differing.push(node);
            [self.colours[node]; 2]
        });
        self.pairs[node] = Some([0, 1].map(|side| mix(old[side], news[side])));
    }

    /// One round of refinement. It tells whether more nodes differ than before. It gives nothing if no
    /// swap can exist, or if the effort runs out.
    fn spread(&mut self) -> Option<bool> {
        let (before, mut reached) = (self.differing.len(), Vec::new());
        for &node in &self.differing {
            let (arcs, colours) = (self.graph.arcs(node), self.pairs[node]?);
            self.effort = self.effort.saturating_sub(arcs.len() as u64);
            for arc in arcs {
                let sums = self.sums[arc.head].get_or_insert_with(|| {
                    reached.push(arc.head);
                    [0; 2]
                });
                *sums = [0, 1]
                    .map(|side| sums[side].wrapping_add(mix(arc.label.into(), colours[side])));
            }
        }
        for node in reached {
            let sums = self.sums[node].take()?;
            if sums[0] != sums[1] || self.pairs[node].is_some() {
                self.recolour(node, sums);
            }
        }
        let colours = self.differing.iter().filter_map(|&node| self.pairs[node]);
        let is_balanced =
            colours.fold(0_u64, |sum, [one, other]| sum.wrapping_add(one).wrapping_sub(other)) == 0;
        (is_balanced && self.effort > 0).then_some(self.differing.len() > before)
    }

    /// Pairs the nodes of opposite colours in their order, and gives a pair that was not forced.
    fn pair_up(&self) -> Option<(Swap, Option<[Node; 2]>)> {
        let key = |&node: &Node| {
            self.pairs[node]
                .map(|[one, other]| ((one.min(other), one.max(other)), one < other, node))
        };
        let mut nodes: Vec<_> = self.differing.iter().filter_map(key).collect();
        nodes.sort_unstable();
        let (mut swap, mut ambiguous) = (Swap::new(), None);
        for cell in nodes.chunk_by(|a, b| a.0 == b.0) {
            let (ones, others) = cell.split_at(cell.partition_point(|&(_, side, _)| !side));
            if ones.len() != others.len() {
                return None;
            } else if ones.len() > 1 {
                ambiguous = ambiguous.or(Some([ones[0].2, others[0].2]));
            }
            swap.extend(
                ones.iter()
                    .zip(others)
                    .flat_map(|(one, other)| [(one.2, other.2), (other.2, one.2)]),
            );
        }
        Some((swap, ambiguous))
    }

    fn is_automorphism(&self, swap: &Swap) -> bool {
        let sorted = |node, map: &dyn Fn(Node) -> Node| {
            let mut arcs = Vec::from_iter(
                self.graph.arcs(node).iter().map(|arc| Arc { head: map(arc.head), ..*arc }),
            );
            arcs.sort_unstable();
            arcs
        };
        let image = |node| swap.get(&node).copied().unwrap_or(node);
        swap.iter().filter(|(from, to)| from < to).all(|(&from, &to)| {
            self.graph.colours[from] == self.graph.colours[to]
                && sorted(from, &image) == sorted(to, &|node| node)
        })
    }
}
