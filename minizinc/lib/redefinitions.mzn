% Half reification: the last argument implies the constraint. MiniZinc 2.10 matches these to their
% plain forms by the names of the parameters.
predicate int_eq_imp(var int: x, var int: y, var bool: r);
predicate int_ne_imp(var int: x, var int: y, var bool: r);
predicate int_le_imp(var int: x, var int: y, var bool: r);
predicate int_lt_imp(var int: x, var int: y, var bool: r);
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r);
predicate bool_eq_imp(var bool: x, var bool: y, var bool: r);
predicate bool_le_imp(var bool: x, var bool: y, var bool: r);
predicate bool_lt_imp(var bool: x, var bool: y, var bool: r);
predicate bool_xor_imp(var bool: x, var bool: y, var bool: r);
predicate bool_clause_imp(array [int] of var bool: xs, array [int] of var bool: ys, var bool: r);
predicate array_bool_xor_imp(array [int] of var bool: xs, var bool: r);
predicate set_in_imp(var int: x, set of int: s, var bool: b);
predicate set_in_imp(var int: x, var set of int: s, var bool: b);
predicate set_eq_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_ne_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_subset_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_superset_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_le_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_lt_imp(var set of int: s, var set of int: t, var bool: b);
predicate float_eq_imp(var float: x, var float: y, var bool: r);
predicate float_ne_imp(var float: x, var float: y, var bool: r);
predicate float_le_imp(var float: x, var float: y, var bool: r);
predicate float_lt_imp(var float: x, var float: y, var bool: r);
predicate float_lin_eq_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
);
predicate float_lin_ne_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
);
predicate float_lin_le_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
);
predicate float_lin_lt_imp(
  array [int] of float: as, array [int] of var float: xs, float: y, var bool: r
);

% MiniZinc uses these two only if they have a body. From 2.9.6 they are fully reified, for the
% reason given in `vantage_full_reification.mzn`.
predicate array_bool_or_imp(array [int] of var bool: xs, var bool: r) =
  if mzn_compiler_version() < 29006 then
    bool_clause(xs, [r])
  else
    bool_clause_reif(xs, [], r)
  endif;
predicate array_bool_and_imp(array [int] of var bool: xs, var bool: r) =
  if mzn_compiler_version() < 29006 then
    forall (x in xs) (bool_clause([x], [r]))
  else
    array_bool_and(xs, r)
  endif;

% MiniZinc 2.6.4 merges equal set variables unless this has a body, and it then takes two with
% disjoint universes for a contradiction, although both may be empty.
predicate vantage_set_eq(var set of int: s, var set of int: t);
predicate set_eq(var set of int: s, var set of int: t) = vantage_set_eq(s, t);
predicate vantage_set_eq_reif(var set of int: s, var set of int: t, var bool: b) =
  set_eq_reif(s, t, b);

% MiniZinc 2.6.4 finds no universe for a symmetric difference, and aborts where it needs one.
function var set of int: set_symdiff(var set of int: s, var set of int: t) :: promise_total =
  let {
    var set of ub(s) union ub(t): r :: is_defined_var;
    constraint set_symdiff(s, t, r) :: defines_var(r);
  } in r;
