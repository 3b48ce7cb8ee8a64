% MiniZinc 2.6.4 includes no reified form for optional values.
include "fzn_strictly_increasing_int_opt_reif.mzn";
include "vantage_globals.mzn";

predicate fzn_strictly_decreasing_int(array [int] of var int: xs) =
  vantage_decreasing(vantage_flat(xs), true);
