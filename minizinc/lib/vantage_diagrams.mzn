include "vantage_reified.mzn";

% For each edge of a decision diagram, whether the values of `xs` lead from the root along it.
function array [int] of var bool: vantage_edges_taken(
  array [int] of var int: xs,
  array [int] of int: level,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to
) :: promise_total =
  let {
    array [int] of var int: word = array1d(xs);
    set of int: nodes = 0..length(level);
    array [nodes] of set of int: entering = array1d(nodes, vantage_positions(to, nodes));
    array [index_set(level)] of var bool: reached;
    array [int] of var bool: taken = [
      if level[from[e]] in index_set(word) then
        reached[from[e]] /\ word[level[from[e]]] in label[e]
      else
        false
      endif
    | e in index_set(from)];
    constraint forall (node in index_set(level)) (
      reached[node] <->
        if node = 1 then level[node] = 1 else exists (e in entering[node]) (taken[e]) endif
    );
  } in taken;
