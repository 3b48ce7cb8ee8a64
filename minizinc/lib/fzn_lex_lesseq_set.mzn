include "vantage_globals.mzn";

predicate fzn_lex_lesseq_set(array [int] of var set of int: xs, array [int] of var set of int: ys) =
  vantage_lex_lesseq_set(xs, ys);
