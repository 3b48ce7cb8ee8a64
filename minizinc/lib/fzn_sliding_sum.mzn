include "vantage_globals.mzn";

predicate fzn_sliding_sum(int: low, int: up, int: window_size, array [int] of var int: xs) =
  if window_size >= 1 then
    vantage_sliding_sum(low, up, window_size, vantage_flat(xs))
  else
    window_size = 0 /\ low <= 0 /\ 0 <= up
  endif;
