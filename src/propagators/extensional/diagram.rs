//! A reduced layered graph, the common form of automata and decision diagrams.

use hashbrown::HashMap;

use crate::ranges::members;

/// The values on an edge, as one word of a bitset over the places in [`Layer::values`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    word: u32,
    bits: u32,
}

impl Label {
    const WIDTH: usize = u32::BITS as usize;

    #[inline]
    fn single(place: usize) -> Self {
        Self { word: (place / Self::WIDTH) as u32, bits: 1 << (place % Self::WIDTH) }
    }

    #[inline]
    pub fn places(self) -> impl Iterator<Item = usize> {
        let first = i64::from(self.word) * Self::WIDTH as i64;
        members(self.bits.into(), first).map(|place| place as usize)
    }
}

/// Any number of the values of a layer, by their places.
#[derive(Default)]
pub struct Places(Vec<u32>);

impl Places {
    /// Becomes the places of the `items` that are members.
    #[inline(always)]
    pub fn assign<T>(&mut self, items: &[T], is_member: impl Fn(&T) -> bool) {
        self.0.clear();
        for items in items.chunks(Label::WIDTH) {
            let mut word = 0;
            for (place, item) in items.iter().enumerate() {
                word |= u32::from(is_member(item)) << place;
            }
            self.0.push(word);
        }
    }

    /// Becomes one of the places of the `items`.
    pub fn assign_only<T>(&mut self, items: &[T], place: usize) {
        let Label { word, bits } = Label::single(place);
        self.assign(items, |_| false);
        self.0[word as usize] = bits;
    }

    #[inline]
    pub fn meets(&self, label: Label) -> bool {
        self.0[label.word as usize] & label.bits != 0
    }

    /// Removes the label's places, and returns those that were there.
    #[inline]
    pub fn take(&mut self, Label { word, bits }: Label) -> Label {
        let taken = Label { word, bits: self.0[word as usize] & bits };
        self.0[word as usize] &= !bits;
        taken
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..).zip(&self.0).flat_map(|(word, &bits)| Label { word, bits }.places())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub label: Label,
    pub cost: i64,
}

impl Edge {
    /// Edges from one node that agree on this key are merged into one.
    fn course(&self) -> impl Ord + use<> {
        (self.label.word, self.to, self.cost)
    }

    /// Adds the other's label to this edge if both have the same course, and tells whether they do.
    fn absorb(&mut self, other: &Self) -> bool {
        let is_parallel = self.course() == other.course();
        self.label.bits |= if is_parallel { other.label.bits } else { 0 };
        is_parallel
    }
}

#[derive(Clone, Debug)]
pub struct Layer {
    /// In ascending order.
    pub values: Vec<i64>,
    pub edges: Vec<Edge>,
}

impl Layer {
    /// Each edge with each value of its label.
    pub fn steps(&self) -> impl Iterator<Item = (Edge, i64)> {
        let steps = move |&edge: &Edge| edge.label.places().map(move |at| (edge, self.values[at]));
        self.edges.iter().flat_map(steps)
    }

    /// The values that are on an edge, in ascending order.
    pub fn supported(&self) -> impl Iterator<Item = i64> {
        let mut unseen = Places::default();
        unseen.assign(&self.values, |_| true);
        for edge in &self.edges {
            unseen.take(edge.label);
        }
        let places = (0..self.values.len()).filter(move |&at| !unseen.meets(Label::single(at)));
        places.map(|at| self.values[at])
    }
}

/// Every edge lies on a path from the first node to the last, through all layers. No two nodes have
/// the same outgoing edges (Bryant, 1986).
#[derive(Clone, Debug)]
pub struct Diagram {
    pub layers: Vec<Layer>,
    pub nodes: usize,
}

impl Diagram {
    /// No sum of costs along a path may pass this, in either direction.
    pub const GREATEST_COST: i64 = 1 << 58;

    /// Unfolds a transition system whose states lie below `states`, over the `values` of each layer.
    /// `transitions(layer, state, add)` calls `add(place of the value, next state, cost)` for each
    /// transition from a state.
    pub fn unfold(
        values: &[Vec<i64>],
        states: usize,
        start: i64,
        transitions: impl Fn(usize, i64, &mut dyn FnMut(usize, i64, i64)),
        accepts: impl Fn(i64) -> bool,
    ) -> Self {
        // Often most reachable edges lead to no accepting state, so the forward pass keeps only states.
        let mut reached = vec![vec![start]];
        let mut last_reached_at = vec![usize::MAX; states];
        for layer in 0..values.len() {
            let mut next_states = Vec::new();
            for &state in &reached[layer] {
                transitions(layer, state, &mut |_, next, _| {
                    if last_reached_at[next as usize] != layer {
                        last_reached_at[next as usize] = layer;
                        next_states.push(next);
                    }
                });
            }
            reached.push(next_states);
        }

        // The backward pass makes the edges, and numbers the nodes from the end.
        let accepting = reached[values.len()].iter().filter(|&&state| accepts(state));
        let mut alive: Vec<(i64, u32)> = accepting.map(|&state| (state, 0)).collect();
        let mut node_of: Vec<Option<u32>> = vec![None; states];
        let (mut layers, mut first, mut ways_out) = (Vec::new(), 0, Vec::<Edge>::new());
        for (layer, values) in values.iter().enumerate().rev() {
            let after = std::mem::take(&mut alive);
            after.iter().for_each(|&(state, node)| node_of[state as usize] = Some(node));
            let (mut edges, mut node_with) = (Vec::new(), HashMap::<Vec<Edge>, u32>::new());
            for &state in &reached[layer] {
                ways_out.clear();
                transitions(layer, state, &mut |place, next, cost| {
                    let Some(to) = node_of[next as usize] else { return };
                    let edge = Edge { from: 0, to, label: Label::single(place), cost };
                    if !ways_out.last_mut().is_some_and(|last| last.absorb(&edge)) {
                        ways_out.push(edge);
                    }
                });
                ways_out.sort_unstable_by_key(Edge::course);
                ways_out.dedup_by(|later, earlier| earlier.absorb(later));
                if !ways_out.is_empty() {
                    let node = node_with.entry_ref(ways_out.as_slice()).or_insert_with(|| {
                        first += 1;
                        edges.extend(ways_out.iter().map(|&edge| Edge { from: first, ..edge }));
                        first
                    });
                    alive.push((state, *node));
                }
            }
            after.iter().for_each(|&(state, _)| node_of[state as usize] = None);
            layers.push(Layer { values: values.clone(), edges });
        }
        layers.reverse();
        for edge in layers.iter_mut().flat_map(|layer| &mut layer.edges) {
            (edge.from, edge.to) = (first - edge.from, first - edge.to);
        }
        Self { layers, nodes: if alive.is_empty() { 0 } else { first as usize + 1 } }
    }

    /// Whether no word is accepted.
    pub fn is_empty(&self) -> bool {
        self.nodes == 0
    }

    /// The same paths at the opposite cost.
    pub fn negated(mut self) -> Self {
        let edges = self.layers.iter_mut().flat_map(|layer| &mut layer.edges);
        edges.for_each(|edge| edge.cost = -edge.cost);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_with_one_future_share_a_node_and_parallel_steps_an_edge() {
        // The state is the sum so far, and only its parity matters.
        let values = vec![(0..40).collect::<Vec<i64>>(); 3];
        let transitions = |_, sum: i64, add: &mut dyn FnMut(usize, i64, i64)| {
            (0..40).for_each(|place| add(place, sum + place as i64, 0));
        };
        let diagram = Diagram::unfold(&values, 120, 0, transitions, |sum| sum % 2 == 0);
        assert_eq!(diagram.nodes, 1 + 2 + 2 + 1);
        // Forty values take two words.
        let edges: Vec<usize> = diagram.layers.iter().map(|layer| layer.edges.len()).collect();
        assert_eq!(edges, [4, 8, 4]);
        let steps: Vec<usize> = diagram.layers.iter().map(|layer| layer.steps().count()).collect();
        assert_eq!(steps, [40, 80, 40]);
    }
}
