% Vantage's own constraints and annotations, for models that say `include "vantage.mzn";`.

include "experimental.mzn";
include "vantage_reified.mzn";
include "vantage_search.mzn";

% On `solve satisfy`: gives one solution for each point of the Pareto front. The goals are those of
% `goal_hierarchy`, such as `min_goal(cost)`.
annotation pareto(array [int] of ann: goals);

% Both arrays take the same set of values, however often each value occurs. This is `same` in
% Schulte and Tack, "View-based Propagator Derivation".
predicate vantage_same(array [int] of var int: xs, array [int] of var int: ys);

predicate vantage_same_reif(array [int] of var int: xs, array [int] of var int: ys, var bool: b) =
  vantage_iff(
    b, forall (x in xs) (exists (y in ys) (x = y)) /\ forall (y in ys) (exists (x in xs) (x = y))
  );
