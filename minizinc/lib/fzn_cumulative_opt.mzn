include "vantage_globals.mzn";

predicate fzn_cumulative_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) =
  vantage_cumulative(
    vantage_presences(start),
    vantage_starts(start),
    vantage_flat(duration),
    vantage_flat(resource),
    capacity
  );
