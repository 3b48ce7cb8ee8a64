include "subgraph.mzn";
include "tree.mzn";
include "vantage_trees.mzn";

predicate fzn_path(
  array [int] of int: from,
  array [int] of int: to,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = vantage_post_path(from, to, [], source, sink, ns, es, 0);
