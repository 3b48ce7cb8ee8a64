include "vantage_globals.mzn";

predicate fzn_nvalue_reif(var int: n, array [int] of var int: xs, var bool: b) =
  let {
    var 0..length(xs): distinct;
  } in vantage_nvalue(distinct, vantage_flat(xs)) /\ (b <-> n = distinct);
