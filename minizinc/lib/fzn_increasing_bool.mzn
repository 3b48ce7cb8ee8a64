include "vantage_globals.mzn";

predicate fzn_increasing_bool(array [int] of var bool: xs) =
  vantage_increasing(bool2int(xs), false);
