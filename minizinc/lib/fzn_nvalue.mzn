include "vantage_globals.mzn";

predicate fzn_nvalue(var int: n, array [int] of var int: xs) = vantage_nvalue(n, vantage_flat(xs));
