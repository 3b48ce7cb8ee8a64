% The largest n equal circles that fit in a unit square.
int: n;

var 0.0..0.5: radius :: add_to_output;
array [1..n] of var 0.0..1.0: x;
array [1..n] of var 0.0..1.0: y;

function var float: square(var float: a) = a * a;

constraint forall (i in 1..n) (
  x[i] >= radius /\ x[i] <= 1.0 - radius /\ y[i] >= radius /\ y[i] <= 1.0 - radius
);
constraint forall (i, j in 1..n where i < j) (
  square(x[j] - x[i]) + square(y[j] - y[i]) >= 4.0 * square(radius)
);
constraint forall (i in 2..n) (x[i - 1] <= x[i]);

solve maximize radius;
