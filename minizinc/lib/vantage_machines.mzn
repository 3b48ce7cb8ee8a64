include "vantage_globals.mzn";

% `cumulatives`, which MiniZinc 2.6.4 lacks. A machine's bound applies only while it runs a task, so
% an idle machine may have any bound. There is no reified form to fall back on: outside the root
% context this has to decompose by itself.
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
    elseif mzn_in_root_context() /\ is_upper_bound /\ forall (use in r) (lb(use) >= 0) then
      if lb(bound[m]) >= 0 then
        vantage_cumulative(here, s, d, r, bound[m])
      else
        vantage_cumulative(here, s, d, r, max(bound[m], 0)) /\
        forall (t in index_set(s)) (here[t] /\ d[t] > 0 -> bound[m] >= 0)
      endif
    else
      % The load changes only where a task starts or ends.
      forall (time in s ++ [s[t] + d[t] | t in index_set(s)]) (
        let {
          array [int] of var bool: runs =
            [here[t] /\ s[t] <= time /\ time < s[t] + d[t] | t in index_set(s)];
          var int: load = sum (t in index_set(s)) (runs[t] * r[t]);
        } in exists(runs) -> if is_upper_bound then load <= bound[m] else load >= bound[m] endif
      )
    endif
  );
