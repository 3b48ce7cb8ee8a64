include "vantage_globals.mzn";

% The compiler ends the conditions with `true`. A direct call may not, and then leaves y free when
% none holds.
predicate fzn_if_then_else_var_int(
  array [int] of var bool: c, array [int] of var int: x, var int: y
) =
  if exists (condition in c) (lb(condition) > 0) then
    vantage_if_then_else(vantage_flat(c), vantage_flat(x), y)
  else
    vantage_if_then_else(array1d(c) ++ [true], array1d(x) ++ [y], y)
  endif;

% The standard library has no reified form to fall back on.
predicate fzn_if_then_else_var_int_reif(
  array [int] of var bool: c, array [int] of var int: x, var int: y, var bool: b
) =
  let {
    var int: chosen;
  } in vantage_if_then_else(array1d(c) ++ [true], array1d(x) ++ [y], chosen) /\ (b <-> y = chosen);
