% Each assumption is a constraint of its own, so that a core can leave it out.
predicate vantage_assume(var bool: b);

predicate fzn_assume(array [int] of var bool: b) = forall (holds in b) (vantage_assume(holds));
