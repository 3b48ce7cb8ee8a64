include "vantage_globals.mzn";

predicate fzn_table_int(array [int] of var int: xs, array [int, int] of int: tuples) =
  if length(tuples) > 0 then
    vantage_table(vantage_flat(xs), vantage_flat(tuples))
  else
    length(xs) = 0 /\ card(index_set_1of2(tuples)) > 0
  endif;
