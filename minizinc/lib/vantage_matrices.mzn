% MiniZinc 2.10 concatenates matrices by an operator for any type of entry, and the result keeps
% that unknown type. The compiler then finds no reified form of a global that it is passed to, or
% refers to it in the FlatZinc without declaring it. These overloads give the result a type.

function set of int: vantage_stacked_rows(
  array [$$X, $$C] of any $T: top, array [$$Y, $$C] of any $T: bottom
) =
  assert(
    index_set_2of2(top) = index_set_2of2(bottom),
    "Matrices can only be concatenated if they have the same columns",
    1..card(index_set_1of2(top)) + card(index_set_1of2(bottom))
  );

function array [int, $$C] of $$T: '++'(
  array [$$X, $$C] of $$T: top, array [$$Y, $$C] of $$T: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of var $$T: '++'(
  array [$$X, $$C] of var $$T: top, array [$$Y, $$C] of var $$T: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of bool: '++'(
  array [$$X, $$C] of bool: top, array [$$Y, $$C] of bool: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of var bool: '++'(
  array [$$X, $$C] of var bool: top, array [$$Y, $$C] of var bool: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of float: '++'(
  array [$$X, $$C] of float: top, array [$$Y, $$C] of float: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of var float: '++'(
  array [$$X, $$C] of var float: top, array [$$Y, $$C] of var float: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of set of $$T: '++'(
  array [$$X, $$C] of set of $$T: top, array [$$Y, $$C] of set of $$T: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));

function array [int, $$C] of var set of $$T: '++'(
  array [$$X, $$C] of var set of $$T: top, array [$$Y, $$C] of var set of $$T: bottom
) =
  array2d(vantage_stacked_rows(top, bottom), index_set_2of2(top), array1d(top) ++ array1d(bottom));
