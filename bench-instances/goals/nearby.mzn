% Each restart searches near the last solution. It needs MiniZinc 2.8 or later.
include "experimental/on_restart.mzn";

var 0.0..10.0: x;
var 0..100: steps;
constraint steps <= 10.0 * x;

predicate nearby() =
  if status() = START then x <= 1.0 else x <= sol(x) + uniform_on_restart(0.5, 1.5) endif;

solve :: on_restart("nearby") :: restart_constant(10) maximize steps;
