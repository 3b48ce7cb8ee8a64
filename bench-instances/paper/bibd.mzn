% Balanced incomplete block design: put v points into blocks of k so that any two points share
% exactly lambda blocks.
include "lex_greatereq.mzn";

int: v;
int: k;
int: lambda;
int: blocks = lambda * v * (v - 1) div (k * (k - 1));
int: blocks_per_point = lambda * (v - 1) div (k - 1);
array [1..v, 1..blocks] of var bool: holds;

constraint forall (p in 1..v) (sum(holds[p, ..]) = blocks_per_point);
constraint forall (b in 1..blocks) (sum(holds[.., b]) = k);
constraint forall (p, q in 1..v where p < q) (
    sum (b in 1..blocks) (holds[p, b] /\ holds[q, b]) = lambda
);

% Points are interchangeable, and so are blocks.
constraint forall (p in 2..v) (lex_greatereq(holds[p - 1, ..], holds[p, ..]));
constraint forall (b in 2..blocks) (lex_greatereq(holds[.., b - 1], holds[.., b]));

solve :: bool_search(array1d(holds), input_order, indomain_min) satisfy;
