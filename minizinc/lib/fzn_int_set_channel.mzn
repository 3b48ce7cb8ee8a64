include "vantage_globals.mzn";

predicate fzn_int_set_channel(array [int] of var int: ints, array [int] of var set of int: sets) =
  vantage_int_set_channel(
    vantage_flat(ints),
    vantage_base(index_set(ints)),
    vantage_flat(sets),
    vantage_base(index_set(sets))
  );
