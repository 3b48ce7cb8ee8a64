include "vantage_globals.mzn";

% The standard decomposition of a chain calls this for each of its links.
predicate fzn_value_precede_set(int: before, int: after, array [int] of var set of int: xs) =
  vantage_value_precede_set(before, after, vantage_flat(xs));
