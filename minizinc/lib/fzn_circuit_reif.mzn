include "vantage_globals.mzn";
include "vantage_reified.mzn";
include "vantage_tours.mzn";

% A walk from the first node defines b. The native constraint is implied, and propagates more once b
% holds.
predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) > 1 then
    let {
      int: first = min(index_set(xs));
      array [int] of int: ring = [first + k mod length(xs) | k in 1..length(xs)];
    } in vantage_iff(b, vantage_returns_after(xs, first, length(xs))) /\
      if ub(b) > 0 then vantage_circuit(vantage_successors_if(b, xs, ring), first) endif
  else
    b <-> length(xs) = 0
  endif;
