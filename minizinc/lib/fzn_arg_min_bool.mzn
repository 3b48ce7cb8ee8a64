include "vantage_globals.mzn";

predicate fzn_minimum_arg_bool(array [int] of var bool: xs, var int: idx) =
  if length(xs) > 0 then vantage_arg_min(bool2int(xs), min(index_set(xs)), idx) else false endif;

% The standard library has no reified form to fall back on.
predicate fzn_minimum_arg_bool_reif(array [int] of var bool: xs, var int: idx, var bool: b) =
  if length(xs) > 0 then
    let { var index_set(xs): best; } in fzn_minimum_arg_bool(xs, best) /\ (b <-> idx = best)
  else
    not b
  endif;
