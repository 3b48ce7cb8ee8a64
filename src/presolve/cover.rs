//! Covers the edges of a graph by large cliques, greedily.

use hashbrown::HashSet;

use crate::table::{Key, Table};

/// The search may read this many neighbours for each edge.
const EFFORT: usize = 30;

pub struct Cover<N> {
    pub cliques: Vec<Vec<N>>,
    /// The places of the edges that lie in some clique.
    pub covered: Vec<usize>,
}

/// No edge is a loop. A clique below `least_overlapping` in size shares no edge with an earlier one.
pub fn cover<N: Key + Eq>(
    edges: &[[N; 2]],
    least_size: usize,
    least_overlapping: usize,
) -> Cover<N> {
    let mut neighbours = Table::<N, Vec<N>>::default();
    for &[a, b] in edges {
        neighbours.entry(a).push(b);
        neighbours.entry(b).push(a);
    }
    for node in neighbours.keys() {
        neighbours[node].sort_unstable_by_key(|other| other.index());
        neighbours[node].dedup();
    }
    let key = |a: N, b: N| (a.index().min(b.index()) as u32, a.index().max(b.index()) as u32);
    let (mut done, mut budget) = (HashSet::new(), EFFORT * edges.len());
    let mut cover = Cover { cliques: Vec::new(), covered: Vec::new() };
    for &[a, b] in edges {
        if done.contains(&key(a, b)) {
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
        let pairs = || {
            clique
                .iter()
                .enumerate()
                .flat_map(|(index, &a)| clique[..index].iter().map(move |&b| key(a, b)))
        };
        let is_fresh =
            || clique.len() >= least_overlapping || pairs().all(|pair| !done.contains(&pair));
        if clique.len() >= least_size && is_fresh() {
            done.extend(pairs());
            cover.cliques.push(clique);
        }
    }
    cover.covered.extend(
        (0..edges.len()).filter(|&place| done.contains(&key(edges[place][0], edges[place][1]))),
    );
    cover
}
