% Pay 12 with the fewest coins. There are two ways.
array [1..4] of int: worth = [1, 4, 5, 6];
array [1..4] of var 0..1: coins;
var 0..3: twos;

constraint sum (i in 1..4) (worth[i] * coins[i]) + 2 * twos = 12;
solve minimize sum(coins) + twos;
