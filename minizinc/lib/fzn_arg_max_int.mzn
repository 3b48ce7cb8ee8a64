include "vantage_globals.mzn";

predicate fzn_maximum_arg_int(array [int] of var int: xs, var int: idx) =
  if length(xs) > 0 then
    vantage_arg_max(vantage_flat(xs), min(index_set(xs)), idx)
  else
    false
  endif;

% The standard library has no reified form to fall back on.
predicate fzn_maximum_arg_int_reif(array [int] of var int: xs, var int: idx, var bool: b) =
  if length(xs) > 0 then
    let { var index_set(xs): best; } in fzn_maximum_arg_int(xs, best) /\ (b <-> idx = best)
  else
    not b
  endif;
