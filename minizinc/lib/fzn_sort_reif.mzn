include "vantage_globals.mzn";
include "vantage_reified.mzn";

predicate fzn_sort_reif(array [int] of var int: xs, array [int] of var int: ys, var bool: b) =
  if length(xs) > 0 then
    let {
      array [1..length(xs)] of var dom_array(xs): sorted;
    } in vantage_sort(vantage_flat(xs), sorted) /\ vantage_iff(b, vantage_flat(ys) = sorted)
  else
    b
  endif;
