include "vantage_globals.mzn";

predicate fzn_diffn_nonstrict(
  array [int] of var int: x,
  array [int] of var int: y,
  array [int] of var int: dx,
  array [int] of var int: dy
) = vantage_diffn(vantage_flat(x), vantage_flat(y), vantage_flat(dx), vantage_flat(dy), false);
