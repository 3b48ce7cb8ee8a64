include "vantage_globals.mzn";

predicate fzn_array_set_union(array [int] of var set of int: x, var set of int: z) =
  vantage_set_union(vantage_flat(x), z);
