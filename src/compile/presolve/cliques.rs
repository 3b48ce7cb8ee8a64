//! Covers the edges of a graph by large cliques, greedily.

use hashbrown::HashSet;

use crate::engine::{Key, Table};

/// The search may read this many neighbours for each edge.
const EFFORT: usize = 30;

pub struct Cover<N> {
    pub cliques: Vec<Vec<N>>,
    /// The edges in no clique, each once.
    pub rest: Vec<[N; 2]>,
}

/// No edge is a loop.
pub fn cover<N: Key + Eq>(edges: Vec<[N; 2]>, least_size: usize) -> Cover<N> {
    let mut neighbours = Table::<N, Vec<N>>::default();
    for &[a, b] in &edges {
        neighbours.entry(a).push(b);
        neighbours.entry(b).push(a);
    }
    for node in neighbours.keys() {
        neighbours[node].sort_unstable_by_key(|other| other.index());
        neighbours[node].dedup();
    }
    let key = |a: N, b: N| (a.index().min(b.index()) as u32, a.index().max(b.index()) as u32);
    let (mut done, mut budget) = (HashSet::new(), EFFORT * edges.len());
    let mut cover = Cover { cliques: Vec::new(), rest: Vec::new() };
    for [a, b] in edges {
        if !done.insert(key(a, b)) {
            continue;
        }
        let [few, many] = if neighbours[a].len() <= neighbours[b].len() { [a, b] } else { [b, a] };
        let mut clique = vec![few];
        if budget > 0 && neighbours[few].len() + 1 >= least_size {
            let (mut common, mut next) = (neighbours[few].clone(), Some(many));
            while let Some(node) = next {
                clique.push(node);
                budget = budget.saturating_sub(common.len());
                common.retain(|other| {
                    neighbours[node]
                        .binary_search_by_key(&other.index(), |node| node.index())
                        .is_ok()
                });
                next = common.first().copied();
            }
        }
        if clique.len() < least_size {
            cover.rest.push([a, b]);
            continue;
        }
        for (index, &node) in clique.iter().enumerate() {
            done.extend(clique[..index].iter().map(|&other| key(node, other)));
        }
        cover.cliques.push(clique);
    }
    cover
}
