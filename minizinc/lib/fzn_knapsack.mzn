include "vantage_globals.mzn";

predicate fzn_knapsack(
  array [int] of int: weight,
  array [int] of int: profit,
  array [int] of var int: xs,
  var int: total_weight,
  var int: total_profit
) = vantage_knapsack(weight, profit, xs, total_weight, total_profit);
