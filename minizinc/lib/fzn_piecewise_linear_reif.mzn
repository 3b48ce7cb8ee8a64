include "vantage_reified.mzn";
include "vantage_segments.mzn";

predicate fzn_piecewise_linear_reif(
  var float: x,
  var float: y,
  array [int] of float: x_knot,
  array [int] of float: y_knot,
  var bool: b
) =
  vantage_iff(b, exists (k in index_set(x_knot) where k + 1 in index_set(x_knot)) (
    vantage_on_segment(x, y, x_knot[k], y_knot[k], x_knot[k + 1], y_knot[k + 1])
  ));
