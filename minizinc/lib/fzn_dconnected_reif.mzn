include "vantage_graphs.mzn";
include "vantage_reified.mzn";

predicate fzn_dconnected_reif(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var bool: b
) = vantage_iff(b, vantage_dreachable(from, to, vantage_root_candidate(from, to, ns, es), ns, es));
