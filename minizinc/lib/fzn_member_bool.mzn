include "vantage_globals.mzn";

predicate fzn_member_bool(array [int] of var bool: x, var bool: y) =
  vantage_member(bool2int(x), bool2int(y));
