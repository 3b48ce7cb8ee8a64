include "vantage_reified.mzn";

% The load is checked in each bin, or in the bin of each item if there are fewer items than bins.
predicate fzn_bin_packing_reif(
  int: capacity, array [int] of var int: bin, array [int] of int: weight, var bool: b
) =
  let {
    array [int] of var int: checked =
      if length(bin) = 0 \/ exists (x in bin) (not has_bounds(x)) then
        bin
      elseif card(dom_array(bin)) <= length(bin) then
        [value | value in dom_array(bin)]
      else
        bin
      endif;
  } in vantage_iff(b, forall (here in checked) (
    sum (i in index_set(bin)) (weight[i] * (bin[i] = here)) <= capacity
  ));
