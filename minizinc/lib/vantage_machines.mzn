include "vantage_globals.mzn";
include "vantage_reified.mzn";

% `cumulatives`, which MiniZinc 2.6.4 lacks. A machine's bound applies only while it runs a task, so
% an idle machine may have any bound.
predicate vantage_machines(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  array [int] of var int: machine,
  array [int] of var int: bound,
  bool: is_upper_bound
) =
  forall (m in index_set(bound)) (
    let {
      array [int] of int: tasks = [t | t in index_set(start) where m in dom(machine[t])];
      array [int] of var bool: here = [present[t] /\ machine[t] = m | t in tasks];
      array [int] of var int: s = [start[t] | t in tasks];
      array [int] of var int: d = [duration[t] | t in tasks];
      array [int] of var int: r = [resource[t] | t in tasks];
    } in if length(tasks) = 0 then
      true
    elseif is_upper_bound /\ forall (use in r) (lb(use) >= 0) then
      if lb(bound[m]) >= 0 then
        vantage_cumulative(here, s, d, r, bound[m])
      else
        vantage_cumulative(here, s, d, r, max(bound[m], 0)) /\
        forall (t in index_set(s)) (here[t] /\ d[t] > 0 -> bound[m] >= 0)
      endif
    else
      vantage_keeps_bound(here, s, d, r, bound[m], is_upper_bound)
    endif
  );

predicate vantage_machines_reif(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  array [int] of var int: machine,
  array [int] of var int: bound,
  bool: is_upper_bound,
  var bool: b
) =
  vantage_iff(b, forall (m in index_set(bound)) (
    vantage_keeps_bound(
      [present[t] /\ machine[t] = m | t in index_set(start)],
      start,
      duration,
      resource,
      bound[m],
      is_upper_bound
    )
  ));

% The load of a machine changes only where a task starts or ends.
predicate vantage_keeps_bound(
  array [int] of var bool: here,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: bound,
  bool: is_upper_bound
) =
  forall (time in start ++ [start[t] + duration[t] | t in index_set(start)]) (
    let {
      array [int] of var bool: runs = vantage_running(here, start, duration, time);
      var int: load = sum (t in index_set(start)) (runs[t] * resource[t]);
    } in exists(runs) -> if is_upper_bound then load <= bound else load >= bound endif
  );

% The tasks that run at a time. Where a `let` defines such an array in place, MiniZinc 2.10 may
% half-reify its entries even if they are then negated.
function array [int] of var bool: vantage_running(
  array [int] of var bool: here,
  array [int] of var int: start,
  array [int] of var int: duration,
  var int: time
) :: promise_total =
  let {
    array [index_set(start)] of var bool: runs;
    constraint forall (t in index_set(start)) (
      runs[t] <-> here[t] /\ start[t] <= time /\ time < start[t] + duration[t]
    );
  } in runs;
