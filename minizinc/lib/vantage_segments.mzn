% The point (x, y) lies on the closed line segment between two others.
predicate vantage_on_segment(
  var float: x, var float: y, float: x_start, float: y_start, float: x_end, float: y_end
) =
  min(x_start, x_end) <= x /\ x <= max(x_start, x_end) /\
  if x_start = x_end then
    min(y_start, y_end) <= y /\ y <= max(y_start, y_end)
  else
    (x_end - x_start) * (y - y_start) = (y_end - y_start) * (x - x_start)
  endif;
