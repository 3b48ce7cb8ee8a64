include "vantage_globals.mzn";

% A value has the weight at its own index, and the weights may have more indices than the values.
predicate fzn_sum_set(
  array [int] of int: values, array [int] of int: weights, var set of int: selected, var int: total
) =
  vantage_sum_set(
    vantage_flat(values), [weights[index] | index in index_set(values)], selected, total
  );
