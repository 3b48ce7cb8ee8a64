% The trade-off between the value and the weight of what is packed.
include "vantage.mzn";

int: n;
array [1..n] of int: values = [10 + (i * i * 7) mod 23 | i in 1..n];
array [1..n] of int: weights = [5 + (i * 11) mod 17 | i in 1..n];

array [1..n] of var bool: is_packed;
var int: value :: add_to_output = sum (i in 1..n) (values[i] * is_packed[i]);
var int: weight :: add_to_output = sum (i in 1..n) (weights[i] * is_packed[i]);

solve :: pareto([max_goal(value), min_goal(weight)]) satisfy;
