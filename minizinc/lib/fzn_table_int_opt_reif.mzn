include "vantage_reified.mzn";

% An absent value, in the table or among the variables, matches any other.
predicate fzn_table_int_opt_reif(
  array [int] of var opt int: xs, array [int, int] of opt int: tuples, var bool: b
) =
  vantage_iff(b, exists (r in index_set_1of2(tuples)) (
    forall (c in index_set(xs) where occurs(tuples[r, c])) (
      absent(xs[c]) \/ deopt(xs[c]) = deopt(tuples[r, c])
    )
  ));
