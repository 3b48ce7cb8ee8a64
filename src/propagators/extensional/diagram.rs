//! A layered graph, the common form of automata and decision diagrams.

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub value: i64,
    pub cost: i64,
}

/// Every edge lies on a path from node 0 through all layers. The nodes after the last layer accept.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// Each in order of value.
    pub layers: Vec<Vec<Edge>>,
    pub nodes: usize,
}

impl Diagram {
    /// No sum of costs along a path may pass this, in either direction.
    pub const GREATEST_COST: i64 = 1 << 58;

    /// Unfolds a transition system whose states lie below `states`. `transitions(layer, state, add)`
    /// calls `add(value, next state, cost)` for each way out of a state.
    pub fn unfold(
        length: usize,
        states: usize,
        start: i64,
        transitions: impl Fn(usize, i64, &mut dyn FnMut(i64, i64, i64)),
        accepts: impl Fn(i64) -> bool,
    ) -> Self {
        // Most edges that can be reached often lead nowhere, so only states are kept on the way out.
        let mut reached = vec![vec![start]];
        let mut last_reached_at = vec![usize::MAX; states];
        for layer in 0..length {
            let mut next_states = Vec::new();
            for &state in &reached[layer] {
                transitions(layer, state, &mut |_, next, _| {
                    if std::mem::replace(&mut last_reached_at[next as usize], layer) != layer {
                        next_states.push(next);
                    }
                });
            }
            reached.push(next_states);
        }

        // On the way back, nodes are numbered from the end.
        let mut node_of: Vec<Option<u32>> = vec![None; states];
        let mut alive: Vec<i64> =
            reached[length].iter().copied().filter(|&state| accepts(state)).collect();
        let (mut layers, mut nodes) = (vec![Vec::new(); length], 0);
        for (layer, edges) in layers.iter_mut().enumerate().rev() {
            for &state in &alive {
                node_of[state as usize] = Some(nodes);
                nodes += 1;
            }
            let after = std::mem::take(&mut alive);
            for &state in &reached[layer] {
                let (from, before) = (nodes + alive.len() as u32, edges.len());
                transitions(layer, state, &mut |value, next, cost| {
                    edges.extend(node_of[next as usize].map(|to| Edge { from, to, value, cost }));
                });
                alive.extend((edges.len() > before).then_some(state));
            }
            after.iter().for_each(|&state| node_of[state as usize] = None);
            edges.sort_unstable_by_key(|edge| edge.value);
        }
        for edge in layers.iter_mut().flatten() {
            (edge.from, edge.to) = (nodes - edge.from, nodes - edge.to);
        }
        Self { layers, nodes: if alive.is_empty() { 0 } else { nodes as usize + 1 } }
    }

    /// Whether no word is accepted.
    pub fn is_empty(&self) -> bool {
        self.nodes == 0
    }

    /// The same paths at the opposite cost.
    pub fn negated(mut self) -> Self {
        self.layers.iter_mut().flatten().for_each(|edge| edge.cost = -edge.cost);
        self
    }
}
