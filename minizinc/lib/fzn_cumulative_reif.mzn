include "vantage_reified.mzn";
include "vantage_resources.mzn";

predicate fzn_cumulative_reif(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity,
  var bool: b
) =
  vantage_iff(b, vantage_fits_capacity(
    [true | s in start], array1d(start), array1d(duration), array1d(resource), capacity
  ));
