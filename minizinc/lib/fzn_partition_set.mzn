include "all_disjoint.mzn";
include "vantage_globals.mzn";

predicate fzn_partition_set(array [int] of var set of int: xs, set of int: universe) =
  vantage_partition_set(vantage_flat(xs), universe);
