% all_different at the propagation strength that the data selects.
include "all_different.mzn";

enum Strength = {Value, Bounds, Domain};
Strength: strength;

% Gecode 6.2 knows value propagation by this name alone, and otherwise propagates bounds.
annotation val;

predicate distinct(array [int] of var int: xs) =
    if strength = Value then all_different(xs) :: value_propagation :: val
    elseif strength = Bounds then all_different(xs) :: bounds
    else all_different(xs) :: domain
    endif;
