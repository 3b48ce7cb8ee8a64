include "vantage_globals.mzn";

% A node at a level that has no variable is on no accepting path, so its edges are dropped.
predicate fzn_mdd_nondet(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to
) =
  if length(xs) = 0 \/ N = 0 then
    false
  elseif level[1] != 1 then
    false
  else
    let {
      array [0..N] of bool: is_placed = array1d(0..N, [true] ++ [l in 1..length(xs) | l in level]);
      array [int] of int: edges = [e | e in 1..E where is_placed[from[e]] /\ is_placed[to[e]]];
    } in vantage_mdd(
      vantage_flat(xs),
      N,
      [if is_placed[node] then level[node] else 1 endif | node in 1..N],
      [from[e] | e in edges],
      [label[e] | e in edges],
      [to[e] | e in edges]
    )
  endif;
