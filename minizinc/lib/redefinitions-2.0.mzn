predicate bool_clause_reif(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);
predicate array_int_maximum(var int: m, array [int] of var int: x);
predicate array_int_minimum(var int: m, array [int] of var int: x);
predicate array_float_maximum(var float: m, array [int] of var float: x);
predicate array_float_minimum(var float: m, array [int] of var float: x);

% The globals `maximum` and `minimum` call these constraints in any context.
predicate array_int_maximum_reif(var int: m, array [int] of var int: x, var bool: b) =
  if length(x) > 0 then b <-> m = max(x) else not b endif;
predicate array_int_minimum_reif(var int: m, array [int] of var int: x, var bool: b) =
  if length(x) > 0 then b <-> m = min(x) else not b endif;
predicate array_float_maximum_reif(var float: m, array [int] of var float: x, var bool: b) =
  if length(x) > 0 then b <-> m = max(x) else not b endif;
predicate array_float_minimum_reif(var float: m, array [int] of var float: x, var bool: b) =
  if length(x) > 0 then b <-> m = min(x) else not b endif;
