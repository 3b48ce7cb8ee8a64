include "vantage_boxes.mzn";

predicate fzn_diffn_k(array [int, int] of var int: origin, array [int, int] of var int: size) =
  vantage_post_boxes(origin, size, true);
