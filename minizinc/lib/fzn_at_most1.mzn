include "vantage_globals.mzn";

predicate fzn_at_most1(array [int] of var set of int: xs) = vantage_at_most1(vantage_flat(xs));
