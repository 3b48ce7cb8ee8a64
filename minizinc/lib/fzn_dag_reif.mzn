include "vantage_graphs.mzn";
include "vantage_reified.mzn";

% As in `fzn_dag`, an edge may leave a node that is not chosen. A path with as many edges as there
% are nodes contains a cycle.
predicate fzn_dag_reif(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var bool: b
) =
  vantage_iff(
    b,
    forall (e in index_set(es)) (es[e] -> ns[to[e]]) /\
    forall (depth in vantage_depths(from, to, index_set(ns), es)) (depth < length(ns))
  );
