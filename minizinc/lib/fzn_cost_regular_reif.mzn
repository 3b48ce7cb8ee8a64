include "vantage_automata.mzn";
include "vantage_reified.mzn";

% The added states and symbols cost nothing.
predicate fzn_cost_regular_reif(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  array [int, int] of int: cost,
  var int: total_cost,
  var bool: b
) =
  let {
    array [int] of int: costs = [
      if state <= Q /\ symbol <= S then cost[state, symbol] else 0 endif
    | state in 1..Q + 2, symbol in 1..S + 3];
    var length(xs) * min(costs)..length(xs) * max(costs): spent;
    var bool: is_accepted;
  } in vantage_iff(b, is_accepted /\ total_cost = spent) /\
    vantage_cost_regular(
      vantage_judged_word(xs, 1..S, is_accepted),
      Q + 2,
      S + 3,
      1,
      vantage_judging_transitions(Q, S, d, F),
      q0,
      {Q + 2},
      costs,
      spent
    );
