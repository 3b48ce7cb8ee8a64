include "fzn_if_then_else_var_int.mzn";

predicate fzn_if_then_else_bool(array [int] of var bool: c, array [int] of bool: x, var bool: y) =
  fzn_if_then_else_var_int(c, bool2int(x), bool2int(y));
