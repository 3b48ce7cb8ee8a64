% Vehicles of one capacity serve customers from a depot. Least total distance.
%
% One tour passes all customers, and a copy of the depot for each vehicle, where the load starts anew.
include "circuit.mzn";

int: customers;
int: vehicles;
int: capacity;
set of int: Stop = 1..customers + vehicles;
array [Stop] of int: x;
array [Stop] of int: y;
array [1..customers] of int: demand;

array [Stop, Stop] of int: distance =
  array2d(Stop, Stop, [round(sqrt(pow(x[a] - x[b], 2) + pow(y[a] - y[b], 2))) | a, b in Stop]);

array [Stop] of var Stop: next;
% What the vehicle has delivered once it leaves each customer.
array [1..customers] of var 0..capacity: load;
var 0..card(Stop) * max(distance): total = sum (a in Stop) (distance[a, next[a]]);

constraint circuit(next);
constraint forall (a in 1..customers) (load[a] >= demand[a]);
constraint forall (a, b in 1..customers where a != b) (next[a] = b -> load[a] + demand[b] <= load[b]);

solve :: int_search(next, first_fail, indomain_min) minimize total;
