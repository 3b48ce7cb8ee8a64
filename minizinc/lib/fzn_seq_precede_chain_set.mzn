include "fzn_seq_precede_chain_int.mzn";
include "fzn_seq_precede_chain_int_reif.mzn";

% Only the greatest member of each set matters. The standard decomposition fails on an empty set.
predicate fzn_seq_precede_chain_set(array [int] of var set of int: xs) =
  fzn_seq_precede_chain_int([max(x union {0}) | x in xs]);
