include "vantage_globals.mzn";

predicate fzn_cumulative(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) =
  vantage_cumulative(
    [true | s in start],
    vantage_flat(start),
    vantage_flat(duration),
    vantage_flat(resource),
    capacity
  );
