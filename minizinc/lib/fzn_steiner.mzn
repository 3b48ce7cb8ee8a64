include "tree.mzn";
include "vantage_trees.mzn";

predicate fzn_steiner(
  int: N,
  int: E,
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: w,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: weight
) = vantage_post_tree(from, to, w, ns, es, weight) /\
  weight = vantage_weight(w, es);
