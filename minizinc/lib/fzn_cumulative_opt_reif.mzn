include "vantage_globals.mzn";
include "vantage_reified.mzn";
include "vantage_resources.mzn";

predicate fzn_cumulative_opt_reif(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity,
  var bool: b
) =
  vantage_iff(b, vantage_fits_capacity(
    vantage_presences(start), vantage_starts(start), array1d(duration), array1d(resource), capacity
  ));
