% Eq-20: solve twenty linear equations with large coefficients in seven unknowns from 0..10.
% The paper gives no coefficients; ours come from generate.py.
array [1..20, 1..7] of int: coefficient;
array [1..20] of int: total;
array [1..7] of var 0..10: x;

constraint forall (e in 1..20) (sum (i in 1..7) (coefficient[e, i] * x[i]) = total[e]);

solve :: int_search(x, input_order, indomain_min) satisfy;
