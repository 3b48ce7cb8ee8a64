include "vantage_automata.mzn";

predicate fzn_regular_set_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  vantage_regular(
    vantage_judged_word(xs, S, b),
    Q + 2,
    card(S) + 3,
    min(S),
    vantage_judging_transitions(Q, card(S), d, F),
    q0,
    {Q + 2}
  );

% The standard file has this overload too.
predicate fzn_regular_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) = fzn_regular_set_reif(xs, Q, S, d, q0, F, b);
