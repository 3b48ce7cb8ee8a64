include "cumulatives.mzn";
include "vantage_machines.mzn";

predicate fzn_cumulatives_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  array [int] of var int: machine,
  array [int] of var int: bound,
  bool: is_upper_bound,
  int: min_machine
) =
  vantage_machines(
    vantage_presences(start),
    vantage_starts(start),
    array1d(duration),
    array1d(resource),
    array1d(machine),
    array1d(min_machine..min_machine + length(bound) - 1, bound),
    is_upper_bound
  );
