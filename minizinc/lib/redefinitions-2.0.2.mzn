include "vantage_globals.mzn";

predicate array_var_int_element_nonshifted(var int: idx, array [int] of var int: xs, var int: y) =
  vantage_element(idx, xs, vantage_base(index_set(xs)), y);

predicate array_var_bool_element_nonshifted(
  var int: idx, array [int] of var bool: xs, var bool: y
) = vantage_element(idx, bool2int(xs), vantage_base(index_set(xs)), bool2int(y));

% This file replaces the standard one, so it has to define the rest too.

predicate array_var_float_element_nonshifted(
  var int: idx, array [int] of var float: xs, var float: y
) = array_var_float_element((idx + 1 - vantage_base(index_set(xs))) :: domain, array1d(xs), y);

predicate array_var_set_element_nonshifted(
  var int: idx, array [int] of var set of int: xs, var set of int: y
) = array_var_set_element((idx + 1 - vantage_base(index_set(xs))) :: domain, array1d(xs), y);

predicate symmetry_breaking_constraint(var bool: b) = b;
predicate redundant_constraint(var bool: b) = b;
