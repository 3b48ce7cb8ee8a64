include "vantage_reified.mzn";

predicate fzn_symmetric_all_different_reif(array [int] of var int: xs, var bool: b) =
  vantage_iff(b, forall (i in index_set(xs)) (
    xs[i] in index_set(xs) /\ forall (j in index_set(xs) where j > i) (xs[i] = j <-> xs[j] = i)
  ));
