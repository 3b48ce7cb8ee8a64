% 60 jobs for 8 teams of limited hours: the least cost, then the least travel, then the most wishes.
include "experimental.mzn";
include "random.mzn";

set of int: Job = 1..60;
set of int: Team = 1..8;
array [Job, Team] of var 0..1: does;
function var int: total(int: table, int: least, int: spread) =
  sum (j in Job, t in Team) ((least + draw(j, 100 * table + t, spread)) * does[j, t]);

constraint forall (j in Job) (sum (t in Team) (does[j, t]) = 1);
constraint forall (t in Team) (sum (j in Job) ((5 + draw(j, t, 20)) * does[j, t]) <= 80);

solve :: goal_hierarchy([min_goal(total(1, 1, 4)), min_goal(total(2, 1, 6)), max_goal(total(3, 0, 10))])
  satisfy;
