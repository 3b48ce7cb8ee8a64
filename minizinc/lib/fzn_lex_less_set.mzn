include "vantage_globals.mzn";

predicate fzn_lex_less_set(array [int] of var set of int: xs, array [int] of var set of int: ys) =
  vantage_lex_less_set(vantage_flat(xs), vantage_flat(ys));
