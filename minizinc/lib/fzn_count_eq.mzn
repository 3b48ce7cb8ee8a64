include "vantage_globals.mzn";

predicate fzn_count_eq(array [int] of var int: xs, var int: value, var int: n) =
  vantage_count_eq(vantage_flat(xs), value, n);
