include "global_cardinality_low_up.mzn";
include "vantage_globals.mzn";

% The standard decomposition bounds the sum of the lower bounds, even if the cover repeats a value.
predicate fzn_global_cardinality_low_up_closed(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  sum(lower_bound) <= length(xs) /\
  vantage_global_cardinality_low_up(
    vantage_flat(xs),
    vantage_flat(cover),
    vantage_flat(lower_bound),
    vantage_flat(upper_bound),
    true
  );
