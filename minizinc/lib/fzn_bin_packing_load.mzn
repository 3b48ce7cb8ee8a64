include "vantage_globals.mzn";

predicate fzn_bin_packing_load(
  array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight
) =
  vantage_bin_packing_load(
    vantage_flat(load), vantage_base(index_set(load)), vantage_flat(bin), vantage_flat(weight)
  );
