include "vantage_globals.mzn";

predicate fzn_among(var int: n, array [int] of var int: xs, set of int: values) =
  vantage_among(n, vantage_flat(xs), values);
