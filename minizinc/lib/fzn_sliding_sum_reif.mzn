include "vantage_reified.mzn";

predicate fzn_sliding_sum_reif(
  int: low, int: up, int: window_size, array [int] of var int: xs, var bool: b
) =
  let {
    array [int] of var int: terms = array1d(xs);
  } in vantage_iff(b, window_size >= 0 /\ forall (last in window_size..length(xs)) (
    sum (k in last - window_size + 1..last) (terms[k]) in low..up
  ));
