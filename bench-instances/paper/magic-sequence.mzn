% Magic Sequence: find s[0..n-1] in which each i occurs exactly s[i] times.
% The data chooses between one global cardinality constraint and a count for each value ("smart").
include "count_eq.mzn";
include "global_cardinality.mzn";

int: n;
bool: gcc;
array [0..n - 1] of var 0..n - 1: s;

constraint
    if gcc then global_cardinality(array1d(s), [i | i in 0..n - 1], array1d(s))
    else forall (i in 0..n - 1) (count_eq(s, i, s[i]))
    endif;

% Implied: the counts add up to the length, and so do the values that they count.
constraint sum(s) = n;
constraint sum (i in 0..n - 1) ((i - 1) * s[i]) = 0;

solve :: int_search(s, input_order, indomain_split) satisfy;
