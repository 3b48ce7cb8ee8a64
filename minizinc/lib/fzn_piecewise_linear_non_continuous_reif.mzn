include "vantage_reified.mzn";
include "vantage_segments.mzn";

% An interval of one point has the value at its start.
predicate fzn_piecewise_linear_non_continuous_reif(
  var float: x,
  var float: y,
  array [int] of float: x_start,
  array [int] of float: x_end,
  array [int] of float: y_start,
  array [int] of float: y_end,
  var bool: b
) =
  vantage_iff(b, exists (k in index_set(x_start)) (
    let {
      float: y_last = if x_start[k] = x_end[k] then y_start[k] else y_end[k] endif;
    } in vantage_on_segment(x, y, x_start[k], y_start[k], x_end[k], y_last)
  ));
