include "all_different.mzn";
include "inverse.mzn";
include "vantage_globals.mzn";

predicate fzn_symmetric_all_different(array [int] of var int: xs) =
  if length(xs) > 0 then vantage_inverse(xs, min(index_set(xs)), xs, min(index_set(xs))) endif;
