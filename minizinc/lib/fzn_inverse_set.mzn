include "vantage_globals.mzn";

predicate fzn_inverse_set(array [int] of var set of int: f, array [int] of var set of int: invf) =
  vantage_inverse_set(
    vantage_flat(f), vantage_base(index_set(f)), vantage_flat(invf), vantage_base(index_set(invf))
  );
