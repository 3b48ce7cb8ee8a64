include "vantage_globals.mzn";

% The empty set has no extremum. At the root, the native constraint rules it out. Elsewhere it must
% only falsify the enclosing formula, so `min` adds the greatest value of the universe to the set,
% and `max` the least. That changes the extremum of no set that has one.

function var $$E: min(var set of $$E: s) =
  if is_fixed(s) \/ card(ub(s)) = 0 then
    min(ub(s))
  elseif mzn_in_root_context(s) then
    let { var ub(s): least; constraint vantage_set_min(s, least) } in least
  else
    let { constraint s != {} } in vantage_padded_min(s)
  endif;

function var $$E: max(var set of $$E: s) =
  if is_fixed(s) \/ card(ub(s)) = 0 then
    max(ub(s))
  elseif mzn_in_root_context(s) then
    let { var ub(s): greatest; constraint vantage_set_max(s, greatest) } in greatest
  else
    let { constraint s != {} } in vantage_padded_max(s)
  endif;

function var $$E: vantage_padded_min(var set of $$E: s) :: promise_total =
  let {
    var ub(s): least;
    constraint vantage_set_min(s union {max(ub(s))}, least);
  } in least;

function var $$E: vantage_padded_max(var set of $$E: s) :: promise_total =
  let {
    var ub(s): greatest;
    constraint vantage_set_max(s union {min(ub(s))}, greatest);
  } in greatest;
