% MiniZinc loads this file into every model from version 2.9.6, and never before. So it also brings
% in what only those versions need.
include "vantage_full_reification.mzn";
include "vantage_matrices.mzn";

include "vantage_globals.mzn";

predicate fzn_count_eq_bool(array [int] of var bool: xs, var bool: value, var int: n) =
  vantage_count_eq(bool2int(xs), bool2int(value), n);
