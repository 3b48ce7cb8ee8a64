% Place n queens so that none attacks another. The diagonals reach the solver as offset views.
include "all_different.mzn";

int: n;
array [1..n] of var 1..n: row;

constraint all_different(row);
constraint all_different(i in 1..n)(row[i] + i);
constraint all_different(i in 1..n)(row[i] - i);

solve :: int_search(row, first_fail, indomain_min) satisfy;
