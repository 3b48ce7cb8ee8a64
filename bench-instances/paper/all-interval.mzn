% All-Interval: order 0..n-1 so that the distances between neighbours are 1..n-1, each once.
include "all_different.mzn";

int: n;
array [1..n] of var 0..n - 1: note;
array [1..n - 1] of var 1..n - 1: interval = [abs(note[i + 1] - note[i]) | i in 1..n - 1];

constraint all_different(note) :: domain;
constraint all_different(interval) :: domain;

% Exclude the mirrored and the reversed series.
constraint note[1] < note[2];
constraint interval[1] > interval[n - 1];

solve :: int_search(note, first_fail, indomain_split) satisfy;
