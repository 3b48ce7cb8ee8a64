include "path.mzn";
include "vantage_trees.mzn";

predicate fzn_bounded_path(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: w,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: weight
) = vantage_post_path(from, to, w, source, sink, ns, es, weight) /\
  weight = vantage_weight(w, es);
