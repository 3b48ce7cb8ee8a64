% `cumulative` as a formula that may stand in any context. The load rises only where a task starts,
% so it is checked at each start, or at each time at which a task can start if those are fewer.
predicate vantage_fits_capacity(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) =
  if length(start) > 0 then
    let {
      bool: has_few_times =
        if forall (s in start) (has_bounds(s)) then
          card(dom_array(start)) <= length(start)
        else
          false
        endif;
      array [int] of var int: times =
        if has_few_times then [time | time in dom_array(start)] else start endif;
    } in forall (time in times) (
      sum (t in index_set(start)) (
        (present[t] /\ start[t] <= time /\ time < start[t] + duration[t]) * resource[t]
      ) <= capacity
    )
  endif;
