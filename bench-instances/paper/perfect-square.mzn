% Perfect Square: tile a square with smaller squares of given sides, all different.
int: size;
array [int] of int: side;
set of int: Square = index_set(side);
array [Square] of var 0..size: x;
array [Square] of var 0..size: y;

% Along one axis: the squares stay inside, and those that any unit strip crosses fill its length.
predicate fills(array [Square] of var int: start) =
    forall (i in Square) (start[i] <= size - side[i]) /\
    forall (strip in 0..size - 1) (
        sum (i in Square) (side[i] * (start[i] in strip - side[i] + 1..strip)) = size
    );

constraint fills(x) /\ fills(y);
constraint forall (i, j in Square where i < j) (
    x[i] + side[i] <= x[j] \/ x[j] + side[j] <= x[i] \/
    y[i] + side[i] <= y[j] \/ y[j] + side[j] <= y[i]
);

solve :: seq_search([
    int_search(x, smallest, indomain_min),
    int_search(y, smallest, indomain_min),
]) satisfy;
