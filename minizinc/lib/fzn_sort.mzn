include "alldifferent.mzn";
include "increasing.mzn";
include "vantage_globals.mzn";

predicate fzn_sort(array [int] of var int: xs, array [int] of var int: ys) =
  vantage_sort(vantage_flat(xs), vantage_flat(ys));
