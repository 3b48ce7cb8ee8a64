include "vantage_globals.mzn";

predicate fzn_all_different_set(array [int] of var set of int: xs) =
  vantage_all_different_set(vantage_flat(xs));
