% MiniZinc 2.9.6 and later load this file for every model, and earlier versions never do. So this
% file also includes the workarounds that only the later versions need.
include "vantage_full_reification.mzn";
include "vantage_matrices.mzn";

include "vantage_globals.mzn";

predicate fzn_count_eq_bool(array [int] of var bool: xs, var bool: value, var int: n) =
  vantage_count_eq(bool2int(xs), bool2int(value), n);
