include "vantage_globals.mzn";

predicate fzn_strictly_decreasing_bool(array [int] of var bool: xs) =
  vantage_decreasing(bool2int(xs), true);
