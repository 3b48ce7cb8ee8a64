include "vantage_globals.mzn";

predicate fzn_roots(array [int] of var int: xs, var set of int: preimage, var set of int: image) =
  vantage_roots(vantage_flat(xs), vantage_base(index_set(xs)), preimage, image);
