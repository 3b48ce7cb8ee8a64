include "count.mzn";
include "vantage_globals.mzn";

% The standard decomposition bounds the sum of the counts. That is implied unless the cover repeats
% a value.
predicate fzn_global_cardinality(
  array [int] of var int: xs, array [int] of int: cover, array [int] of var int: count
) =
  vantage_global_cardinality(vantage_flat(xs), vantage_flat(cover), vantage_flat(count), false) /\
  if card(array2set(cover)) < length(cover) then sum(count) <= length(xs) endif;
