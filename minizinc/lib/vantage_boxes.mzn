% Boxes in any number of dimensions, with one row of each matrix for each box.

include "vantage_globals.mzn";

% In zero dimensions, any two boxes overlap.
predicate vantage_post_boxes(
  array [int, int] of var int: origin, array [int, int] of var int: size, bool: strict
) =
  let {
    int: n = card(index_set_1of2(origin));
    int: axes = card(index_set_2of2(origin));
  } in if axes = 0 then
    n <= 1
  else
    vantage_boxes(
      [true | b in 1..n], [b | b in 1..n], vantage_flat(origin), vantage_flat(size), axes, strict
    )
  endif;
