% A model that includes this file keeps its native set variables. The standard file would put
% Booleans in their place in the builtins but not in our globals, with no link between the two.
%
% What remains is the functions by which a model reads a set as Booleans, one for each integer from
% the least to the greatest of a universe.

function array [int] of bool: set2bools(set of int: x, set of int: ubx) =
  array1d(vantage_hull(ubx), [value in x | value in vantage_hull(ubx)]);

function array [int] of var bool: set2bools(var set of int: x, set of int: ubx) =
  array1d(vantage_hull(ubx), [value in ubx /\ value in x | value in vantage_hull(ubx)]);

function array [int] of bool: set2bools(set of int: x) = set2bools(x, x);

function array [int] of var bool: set2bools(var set of int: x) = set2bools(x, ub(x));

function array [int] of var bool: setarray2bools(array [int] of var set of int: x) =
  [value in s | s in x, value in vantage_hull(ub(s))];

function set of int: vantage_hull(set of int: values) =
  if card(values) = 0 then {} else min(values)..max(values) endif;
