include "vantage_globals.mzn";

predicate fzn_array_set_intersect(array [int] of var set of int: x, var set of int: z) =
  if length(x) > 0 then vantage_set_intersect(vantage_flat(x), z) else false endif;

% MiniZinc 2.6.4 reifies the constraint wherever `array_intersect` is not at the root.
predicate fzn_array_set_intersect_reif(
  array [int] of var set of int: x, var set of int: z, var bool: b
) = if length(x) > 0 then b <-> z = vantage_intersection(x) else not b endif;

function var set of int: vantage_intersection(array [int] of var set of int: xs) :: promise_total =
  let {
    var set of ub_array(xs): common;
    constraint vantage_set_intersect(vantage_flat(xs), common);
  } in common;
