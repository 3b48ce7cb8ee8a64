include "span.mzn";
include "vantage_globals.mzn";

% The task takes the start and the duration of the one option that is present. Presolve then lets
% the options' resources use the task's start, and bounds the objective by their loads.
predicate fzn_alternative(
  var opt int: task_start,
  var int: task_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) =
  let {
    array [int] of var bool: present = vantage_presences(start);
    array [int] of var int: starts = vantage_starts(start);
    array [int] of var int: durations = array1d(duration);
    set of int: options = index_set(starts);
    var int: first = vantage_starts([task_start])[1];
  } in sum(present) = occurs(task_start) /\ forall (o in options) (present[o] -> starts[o] = first) /\
    if is_fixed(durations) then
      task_duration = sum (o in options) (durations[o] * present[o])
    else
      forall (o in options) (present[o] -> durations[o] = task_duration) /\
      (absent(task_start) -> task_duration = 0)
    endif;
