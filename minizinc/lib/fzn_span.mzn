include "vantage_globals.mzn";

% The span's start and end are tied to each task by precedences, not by a minimum and a maximum, so
% that presolve can follow them from a task to the objective.
predicate fzn_span(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) =
  let {
    array [int] of var bool: present = vantage_presences(start);
    array [int] of var int: starts = vantage_starts(start);
    set of int: tasks = index_set(starts);
    array [int] of var int: ends = [starts[t] + array1d(duration)[t] | t in tasks];
    var int: first = vantage_starts([span_start])[1];
    var int: last = first + span_duration;
  } in forall (t in tasks) (present[t] -> occurs(span_start) /\ first <= starts[t] /\ ends[t] <= last) /\
    (absent(span_start) -> span_duration = 0) /\
    (occurs(span_start) -> exists (t in tasks) (present[t] /\ starts[t] <= first)) /\
    (occurs(span_start) -> exists (t in tasks) (present[t] /\ ends[t] >= last));
