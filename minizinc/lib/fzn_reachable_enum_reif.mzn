include "vantage_graphs.mzn";
include "vantage_reified.mzn";

predicate fzn_reachable_reif(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var bool: b
) = vantage_iff(b, vantage_reachable(from, to, root, ns, es));
