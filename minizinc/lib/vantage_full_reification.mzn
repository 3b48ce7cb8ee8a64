% MiniZinc 2.10 half-reifies formulas inside an array's entries whenever the array occurs in a
% positive context, as in `c -> sum([p /\ x <= y, q]) = n`. That admits wrong solutions, so each
% half-reified form stands for the fully reified one here.

mzn_half_reify_clause = false;

predicate int_eq_imp(var int: x, var int: y, var bool: r) = int_eq_reif(x, y, r);
predicate int_ne_imp(var int: x, var int: y, var bool: r) = int_ne_reif(x, y, r);
predicate int_le_imp(var int: x, var int: y, var bool: r) = int_le_reif(x, y, r);
predicate int_lt_imp(var int: x, var int: y, var bool: r) = int_lt_reif(x, y, r);
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r) =
  int_lin_eq_reif(as, xs, y, r);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r) =
  int_lin_ne_reif(as, xs, y, r);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r) =
  int_lin_le_reif(as, xs, y, r);
predicate bool_eq_imp(var bool: x, var bool: y, var bool: r) = bool_eq_reif(x, y, r);
predicate bool_le_imp(var bool: x, var bool: y, var bool: r) = bool_le_reif(x, y, r);
predicate bool_lt_imp(var bool: x, var bool: y, var bool: r) = bool_lt_reif(x, y, r);
predicate bool_xor_imp(var bool: x, var bool: y, var bool: r) = bool_xor_reif(x, y, r);
predicate bool_clause_imp(array [int] of var bool: xs, array [int] of var bool: ys, var bool: r) =
  bool_clause_reif(xs, ys, r);
predicate array_bool_xor_imp(array [int] of var bool: xs, var bool: r) =
  array_bool_xor(xs ++ [not r]);
predicate set_in_imp(var int: x, set of int: s, var bool: b) = set_in_reif(x, s, b);
predicate set_in_imp(var int: x, var set of int: s, var bool: b) = set_in_reif(x, s, b);
predicate set_eq_imp(var set of int: s, var set of int: t, var bool: b) = set_eq_reif(s, t, b);
predicate set_ne_imp(var set of int: s, var set of int: t, var bool: b) = set_ne_reif(s, t, b);
predicate set_subset_imp(var set of int: s, var set of int: t, var bool: b) =
  set_subset_reif(s, t, b);
predicate set_superset_imp(var set of int: s, var set of int: t, var bool: b) =
  set_superset_reif(s, t, b);
predicate set_le_imp(var set of int: s, var set of int: t, var bool: b) = set_le_reif(s, t, b);
predicate set_lt_imp(var set of int: s, var set of int: t, var bool: b) = set_lt_reif(s, t, b);
predicate float_eq_imp(var float: x, var float: y, var bool: r) = float_eq_reif(x, y, r);
predicate float_ne_imp(var float: x, var float: y, var bool: r) = float_ne_reif(x, y, r);
predicate float_le_imp(var float: x, var float: y, var bool: r) = float_le_reif(x, y, r);
predicate float_lt_imp(var float: x, var float: y, var bool: r) = float_lt_reif(x, y, r);
predicate float_lin_eq_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
) = float_lin_eq_reif(as, xs, y, r);
predicate float_lin_ne_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
) = float_lin_ne_reif(as, xs, y, r);
predicate float_lin_le_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
) = float_lin_le_reif(as, xs, y, r);
predicate float_lin_lt_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
) = float_lin_lt_reif(as, xs, y, r);
