include "vantage_prefixes.mzn";
include "vantage_reified.mzn";

predicate fzn_value_precede_int_reif(
  int: before, int: after, array [int] of var int: xs, var bool: b
) = vantage_iff(b, vantage_precedes(before, after, xs));
