//! Tours, over `(successor of each node, first node)`.

use super::Arguments;
use super::arguments::offset;

/// One cycle visits every node. No node is its own successor, even if it is alone.
pub fn circuit(a: &Arguments<'_>) -> bool {
    visited(a).count() == a.ints(0).iter().len() && subcircuit(a)
}

/// One cycle visits all the nodes that are not their own successors, if there are any.
pub fn subcircuit(a: &Arguments<'_>) -> bool {
    let Some(first) = visited(a).next() else { return true };
    let successor = |&node: &i64| a.ints(0).get(offset(node, a.int(1))?);
    let length = visited(a).count();
    let mut walk = std::iter::successors(successor(&first), successor).take(length);
    walk.position(|node| node == first) == Some(length - 1)
}

fn visited(a: &Arguments<'_>) -> impl Iterator<Item = i64> {
    let arcs = (a.int(1)..).zip(a.ints(0).iter());
    arcs.filter_map(|(node, successor)| (node != successor).then_some(node))
}
