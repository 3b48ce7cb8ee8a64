include "vantage_prefixes.mzn";
include "vantage_reified.mzn";

predicate fzn_value_precede_chain_int_reif(
  array [int] of int: order, array [int] of var int: xs, var bool: b
) =
  vantage_iff(b, forall (k in index_set(order) where k + 1 in index_set(order)) (
    vantage_precedes(order[k], order[k + 1], xs)
  ));
