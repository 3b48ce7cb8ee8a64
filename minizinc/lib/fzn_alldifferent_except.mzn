include "global_cardinality_low_up.mzn";
include "vantage_globals.mzn";

predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  vantage_all_different_except(vantage_flat(xs), except);
