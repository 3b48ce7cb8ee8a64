include "vantage_diagrams.mzn";
include "vantage_reified.mzn";

% The diagram is deterministic, so the edges that are taken form one path.
predicate fzn_cost_mdd_reif(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: cost,
  array [int] of int: to,
  var int: total_cost,
  var bool: b
) =
  let {
    array [int] of var bool: taken = vantage_edges_taken(xs, level, from, label, to);
  } in vantage_iff(
    b,
    exists (e in 1..E where to[e] = 0) (taken[e]) /\
    total_cost = sum (e in 1..E) (cost[e] * taken[e])
  );
