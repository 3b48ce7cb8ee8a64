include "vantage_globals.mzn";

predicate fzn_increasing_int(array [int] of var int: xs) =
  vantage_increasing(vantage_flat(xs), false);
