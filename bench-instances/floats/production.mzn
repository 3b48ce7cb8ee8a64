% Products share one line. Making any of a product in a period costs a set-up, and stock costs too.
int: periods;
int: products;
set of int: Period = 1..periods;
set of int: Product = 1..products;

array [Product, Period] of float: demand =
  array2d(Product, Period, [12.5 + 7.5 * ((3 * p + 5 * t + p * t) mod 7) | p in Product, t in Period]);
array [Product] of float: set_up_cost = [90.0 + 35.5 * p | p in Product];
array [Product] of float: stock_cost = [1.1 + 0.3 * p | p in Product];
float: capacity = 62.5 * products;

array [Product, Period] of var 0.0..capacity: made;
array [Product, 0..periods] of var 0.0..capacity * periods: stock;
array [Product, Period] of var bool: is_set_up;
var float: cost :: add_to_output = sum (p in Product, t in Period) (
  set_up_cost[p] * is_set_up[p, t] + stock_cost[p] * stock[p, t]
);

constraint forall (p in Product) (stock[p, 0] = 0.0 /\ stock[p, periods] = 0.0);
constraint forall (p in Product, t in Period) (
  stock[p, t] = stock[p, t - 1] + made[p, t] - demand[p, t] /\
  (made[p, t] > 0.0 -> is_set_up[p, t])
);
constraint forall (t in Period) (sum (p in Product) (made[p, t]) <= capacity);

solve minimize cost;
