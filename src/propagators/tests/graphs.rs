//! The propagators of graphs, on four nodes with a parallel arc and a loop.

use super::*;

const ENDS: [(usize, usize); 8] = [(0, 1), (1, 2), (1, 2), (2, 3), (3, 1), (0, 2), (2, 0), (3, 3)];
const WEIGHTS: [i64; 8] = [1, 2, 1, 1, -1, 3, 0, 1];

/// The first literals are the arcs. Node 1 is chosen, and the other literals are the other nodes.
fn split<T: Copy>(lits: &[T], truth: T) -> (&[T], [T; 4]) {
    (&lits[..8], [lits[8], truth, lits[9], lits[10]])
}

fn network(arcs: &[Lit], nodes: [Lit; 4]) -> Network {
    let arc = |(&(tail, head), &is_chosen)| Arc { tail, head, is_chosen };
    Network::new(nodes.into(), ENDS.iter().zip(arcs).map(arc).collect())
}

fn reached(root: usize, is_open: impl Fn(usize, usize) -> bool) -> [bool; 4] {
    let mut reached = [0, 1, 2, 3].map(|node| node == root);
    for (from, to) in (0..4 * 16).map(|step| (step / 4 % 4, step % 4)) {
        reached[to] |= reached[from] && is_open(from, to);
    }
    reached
}

fn has_arc(arcs: &[bool], from: usize, to: usize) -> bool {
    ENDS.iter().zip(arcs).any(|(&ends, &is_chosen)| is_chosen && ends == (from, to))
}

fn is_rooted(root: i64, lits: &[bool]) -> bool {
    let (arcs, nodes) = split(lits, true);
    (-1..3).contains(&root)
        && reached((root + 1) as usize, |from, to| nodes[to] && has_arc(arcs, from, to)) == nodes
}

/// Posts that the root is chosen, and that it reaches the chosen nodes.
fn post_rooted<L: Learning, V: IntView>(
    engine: &mut Engine<L>,
    root: V,
    lits: &[Lit],
) -> Option<(Network, Offset<V>)> {
    let (root, (arcs, nodes)) = (indices(engine, &[root], 4)?[0], split(lits, Lit::TRUE));
    for (node, is_chosen) in (0..).zip(nodes) {
        let control = engine.store.lit(root.equal_to(node));
        engine.post(SumAtMost::new(control, [Minus(BoolAsInt(is_chosen))], -1));
    }
    engine.post(Reachable::new(network(arcs, nodes), Some(root)));
    Some((network(arcs, nodes), root))
}

subject! {
    rooted, Checking, ints: 1, lits: 11,
    holds: |x, b| is_rooted(x[0], b),
    post: |engine, x, b| _ = post_rooted(engine, x[0], b),
    domains: Range::new(-1, 2),
}

subject! {
    connected, Checking, ints: 0, lits: 9,
    holds: |_, b| (0..4).filter(|&root| b[5 + root]).all(|root| {
        let is_open = |from, to| b[5 + to] && (has_arc(&b[..5], from, to) || has_arc(&b[..5], to, from));
        reached(root, is_open) == b[5..]
    }),
    post: |engine, _, b| {
        let network = network(&b[..5], [b[5], b[6], b[7], b[8]]).undirected();
        engine.post(Reachable::<IntVar>::new(network, None));
    },
    domains: Range::new(0, 2),
}

subject! {
    acyclic, Domain, ints: 0, lits: 8,
    holds: |_, b| ENDS.iter().zip(b).all(|(&(from, to), &is_chosen)| {
        !is_chosen || !reached(to, |from, to| has_arc(b, from, to))[from]
    }),
    post: |engine, _, b| engine.post(Acyclic::new(network(b, [Lit::TRUE; 4]))),
    domains: Range::new(0, 2),
}

/// Seven of the arcs and one optional node, which keeps the search small.
fn fewer<T: Copy>(b: &[T], truth: T, falsity: T) -> Vec<T> {
    [&b[..7], &[falsity, truth, b[7], truth]].concat()
}

subject! {
    dual_ascent, Checking, ints: 2, lits: 8,
    holds: |x, b| {
        let weight = WEIGHTS.iter().zip(&b[..7]).map(|(weight, &is_chosen)| weight * i64::from(is_chosen));
        is_rooted(x[0], &fewer(b, true, false)) && weight.sum::<i64>() <= x[1] + 2
    },
    post: |engine, x, b| if let Some((network, root)) = post_rooted(engine, x[0], &fewer(b, Lit::TRUE, Lit::FALSE)) {
        let limit = Offset { view: x[1], offset: 2 };
        engine.post(DualAscent::new(network, WEIGHTS.into(), root, limit));
    },
    domains: Range::new(-1, 2),
}

#[test]
fn what_all_paths_to_a_chosen_node_pass_is_chosen() {
    let mut engine = Engine::<WithLearning>::new(Default::default());
    let mut lits = [(); 11].map(|()| engine.store.new_bool());
    lits[10] = Lit::TRUE;
    let root = engine.store.new_int(Range::single(-1));
    post_rooted(&mut engine, root, &lits);
    engine.propagate().unwrap();
    let chosen = Vec::from_iter((0..11).filter(|&place| engine.store.is_true(lits[place])));
    // These are the arc from 2 to 3, the root, and nodes 2 and 3.
    assert_eq!(chosen, [3, 8, 9, 10]);
}

#[test]
fn dual_ascent_gives_the_weight_of_a_spanning_tree_and_of_a_shortest_path() {
    for (nodes, weight) in [([true; 4], 8), ([true, false, false, true], 6)] {
        let mut engine = Engine::<WithLearning>::new(Default::default());
        let arcs = [(); 8].map(|()| engine.store.new_bool());
        let nodes =
            nodes.map(|is_chosen| if is_chosen { Lit::TRUE } else { engine.store.new_bool() });
        let [root, limit] = [0, 99].map(|max| engine.store.new_int(Range::new(0, max)));
        let weights = [7, 2, 1, 3, 2, 3, 1, 1].into();
        engine.post(DualAscent::new(network(&arcs, nodes), weights, root, limit));
        engine.propagate().unwrap();
        assert_eq!(engine.store.lower(limit), weight);
    }
}
