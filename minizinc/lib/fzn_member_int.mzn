include "vantage_globals.mzn";

predicate fzn_member_int(array [int] of var int: x, var int: y) =
  vantage_member(vantage_flat(x), y);
