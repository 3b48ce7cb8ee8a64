include "vantage_globals.mzn";

predicate fzn_count_eq_bool(array [int] of var bool: xs, var bool: value, var int: n) =
  vantage_count_eq(bool2int(xs), bool2int(value), n);
