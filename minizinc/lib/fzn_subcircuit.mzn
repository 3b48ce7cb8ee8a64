include "alldifferent.mzn";
include "vantage_globals.mzn";

predicate fzn_subcircuit(array [int] of var int: xs) =
  if length(xs) > 0 then vantage_subcircuit(vantage_flat(xs), min(index_set(xs))) endif;
