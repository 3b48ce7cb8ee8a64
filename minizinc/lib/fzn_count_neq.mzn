include "count_fn.mzn";
include "vantage_globals.mzn";

predicate fzn_count_neq(array [int] of var int: xs, var int: value, var int: n) =
  vantage_count_ne(vantage_flat(xs), value, n);
