include "vantage_globals.mzn";

predicate fzn_disjunctive_strict_opt(
  array [int] of var opt int: start, array [int] of var int: duration
) =
  vantage_disjunctive(
    vantage_presences(start), vantage_starts(start), vantage_flat(duration), true
  );
