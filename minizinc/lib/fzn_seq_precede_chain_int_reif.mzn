include "vantage_prefixes.mzn";
include "vantage_reified.mzn";

predicate fzn_seq_precede_chain_int_reif(array [int] of var int: xs, var bool: b) =
  let {
    array [int] of var int: values = array1d(xs);
    array [int] of var int: greatest = vantage_max_before(values);
  } in vantage_iff(b, forall (k in index_set(values)) (values[k] <= greatest[k] + 1));
