include "vantage_globals.mzn";

predicate fzn_seq_precede_chain_int(array [int] of var int: xs) =
  vantage_seq_precede_chain(vantage_flat(xs));
