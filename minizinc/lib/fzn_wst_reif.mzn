include "vantage_graphs.mzn";
include "vantage_reified.mzn";

predicate fzn_wst_reif(
  int: N,
  int: E,
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: w,
  array [int] of var bool: es,
  var int: weight_bound,
  var bool: b
) =
  vantage_iff(
    b, vantage_tree(from, to, 1, [true | v in 1..N], es) /\ weight_bound = vantage_weight(w, es)
  );
