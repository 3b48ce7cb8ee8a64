% The standard `table.mzn` includes no reified form for optional values.
include "fzn_table_int_opt_reif.mzn";
include "vantage_reified.mzn";

% A literal for each row.
predicate fzn_table_int_reif(
  array [int] of var int: xs, array [int, int] of int: tuples, var bool: b
) =
  let {
    set of int: columns = index_set(xs);
    array [int] of int: rows =
      [r | r in index_set_1of2(tuples) where forall (c in columns) (tuples[r, c] in dom(xs[c]))];
    array [int] of var bool: matches = [forall (c in columns) (xs[c] = tuples[r, c]) | r in rows];
  } in vantage_iff(b, exists(matches)) /\
    % This is implied. Once b holds, it removes each value that has no row left.
    forall (c in columns where ub(b) > 0 /\ length(rows) > 0) (
      let {
        array [int] of int: entries = [tuples[r, c] | r in rows];
        set of int: values = array2set(entries);
      } in (b -> xs[c] in values) /\
        forall (supports in vantage_positions(entries, values)) (
          b /\ xs[c] = entries[min(supports)] -> exists (k in supports) (matches[k])
        )
    );
