% Partition: split 1..2n into two halves of n numbers with equal sums and equal sums of squares.
include "strength.mzn";

int: n;
array [1..n] of var 1..2 * n: x;
array [1..n] of var 1..2 * n: y;
array [1..n] of var int: x_squared = [v * v | v in x];
array [1..n] of var int: y_squared = [v * v | v in y];

constraint distinct(x ++ y);
constraint sum(x) - sum(y) = 0;
constraint sum(x_squared) - sum(y_squared) = 0;

% Implied: each half has half of each total.
int: total = sum(1..2 * n);
int: total_squared = sum (v in 1..2 * n) (v * v);
constraint 2 * sum(x) = total /\ 2 * sum(x_squared) = total_squared;
constraint 2 * sum(y) = total /\ 2 * sum(y_squared) = total_squared;

% Order each half, and the two halves.
constraint forall (i in 2..n) (x[i - 1] < x[i] /\ y[i - 1] < y[i]);
constraint x[1] < y[1];

solve :: int_search(x ++ y, first_fail, indomain_min) satisfy;
