include "all_different.mzn";
include "inverse.mzn";
include "vantage_globals.mzn";

predicate fzn_symmetric_all_different(array [int] of var int: xs) =
  if length(xs) > 0 then
    vantage_inverse(vantage_flat(xs), min(index_set(xs)), vantage_flat(xs), min(index_set(xs)))
  endif;
