% Many tasks with release times on one resource, to measure loading and a first schedule. With a
% capacity of 1 the resource is disjunctive.
include "cumulative.mzn";
include "disjunctive.mzn";

int: n;
int: capacity;

array [1..n] of int: duration = [1 + t * 7919 mod 97 | t in 1..n];
array [1..n] of var 0..100 * n: start;
var 0..101 * n: makespan;

constraint forall (t in 1..n) (start[t] >= t * 104729 mod (10 * n) /\ start[t] + duration[t] <= makespan);
constraint if capacity = 1 then
  disjunctive(start, duration)
else
  cumulative(start, duration, [1 + t * 31 mod (capacity div 2) | t in 1..n], capacity)
endif;

solve minimize makespan;
