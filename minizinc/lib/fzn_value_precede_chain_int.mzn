include "seq_precede_chain.mzn";
include "vantage_globals.mzn";

predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  vantage_value_precede_chain(vantage_flat(order), vantage_flat(xs));
