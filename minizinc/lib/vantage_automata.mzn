% A deterministic automaton is reified by a larger one that reads any word, and then the verdict on
% that word. It has two more states: `dead`, where the original has failed, and `done`. It has three
% more symbols: one for all values outside the alphabet, then "rejected" and "accepted".

include "vantage_globals.mzn";
include "vantage_reified.mzn";

function array [int] of var int: vantage_judged_word(
  array [int] of var int: xs, set of int: alphabet, var bool: is_accepted
) = [vantage_within(x, alphabet) | x in xs] ++ [max(alphabet) + 2 + is_accepted];

function array [int] of int: vantage_judging_transitions(
  int: states, int: symbols, array [int, int] of int: transitions, set of int: accepting
) =
  let {
    array [int, int] of int: next = array2d(1..states, 1..symbols, transitions);
    int: dead = states + 1;
    int: done = states + 2;
    int: foreign = symbols + 1;
    int: accepted = symbols + 3;
  } in [
    if state = done then
      0
    elseif symbol > foreign then
      if (symbol = accepted) = (state in accepting) then done else 0 endif
    elseif state = dead \/ symbol = foreign then
      dead
    elseif next[state, symbol] = 0 then
      dead
    else
      next[state, symbol]
    endif
  | state in 1..done, symbol in 1..accepted];
