include "vantage_globals.mzn";

predicate array_var_int_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var int: xs, var int: y
) =
  if length(xs) = 0 then
    false
  else
    vantage_element2d(
      idx1,
      idx2,
      array1d(xs),
      min(index_set_1of2(xs)),
      min(index_set_2of2(xs)),
      card(index_set_2of2(xs)),
      y
    )
  endif;

predicate array_var_bool_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var bool: xs, var bool: y
) =
  if length(xs) = 0 then
    false
  else
    vantage_element2d(
      idx1,
      idx2,
      bool2int(array1d(xs)),
      min(index_set_1of2(xs)),
      min(index_set_2of2(xs)),
      card(index_set_2of2(xs)),
      bool2int(y)
    )
  endif;

% This file replaces the standard one, so it has to define the rest too.

% Where a cell lies, counting from 1, once the rows of its matrix are laid end to end.
function var int: vantage_cell(
  var int: row, var int: column, set of int: rows, set of int: columns
) =
  (card(columns) * (row - min(rows)) + column - min(columns) + 1) :: domain;

predicate array_var_float_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var float: xs, var float: y
) =
  array_var_float_element(
    vantage_cell(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y
  );

predicate array_var_set_element2d_nonshifted(
  var int: idx1, var int: idx2, array [int, int] of var set of int: xs, var set of int: y
) =
  array_var_set_element(
    vantage_cell(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y
  );
