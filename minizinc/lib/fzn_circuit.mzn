include "all_different.mzn";
include "vantage_globals.mzn";

predicate fzn_circuit(array [int] of var int: xs) =
  if length(xs) > 0 then vantage_circuit(vantage_flat(xs), min(index_set(xs))) endif;
