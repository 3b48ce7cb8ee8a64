% Each step of a job runs on one of a few machines, at that machine's speed. Least makespan.
include "alternative.mzn";
include "disjunctive_opt.mzn";

int: jobs;
int: steps;
int: machines;
int: options;
array [1..jobs, 1..steps, 1..options] of 1..machines: machine;
array [1..jobs, 1..steps, 1..options] of int: time;

int: horizon = sum (j in 1..jobs, s in 1..steps) (max(time[j, s, ..]));
array [1..jobs, 1..steps] of var 0..horizon: start;
array [1..jobs, 1..steps] of var 0..max(time): duration;
array [1..jobs, 1..steps, 1..options] of var opt 0..horizon: option;
var 0..horizon: makespan;

constraint forall (j in 1..jobs, s in 1..steps) (
  alternative(start[j, s], duration[j, s], option[j, s, ..], time[j, s, ..]) /\
  start[j, s] + duration[j, s] <= if s < steps then start[j, s + 1] else makespan endif
);
constraint forall (m in 1..machines) (
  disjunctive(
    [option[j, s, o] | j in 1..jobs, s in 1..steps, o in 1..options where machine[j, s, o] = m],
    [time[j, s, o] | j in 1..jobs, s in 1..steps, o in 1..options where machine[j, s, o] = m]
  )
);

solve minimize makespan;
