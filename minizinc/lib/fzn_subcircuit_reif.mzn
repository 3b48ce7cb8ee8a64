include "vantage_globals.mzn";
include "vantage_reified.mzn";
include "vantage_tours.mzn";

% A walk from the first node that is not its own successor defines b: it has to visit all such
% nodes. The native constraint is implied, and propagates more once b holds.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) > 0 then
    let {
      int: first = min(index_set(xs));
      array [int] of int: loops = [i | i in index_set(xs)];
      array [int] of var int: is_used = [bool2int(xs[i] != i) | i in index_set(xs)];
      var index_set(xs): start;
    } in vantage_arg_max(is_used, first, start) /\
      vantage_iff(b, vantage_returns_after(xs, start, sum(is_used))) /\
      if ub(b) > 0 then vantage_subcircuit(vantage_successors_if(b, xs, loops), first) endif
  else
    b
  endif;
