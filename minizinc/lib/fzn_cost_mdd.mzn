include "fzn_cost_mdd_reif.mzn";
include "vantage_globals.mzn";
include "vantage_reified.mzn";

% The diagram is an automaton whose states are the nodes, with N + 1 for the accepting node 0. Its
% transitions are a matrix, so labels that lie far apart go to the reified form instead.
predicate fzn_cost_mdd(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: cost,
  array [int] of int: to,
  var int: total_cost
) =
  let {
    set of int: values = array_union(label);
  } in if card(values) = 0 then
    false
  elseif max(values) - min(values) >= 256 then
    fzn_cost_mdd_reif(xs, N, level, E, from, label, cost, to, total_cost, true)
  else
    let {
      % The edge that leaves each state on each symbol, or 0 if there is none.
      array [int] of int: edges = [
        sum (e in leaving where value in label[e]) (e)
      | leaving in vantage_positions(from, 1..N + 1), value in min(values)..max(values)];
    } in vantage_cost_regular(
      vantage_flat(xs),
      N + 1,
      max(values) - min(values) + 1,
      min(values),
      [if e = 0 then 0 elseif to[e] = 0 then N + 1 else to[e] endif | e in edges],
      1,
      {N + 1},
      [if e = 0 then 0 else cost[e] endif | e in edges],
      total_cost
    )
  endif;
