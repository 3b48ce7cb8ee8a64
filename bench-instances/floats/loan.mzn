% The monthly rate at which 24 payments of 470 pay off a loan of 10,000.
int: months = 24;

var 0.0..0.1: rate :: add_to_output;
array [0..months] of var 0.0..20000.0: balance;

constraint balance[0] = 10000.0 /\ balance[months] = 0.0;
constraint forall (m in 1..months) (balance[m] = balance[m - 1] * (1.0 + rate) - 470.0);

solve :: float_search([rate], 1e-9, input_order, indomain_split) satisfy;
