include "vantage_globals.mzn";

predicate fzn_strictly_increasing_bool(array [int] of var bool: xs) =
  vantage_increasing(bool2int(xs), true);
