include "bin_packing_load.mzn";
include "vantage_globals.mzn";

% Absent items go to a spare bin. Its load is defined by the others, so this can be negated.
predicate fzn_bin_packing_load_opt(
  array [int] of var int: load, array [int] of var opt int: bin, array [int] of int: weight
) =
  let {
    int: first = vantage_base(index_set(load));
    int: spare = first + length(load);
  } in forall (x in bin) (absent(x) \/ deopt(x) != spare) /\
    fzn_bin_packing_load(
      array1d(first..spare, load ++ [sum(weight) - sum(load)]),
      [x default spare | x in bin],
      array1d(weight)
    );
