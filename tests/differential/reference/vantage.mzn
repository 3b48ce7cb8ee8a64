% Decompositions of our own constraints, which the standard library lacks.

predicate vantage_same(array [int] of var int: xs, array [int] of var int: ys) =
  forall (value in dom_array([0] ++ xs ++ ys)) (
    exists (x in xs) (x = value) <-> exists (y in ys) (y = value)
  );
