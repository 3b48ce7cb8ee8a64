% Set variables become arrays of Booleans.
include "nosets.mzn";

% Half reification: the last argument implies the constraint. MiniZinc 2.10 matches these to their
% plain forms by the names of the parameters.
predicate int_eq_imp(var int: x, var int: y, var bool: r);
predicate int_ne_imp(var int: x, var int: y, var bool: r);
predicate int_le_imp(var int: x, var int: y, var bool: r);
predicate int_lt_imp(var int: x, var int: y, var bool: r);
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: r);
