include "vantage_reified.mzn";

% The standard form fails on an empty array.
predicate fzn_decreasing_bool_reif(array [int] of var bool: xs, var bool: b) =
  vantage_iff(b, forall (i in index_set(xs) where i + 1 in index_set(xs)) (xs[i] >= xs[i + 1]));
