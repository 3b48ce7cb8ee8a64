% The graph globals as formulas that may stand in any context. `ns` and `es` choose nodes and edges.
%
% They rest on the lengths of shortest and longest paths. Every edge has length 1, so Bellman's
% equations have exactly one solution even if the graph has cycles.

include "vantage_globals.mzn";
include "vantage_reified.mzn";

% For each node, the positions of the edges that have it as their entry in `ends`.
function array [int] of set of int: vantage_incident(array [int] of int: ends, set of int: nodes) =
  array1d(nodes, vantage_positions(ends, nodes));

% For each node, the least sum of a node's `head_start` and the length of a path from there to it.
% No head start exceeds `limit`.
function array [int] of var int: vantage_distances(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: es,
  array [int] of var int: head_start,
  int: limit
) :: promise_total =
  let {
    set of int: nodes = index_set(head_start);
    array [int] of set of int: entering = vantage_incident(to, nodes);
    array [int] of int: source = array1d(from);
    array [int] of var bool: chosen = array1d(es);
    array [nodes] of var 0..limit: distance;
    constraint forall (v in nodes) (
      distance[v] = min(
        [head_start[v]] ++ [distance[source[e]] + 1 + limit * (1 - chosen[e]) | e in entering[v]]
      )
    );
  } in distance;

% For each node, the length of the longest path to it, or the number of nodes if that is less.
function array [int] of var int: vantage_depths(
  array [int] of int: from, array [int] of int: to, set of int: nodes, array [int] of var bool: es
) :: promise_total =
  let {
    int: n = card(nodes);
    array [int] of set of int: entering = vantage_incident(to, nodes);
    array [int] of int: source = array1d(from);
    array [int] of var bool: chosen = array1d(es);
    array [nodes] of var 0..n: depth;
    constraint forall (v in nodes) (
      depth[v] = min(
        n, max([0] ++ [depth[source[e]] + 1 - (n + 1) * (1 - chosen[e]) | e in entering[v]])
      )
    );
  } in depth;

% The first chosen node, or any integer if none is chosen.
function var int: vantage_first_node(array [int] of var bool: ns) :: promise_total =
  if length(ns) > 0 then
    let {
      var index_set(ns): first;
      constraint vantage_arg_max(bool2int(ns), min(index_set(ns)), first);
    } in first
  else
    0
  endif;

% A node that reaches all chosen nodes, if there is one. Label each node with the least node that
% reaches it. Whatever reaches a root reaches every node, so a root has the greatest label, and that
% label is a root too.
function var int: vantage_root_candidate(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) :: promise_total =
  if length(ns) > 0 then
    let {
      int: n = length(ns);
      % No shortest path has n edges, so the quotient by n is the label.
      array [int] of var int: distance =
        vantage_distances(from, to, es, array1d(index_set(ns), [k * n | k in 0..n - 1]), n * n);
    } in min(index_set(ns)) + max (v in index_set(ns)) (ns[v] * distance[v]) div n
  else
    0
  endif;

predicate vantage_is_chosen(var int: node, array [int] of var bool: ns) =
  exists (v in index_set(ns)) (node = v /\ ns[v]);

function array [int] of var int: vantage_degrees(
  array [int] of int: ends, set of int: nodes, array [int] of var bool: es
) =
  let {
    array [int] of var bool: chosen = array1d(es);
  } in array1d(nodes, [sum (e in edges) (chosen[e]) | edges in vantage_incident(ends, nodes)]);

predicate vantage_dreachable(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  let {
    set of int: nodes = index_set(ns);
    int: n = length(ns);
    array [int] of var int: distance =
      vantage_distances(from, to, es, array1d(nodes, [n * (root != v) | v in nodes]), n);
  } in vantage_is_chosen(root, ns) /\
    forall (e in index_set(es)) (es[e] -> ns[from[e]] /\ ns[to[e]]) /\
    forall (v in nodes) (ns[v] -> distance[v] < n);

predicate vantage_reachable(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_dreachable(from ++ to, to ++ from, root, ns, es ++ es);

predicate vantage_dtree(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_dreachable(from, to, root, ns, es) /\ sum(es) = sum(ns) - 1;

predicate vantage_tree(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_reachable(from, to, root, ns, es) /\ sum(es) = sum(ns) - 1;

% A path is a tree that does not branch, and does not go on beyond its ends.
predicate vantage_dpath(
  array [int] of int: from,
  array [int] of int: to,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  let {
    array [int] of var int: leaving = vantage_degrees(from, index_set(ns), es);
  } in vantage_dtree(from, to, source, ns, es) /\ vantage_is_chosen(sink, ns) /\
    forall (v in index_set(ns)) (leaving[v] + (v = sink) <= 1);

predicate vantage_path(
  array [int] of int: from,
  array [int] of int: to,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  let {
    array [int] of var int: degree = vantage_degrees(from ++ to, index_set(ns), es ++ es);
  } in vantage_tree(from, to, source, ns, es) /\ vantage_is_chosen(sink, ns) /\
    forall (v in index_set(ns)) (degree[v] + (v = source) + (v = sink) <= 2);

function var int: vantage_weight(array [int] of int: weights, array [int] of var bool: es) =
  sum (e in index_set(es)) (weights[e] * es[e]);
