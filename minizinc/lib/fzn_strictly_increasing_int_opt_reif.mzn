include "vantage_prefixes.mzn";
include "vantage_reified.mzn";

predicate fzn_strictly_increasing_int_opt_reif(array [int] of var opt int: xs, var bool: b) =
  let {
    array [int] of var opt int: values = array1d(xs);
    array [int] of var bool: has_previous = vantage_any_before([occurs(x) | x in xs]);
    array [index_set(values)] of var int: latest;
  } in forall (k in index_set(values)) (
      latest[k] = (values[k] default if k = 1 then 0 else latest[k - 1] endif)
    ) /\
    vantage_iff(b, forall (k in 2..length(values)) (
      occurs(values[k]) /\ has_previous[k] -> latest[k - 1] < latest[k]
    ));
