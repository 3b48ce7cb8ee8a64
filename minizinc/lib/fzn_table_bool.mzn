include "vantage_globals.mzn";

predicate fzn_table_bool(array [int] of var bool: xs, array [int, int] of bool: tuples) =
  if length(tuples) > 0 then
    vantage_table(bool2int(xs), bool2int(array1d(tuples)))
  else
    length(xs) = 0 /\ card(index_set_1of2(tuples)) > 0
  endif;
