include "vantage_reified.mzn";

% Whether the successors `xs` first lead back to `start` after exactly `steps` steps. That holds
% trivially for no steps. A successor that is no index leads to an added node, and no further.
predicate vantage_returns_after(array [int] of var int: xs, var int: start, var int: steps) =
  let {
    array [int] of var int: visit = vantage_walk(xs, start);
  } in forall (k in 1..length(xs)) (
    (k < steps -> visit[k] != start) /\ (k = steps -> visit[k] = start)
  );

function array [int] of var int: vantage_walk(array [int] of var int: xs, var int: start)
  :: promise_total =
  let {
    int: outside = max(index_set(xs)) + 1;
    set of int: nodes = min(index_set(xs))..outside;
    array [nodes] of var int: next =
      array1d(nodes, [vantage_within(x, index_set(xs)) | x in xs] ++ [outside]);
    array [1..length(xs)] of var nodes: visit;
    constraint forall (k in 1..length(xs)) (
      visit[k] = next[if k = 1 then start else visit[k - 1] endif]
    );
  } in visit;

% Successors that are `xs` if `b` holds, and otherwise `fallback`. A native propagator on these
% enforces its constraint on `xs` only under `b`, provided that the fallback satisfies it.
function array [int] of var int: vantage_successors_if(
  var bool: b, array [int] of var int: xs, array [int] of int: fallback
) :: promise_total =
  let {
    array [int] of var int: given = array1d(xs);
    array [index_set(given)] of var index_set(xs): next;
    constraint forall (k in index_set(given)) (
      (b -> next[k] = given[k]) /\ (b \/ next[k] = fallback[k])
    );
  } in next;
