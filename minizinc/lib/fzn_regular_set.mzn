include "vantage_globals.mzn";

predicate fzn_regular_set(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) = vantage_regular(vantage_flat(xs), Q, card(S), min(S), vantage_flat(d), q0, F);

% The standard file has this overload too.
predicate fzn_regular(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) = fzn_regular_set(xs, Q, S, d, q0, F);
