include "vantage_globals.mzn";

predicate fzn_cost_regular(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  array [int, int] of int: cost,
  var int: total_cost
) =
  vantage_cost_regular(
    vantage_flat(xs), Q, S, 1, vantage_flat(d), q0, F, vantage_flat(cost), total_cost
  );
