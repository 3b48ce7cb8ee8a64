include "fzn_geost_nonoverlap_k.mzn";
include "vantage_globals.mzn";

% An object has a box for each rectangle of each shape that it may take.
predicate fzn_geost(
  int: k,
  array [int, int] of int: rect_size,
  array [int, int] of int: rect_offset,
  array [int] of set of int: shape,
  array [int, int] of var int: x,
  array [int] of var int: kind
) =
  let {
    set of int: objects = index_set(kind);
    array [objects] of set of int: kinds =
      array1d(objects, [dom(kind[o]) intersect index_set(shape) | o in objects]);
  } in if length(kind) <= 1 \/ k < 1 then
    length(kind) <= 1
  else
    forall (o in objects) (kind[o] in kinds[o]) /\ vantage_boxes(
      [kind[o] = s | o in objects, s in kinds[o], r in shape[s]],
      [o | o in objects, s in kinds[o], r in shape[s]],
      [x[o, j] + rect_offset[r, j] | o in objects, s in kinds[o], r in shape[s], j in 1..k],
      [rect_size[r, j] | o in objects, s in kinds[o], r in shape[s], j in 1..k],
      k,
      true
    )
  endif;
