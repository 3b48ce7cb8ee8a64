% Depots for 150 towns, each within reach of one: as few as possible, then the shortest longest trip,
% and then the least distance in all.
include "experimental.mzn";
include "random.mzn";

set of int: Town = 1..150;
set of int: Site = 1..40;
function int: distance(Town: t, Site: s) =
  sum (axis in 1..2) (abs(draw(t, axis, 100) - draw(1000 + s, axis, 100)));

array [Site] of var bool: is_open;
array [Town] of var Site: depot;
array [Town] of var 0..40: trip = [[distance(t, s) | s in Site][depot[t]] | t in Town];
constraint forall (t in Town) (is_open[depot[t]]);
constraint forall (t in Town) (exists (s in Site where distance(t, s) <= 40) (is_open[s]));

solve :: goal_hierarchy([min_goal(sum(is_open)), min_goal(max(trip)), min_goal(sum(trip))]) satisfy;
