include "vantage_globals.mzn";

predicate fzn_disjunctive(array [int] of var int: start, array [int] of var int: duration) =
  vantage_disjunctive([true | s in start], vantage_flat(start), vantage_flat(duration), false);
