% What the reified forms of several families share.
%
% A reified form must hold for exactly one value of its Boolean, whatever its other arguments are.
% So each variable that it introduces is a total function of those arguments.

% `b <-> formula`. Written in place, that can make `b` an alias of another variable. If MiniZinc
% 2.6.4 then finds the formula decided, it fails an assertion on the clause that implies `b`.
predicate vantage_iff(var bool: b, var bool: formula) = bool_eq(formula, b);

% The value of `x` if it lies in `range`, and otherwise the first integer after the range.
function var int: vantage_within(var int: x, set of int: range) :: promise_total =
  if dom(x) subset range then
    x
  else
    let {
      var min(range)..max(range) + 1: value;
      constraint forall (v in range) (value = v <-> x = v);
    } in value
  endif;

% For each of `values` in ascending order, the positions at which `keys` has it, counted from 1.
% Every key is one of the values.
function array [int] of set of int: vantage_positions(
  array [int] of int: keys, set of int: values
) =
  let {
    % The sort is stable, so each appended value ends the run of the keys that equal it.
    array [int] of int: padded = array1d(keys) ++ [value | value in values];
    array [int] of int: order = sort_by([k | k in index_set(padded)], padded);
    array [int] of int: ends = [0] ++ [k | k in index_set(order) where order[k] > length(keys)];
  } in [{order[k] | k in ends[run] + 1..ends[run + 1] - 1} | run in 1..card(values)];
