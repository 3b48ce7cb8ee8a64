% A project whose tasks follow others and share renewable resources. Least makespan.
include "cumulative.mzn";

int: tasks;
int: resources;
array [1..tasks] of int: duration;
array [1..tasks] of set of 1..tasks: successors;
array [1..resources, 1..tasks] of int: usage;
array [1..resources] of int: capacity;

array [1..tasks] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall (t in 1..tasks, later in successors[t]) (start[t] + duration[t] <= start[later]);
constraint forall (t in 1..tasks where successors[t] = {}) (start[t] + duration[t] <= makespan);
constraint forall (r in 1..resources) (cumulative(start, duration, usage[r, ..], capacity[r]));

solve :: int_search(start, smallest, indomain_min) minimize makespan;
