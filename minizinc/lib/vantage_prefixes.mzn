% Aggregates of the entries before each position of a list. Arguments and results are indexed from
% 1.

function array [int] of var bool: vantage_any_before(array [int] of var bool: xs) :: promise_total =
  let {
    array [1..length(xs)] of var bool: seen;
    constraint forall (k in index_set(seen)) (
      seen[k] <-> if k = 1 then false else seen[k - 1] \/ xs[k - 1] endif
    );
  } in seen;

% For each position, the maximum of 0 and the entries before it.
function array [int] of var int: vantage_max_before(array [int] of var int: xs) :: promise_total =
  let {
    array [1..length(xs)] of var int: greatest;
    constraint forall (k in index_set(greatest)) (
      greatest[k] = if k = 1 then 0 else max(greatest[k - 1], xs[k - 1]) endif
    );
  } in greatest;

% Each position at which `effects` holds comes after one at which `causes` does.
predicate vantage_comes_first(array [int] of var bool: causes, array [int] of var bool: effects) =
  let {
    array [int] of var bool: seen = vantage_any_before(causes);
  } in forall (k in index_set(effects)) (effects[k] -> seen[k]);

predicate vantage_precedes(int: before, int: after, array [int] of var int: xs) =
  vantage_comes_first([x = before | x in xs], [x = after | x in xs]);

% Only the sets that have one of the two values and not the other count.
predicate vantage_precedes(int: before, int: after, array [int] of var set of int: xs) =
  vantage_comes_first(
    [before in x /\ not (after in x) | x in xs], [after in x /\ not (before in x) | x in xs]
  );
