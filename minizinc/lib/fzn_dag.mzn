include "vantage_trees.mzn";

% As in the standard decomposition, an edge may leave a node that is not chosen.
predicate fzn_dag(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = forall (e in index_set(es)) (es[e] -> ns[to[e]]) /\ vantage_acyclic(
  vantage_ends(from, ns), vantage_ends(to, ns), [true | v in index_set(ns)], vantage_flat(es)
);
