//! Subgraphs, over `(from, to, chosen nodes, chosen edges, ...)`. Nodes count from 1. Both
//! ends of a chosen edge are chosen.

use super::Arguments;
use super::arguments::offset;

/// The fifth argument is the root. It is chosen, and chosen edges lead from it to each chosen node.
pub fn rooted(a: &Arguments<'_>) -> bool {
    offset(a.int(4), 1).is_some_and(|root| reaches_all(a, root, edges(a)))
}

/// As [`rooted`], followed by the weights of the edges and a limit on the chosen ones' total.
pub fn rooted_within(a: &Arguments<'_>) -> bool {
    let chosen = a.ints(5).iter().zip(a.bools(3).iter()).filter(|&(_, is_chosen)| is_chosen);
    rooted(a) && chosen.map(|(weight, _)| i128::from(weight)).sum::<i128>() <= a.wide(6)
}

/// Some node is chosen, and the chosen edges, taken as undirected, connect all chosen nodes.
pub fn connected(a: &Arguments<'_>) -> bool {
    let both_ways = edges(a).flat_map(|(from, to)| [(from, to), (to, from)]);
    let first = a.bools(2).iter().position(|is_chosen| is_chosen);
    first.is_some_and(|root| reaches_all(a, root, both_ways))
}

/// The chosen edges form no cycle: repeatedly removing nodes that no edge enters removes them all.
pub fn acyclic(a: &Arguments<'_>) -> bool {
    let successors = successors(a, edges(a));
    let mut entering = vec![0; successors.len()];
    edges(a).for_each(|(_, to)| entering[to] += 1);
    let mut free = Vec::from_iter((0..entering.len()).filter(|&node| entering[node] == 0));
    while let Some(node) = free.pop() {
        for &next in &successors[node] {
            entering[next] -= 1;
            if entering[next] == 0 {
                free.push(next);
            }
        }
    }
    let is_chosen = |node| a.bools(2).get(node) == Some(true);
    entering.iter().all(|&count| count == 0)
        && edges(a).all(|(from, to)| is_chosen(from) && is_chosen(to))
}

/// The ends of the chosen edges, counted from 0.
fn edges(a: &Arguments<'_>) -> impl Iterator<Item = (usize, usize)> {
    let edges = a.ints(0).iter().zip(a.ints(1).iter()).zip(a.bools(3).iter());
    edges.filter_map(|((from, to), is_chosen)| {
        is_chosen.then_some((from as usize - 1, to as usize - 1))
    })
}

fn successors(a: &Arguments<'_>, arcs: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); a.bools(2).iter().len()];
    arcs.for_each(|(from, to)| successors[from].push(to));
    successors
}

/// Whether `root` reaches exactly the chosen nodes, and every arc starts at one of them.
fn reaches_all(a: &Arguments<'_>, root: usize, arcs: impl Iterator<Item = (usize, usize)>) -> bool {
    let mut unread = successors(a, arcs);
    let (mut is_reached, mut open) = (vec![false; unread.len()], vec![root]);
    while let Some(node) = open.pop() {
        let Some(next) = unread.get_mut(node) else { return false };
        is_reached[node] = true;
        open.append(next);
    }
    a.bools(2).iter().eq(is_reached) && unread.iter().all(Vec::is_empty)
}
