include "count_fn.mzn";
include "vantage_globals.mzn";

% The comparison in the name has `n` on its left: n <= occurrences.
predicate fzn_count_leq(array [int] of var int: xs, var int: value, var int: n) =
  vantage_count_at_least(vantage_flat(xs), value, n);
