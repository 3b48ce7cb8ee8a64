include "vantage_globals.mzn";

predicate fzn_knapsack(
  array [int] of int: weight,
  array [int] of int: profit,
  array [int] of var int: xs,
  var int: total_weight,
  var int: total_profit
) =
  vantage_knapsack(
    vantage_flat(weight), vantage_flat(profit), vantage_flat(xs), total_weight, total_profit
  );
