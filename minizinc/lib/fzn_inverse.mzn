include "vantage_globals.mzn";

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  if length(f) != length(invf) then
    false
  elseif length(f) > 0 then
    vantage_inverse(vantage_flat(f), min(index_set(f)), vantage_flat(invf), min(index_set(invf)))
  else
    true
  endif;
