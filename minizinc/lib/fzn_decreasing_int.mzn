include "vantage_globals.mzn";

predicate fzn_decreasing_int(array [int] of var int: xs) =
  vantage_decreasing(vantage_flat(xs), false);
