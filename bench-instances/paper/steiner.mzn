% Steiner Triples: choose n(n-1)/6 triples from 1..n, no two of which share more than one point.
int: n;
set of int: Triple = 1..n * (n - 1) div 6;
array [Triple] of var set of 1..n: triple;

constraint forall (t in triple) (card(t) = 3);
constraint forall (s, t in Triple where s < t) (card(triple[s] intersect triple[t]) <= 1);

% Triples are interchangeable, so order them by their two lowest points.
array [Triple, 1..3] of var 1..n: point;
constraint forall (t in Triple) (
    point[t, 1] < point[t, 2] /\ point[t, 2] < point[t, 3] /\
    forall (p in point[t, ..]) (p in triple[t])
);
constraint forall (t in Triple where t > 1) (
    n * point[t - 1, 1] + point[t - 1, 2] < n * point[t, 1] + point[t, 2]
);

solve :: seq_search([
    set_search(triple, input_order, indomain_min),
    int_search(array1d(point), input_order, indomain_min),
]) satisfy;
