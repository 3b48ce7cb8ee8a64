% Golomb ruler: place n marks on the shortest ruler on which no two pairs are equally far apart.
include "strength.mzn";

int: n;
array [1..n] of var 0..n * n: mark;

% The j - i gaps between two marks all differ, so they add up to at least 1 + 2 + ... + (j - i).
array [int] of var int: distance = [
    let { var sum(1..j - i)..n * n: d; constraint d = mark[j] - mark[i] } in d
    | i, j in 1..n where i < j
];

constraint mark[1] = 0;
constraint distinct(distance);

% Exclude the mirrored ruler: the first gap is shorter than the last.
constraint distance[1] < distance[length(distance)];

solve :: int_search(mark, input_order, indomain_min) minimize mark[n];
