% One small optimisation problem for each of several globals, to compare a native constraint with
% its decomposition: run `-D "global=BY_SORT; n=9"` with and without `-G std`.
include "globals.mzn";

enum Global = {
  BY_SORT, BY_ARG_MAX, BY_NVALUE, BY_AMONG, BY_SLIDING_SUM, BY_PRECEDENCE, BY_COST_REGULAR, BY_MDD
};
Global: global;
int: n;

set of int: Value = 1..6;
array [1..n] of var Value: x;

function int: scramble(int: a, int: b) = (a * a * 31 + b * b * 17 + a * b * 7) mod 23;

constraint forall (i in 1..n - 1) (x[i] != x[i + 1]);
constraint
  if global = BY_SORT then
    let { array [1..n] of var int: sorted = sort(x) } in forall (i in 1..n) (2 * sorted[i] * n >= 11 * i)
  elseif global = BY_ARG_MAX then
    forall (i in 1..n - 4) (arg_max([x[j] | j in i..i + 4]) != 1 + scramble(i, 1) mod 5)
  elseif global = BY_NVALUE then
    forall (i in 1..n - 5) (nvalue(3, [x[j] | j in i..i + 5]))
  elseif global = BY_AMONG then
    forall (i in 1..n - 5) (among(2, [x[j] | j in i..i + 5], {1, 3, 6}))
  elseif global = BY_SLIDING_SUM then
    sliding_sum(13, 15, 4, x)
  elseif global = BY_PRECEDENCE then
    value_precede_chain([3, 1, 6, 2, 5, 4], x) /\ value_precede_chain([2, 4, 1], reverse(x))
  elseif global = BY_COST_REGULAR then
    let { var 0..8 * n: cost } in cost_regular(
      x, 9, 6, array2d(1..9, Value, [scramble(q, v) mod 10 | q in 1..9, v in Value]), 1, 1..9,
      array2d(1..9, Value, [scramble(v, q) | q in 1..9, v in Value]), cost
    )
  else
    let {
      int: width = 9;
      int: nodes = 1 + width * (n - 1);
      array [int] of int: level = [1] ++ [l | l in 2..n, k in 1..width];
      array [int] of int: source = [node | node in 1..nodes, k in 1..2];
      array [int] of int: pick = [k | node in 1..nodes, k in 1..2];
    } in mdd(
      x, nodes, level, 2 * nodes, source,
      [{v | v in Value where (v + source[e]) mod 3 = pick[e]} | e in index_set(source)],
      [
        if level[source[e]] = n then 0
        else 2 + width * (level[source[e]] - 1) + scramble(source[e], pick[e]) mod width endif
      | e in index_set(source)]
    )
  endif;

solve :: int_search(x, input_order, indomain_min)
  minimize sum (i in 1..n) ([scramble(i, v) | v in Value][x[i]]);
