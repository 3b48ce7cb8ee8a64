include "count_fn.mzn";
include "vantage_globals.mzn";

% The comparison in the name has `n` on its left: n >= occurrences.
predicate fzn_count_geq_bool(array [int] of var bool: xs, var bool: value, var int: n) =
  vantage_count_at_most(bool2int(xs), bool2int(value), n);
