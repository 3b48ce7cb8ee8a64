include "vantage_reified.mzn";

% A literal for each prefix of the word and each state says whether the prefix can lead there.
predicate fzn_regular_nfa_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of set of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  let {
    array [int] of var int: word = array1d(xs);
    array [int, int] of set of int: next = array2d(1..Q, S, d);
    array [int] of set of int: sources =
      [{p | p in 1..Q, s in S where q in next[p, s]} | q in 1..Q];
    array [index_set(word), 1..Q] of var bool: later;
    array [int, int] of var bool: reached =
      array2d(0..length(xs), 1..Q, [q = q0 | q in 1..Q] ++ array1d(later));
  } in forall (k in index_set(word), q in 1..Q) (
      reached[k, q] <-> exists (p in sources[q]) (
        reached[k - 1, p] /\ word[k] in {s | s in S where q in next[p, s]}
      )
    ) /\
    vantage_iff(b, exists (q in F) (reached[length(xs), q]));
