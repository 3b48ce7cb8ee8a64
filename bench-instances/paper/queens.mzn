% Queens: place n queens on an n by n board so that none attacks another.
include "strength.mzn";

int: n;
array [1..n] of var 1..n: q;

constraint distinct(q);
constraint distinct([q[i] + i | i in 1..n]);
constraint distinct([q[i] - i | i in 1..n]);

solve :: int_search(q, first_fail, indomain_min) satisfy;
