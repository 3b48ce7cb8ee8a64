include "vantage_globals.mzn";

predicate fzn_range(array [int] of var int: xs, var set of int: domain, var set of int: image) =
  vantage_range(vantage_flat(xs), vantage_base(index_set(xs)), domain, image);
