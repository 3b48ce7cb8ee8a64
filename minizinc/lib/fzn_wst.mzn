include "tree.mzn";
include "vantage_trees.mzn";

predicate fzn_wst(
  int: N,
  int: E,
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: w,
  array [int] of var bool: es,
  var int: weight
) = vantage_post_tree(from, to, w, [true | v in 1..N], es, weight) /\
  weight = vantage_weight(w, es);
