% The graph globals in root context, in terms of the native constraints. `ns` and `es` choose nodes
% and edges. A tree without `weights` has no limit on its weight.

include "vantage_globals.mzn";
include "vantage_graphs.mzn";

% The ends of the edges as positions in `ns`, which count from 1.
function array [int] of int: vantage_ends(array [int] of int: ends, array [int] of var bool: ns) = [
  assert(
    ends[e] in index_set(ns),
    "an edge of a graph ends at \(ends[e]), which is not among its nodes \(index_set(ns))",
    ends[e] - min(index_set(ns)) + 1
  )
| e in index_set(ends)];

function var int: vantage_node(var int: node, array [int] of var bool: ns) =
  node - vantage_base(index_set(ns)) + 1;

predicate vantage_post_reachable(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_rooted(
  vantage_ends(from, ns), vantage_ends(to, ns), vantage_flat(ns), vantage_flat(es),
  vantage_node(root, ns)
);

predicate vantage_post_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_connected(
  vantage_ends(from, ns), vantage_ends(to, ns), vantage_flat(ns), vantage_flat(es)
);

% One edge enters each chosen node but the root.
predicate vantage_has_parents(
  array [int] of int: to, var int: root, array [int] of var bool: ns, array [int] of var bool: es
) =
  let {
    array [int] of var int: entering = vantage_degrees(to, index_set(ns), es);
  } in forall (v in index_set(ns)) (entering[v] + (root = v) = ns[v]);

predicate vantage_post_dtree(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: weights,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: limit
) =
  let {
    array [int] of int: tails = vantage_ends(from, ns);
    array [int] of int: heads = vantage_ends(to, ns);
    array [int] of var bool: nodes = vantage_flat(ns);
    array [int] of var bool: edges = vantage_flat(es);
  } in vantage_acyclic(tails, heads, nodes, edges) /\ vantage_has_parents(to, root, ns, es) /\
    if length(weights) = 0 then
      vantage_rooted(tails, heads, nodes, edges, vantage_node(root, ns))
    else
      vantage_rooted_within(
        tails, heads, nodes, edges, vantage_node(root, ns), vantage_flat(weights), limit
      )
    endif;

% A path is a tree rooted at its source and, with its edges reversed, a tree rooted at its sink.
predicate vantage_post_dpath(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: weights,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: limit
) = vantage_post_dtree(from, to, weights, source, ns, es, limit) /\
  vantage_post_reachable(to, from, sink, ns, es) /\ vantage_has_parents(from, sink, ns, es);

% The arcs are the edges as given, followed by their reverses. A chosen edge has one of its two
% directions. In a tree it points away from the root, so the directions add no solutions.
predicate vantage_directs(array [int] of var bool: arcs, array [int] of var bool: es) =
  forall (e in 1..length(es)) (arcs[e] + arcs[length(es) + e] = array1d(es)[e]);

% Any node of an undirected tree can be its root. One that is known to be chosen propagates best.
predicate vantage_post_tree(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: weights,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: limit
) =
  let {
    array [int] of int: certain = [v | v in index_set(ns) where lb(ns[v]) > 0];
    var int: root = if length(certain) > 0 then certain[1] else vantage_first_node(ns) endif;
    array [1..2 * length(es)] of var bool: arcs;
  } in vantage_directs(arcs, es) /\
    vantage_post_dtree(from ++ to, to ++ from, weights ++ weights, root, ns, arcs, limit);

predicate vantage_post_path(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: weights,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: limit
) =
  let {
    array [1..2 * length(es)] of var bool: arcs;
  } in vantage_directs(arcs, es) /\
    vantage_post_dpath(from ++ to, to ++ from, weights ++ weights, source, sink, ns, arcs, limit);
