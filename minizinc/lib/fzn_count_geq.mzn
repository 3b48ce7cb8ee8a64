include "count_fn.mzn";
include "vantage_globals.mzn";

% The comparison in the name has `n` on its left: n >= occurrences.
predicate fzn_count_geq(array [int] of var int: xs, var int: value, var int: n) =
  vantage_count_at_most(vantage_flat(xs), value, n);
