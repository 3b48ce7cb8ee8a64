include "fzn_disjoint.mzn";
include "vantage_globals.mzn";

predicate fzn_all_disjoint(array [int] of var set of int: xs) =
  vantage_all_disjoint(vantage_flat(xs));
