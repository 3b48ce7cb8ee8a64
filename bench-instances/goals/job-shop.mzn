% A job shop of 196 tasks: the makespan first, and then the ends of two urgent jobs.
include "globals.mzn";
include "experimental.mzn";
include "random.mzn";

int: n = 14;
array [1..n, 1..n] of int: duration = array2d(1..n, 1..n, [1 + draw(j, k, 99) | j, k in 1..n]);
array [1..n, 1..n] of int: machine =
  array2d(1..n, 1..n, [m | j in 1..n, m in arg_sort([draw(n + j, k, 9973) | k in 1..n])]);

array [1..n, 1..n] of var 0..sum(duration): start;
array [1..n] of var int: end = [start[j, n] + duration[j, n] | j in 1..n];
constraint forall (j in 1..n, k in 2..n) (start[j, k - 1] + duration[j, k - 1] <= start[j, k]);
constraint forall (m in 1..n) (
  disjunctive(
    [start[j, k] | j, k in 1..n where machine[j, k] = m],
    [duration[j, k] | j, k in 1..n where machine[j, k] = m]
  )
);

solve :: goal_hierarchy([min_goal(max(end)), min_goal(end[1]), min_goal(end[2])]) satisfy;
