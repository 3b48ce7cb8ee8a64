include "vantage_globals.mzn";

predicate fzn_regular_nfa(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of set of int: d,
  int: q0,
  set of int: F
) = vantage_regular_nfa(vantage_flat(xs), Q, card(S), min(S), vantage_flat(d), q0, F);
