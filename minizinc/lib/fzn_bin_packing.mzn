include "vantage_globals.mzn";

% If there are too many bins to give each a load variable, this is a `cumulative` in which each item
% is a task of duration 1 that starts at its bin.
predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(bin) = 0 then
    true
  elseif
    if forall (b in bin) (has_bounds(b)) then
      ub_array(bin) - lb_array(bin) < max(64, 2 * length(bin))
    else
      false
    endif
  then
    let {
      array [lb_array(bin)..ub_array(bin)] of var 0..capacity: load;
    } in vantage_bin_packing_load(
      load, min(index_set(load)), vantage_flat(bin), vantage_flat(weight)
    )
  else
    vantage_cumulative(
      [true | b in bin], vantage_flat(bin), [1 | b in bin], vantage_flat(weight), capacity
    )
  endif;
