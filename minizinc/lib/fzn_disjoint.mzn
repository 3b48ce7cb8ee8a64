% The standard reified `all_disjoint` reifies this predicate, and includes no other file for it.
include "fzn_disjoint_reif.mzn";
include "vantage_globals.mzn";

predicate fzn_disjoint(var set of int: s, var set of int: t) = vantage_all_disjoint([s, t]);
