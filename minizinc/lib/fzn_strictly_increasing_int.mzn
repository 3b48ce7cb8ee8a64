include "vantage_globals.mzn";

predicate fzn_strictly_increasing_int(array [int] of var int: xs) = vantage_increasing(xs, true);
