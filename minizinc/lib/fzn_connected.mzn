include "reachable.mzn";
include "vantage_trees.mzn";

predicate fzn_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_post_connected(from, to, ns, es);
