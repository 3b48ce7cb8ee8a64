include "vantage_globals.mzn";
include "vantage_reified.mzn";

predicate fzn_span_reif(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration,
  var bool: b
) =
  let {
    array [int] of var bool: present = vantage_presences(start);
    array [int] of var int: starts = vantage_starts(start);
    set of int: tasks = index_set(starts);
    array [int] of var int: ends = [starts[t] + array1d(duration)[t] | t in tasks];
    var int: first = span_start default 0;
    var int: last = first + span_duration;
  } in vantage_iff(
    b,
    (absent(span_start) /\ not exists(present) /\ span_duration = 0) \/ (
      occurs(span_start) /\
      forall (t in tasks) (present[t] -> first <= starts[t] /\ ends[t] <= last) /\
      exists (t in tasks) (present[t] /\ starts[t] = first) /\
      exists (t in tasks) (present[t] /\ ends[t] = last)
    )
  );
