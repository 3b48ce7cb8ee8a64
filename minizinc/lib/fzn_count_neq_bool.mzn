include "count_fn.mzn";
include "vantage_globals.mzn";

predicate fzn_count_neq_bool(array [int] of var bool: xs, var bool: value, var int: n) =
  vantage_count_ne(bool2int(xs), bool2int(value), n);
