include "count_fn.mzn";
include "vantage_globals.mzn";

predicate fzn_global_cardinality_low_up(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  vantage_global_cardinality_low_up(
    vantage_flat(xs),
    vantage_flat(cover),
    vantage_flat(lower_bound),
    vantage_flat(upper_bound),
    false
  );
