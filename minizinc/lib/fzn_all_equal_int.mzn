include "vantage_globals.mzn";

predicate fzn_all_equal_int(array [int] of var int: xs) = vantage_all_equal(vantage_flat(xs));
