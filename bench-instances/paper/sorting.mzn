% Sorting: pass n numbers through an odd-even transposition network of min/max comparators.
% The search picks one of several inputs, as the compiler would sort a single fixed one itself.
% The paper gives no input; ours come from generate.py.
int: n;
array [int, 1..n] of int: inputs;
var index_set_1of2(inputs): pick :: add_to_output;

% Each round compares the pairs of neighbours that the round before did not.
function array [int] of var int: network(array [int] of var int: wire, int: rounds) =
    if rounds = 0 then wire
    else network([
        if (i + rounds) mod 2 = 0 then
            if i < n then min(wire[i], wire[i + 1]) else wire[i] endif
        else
            if i > 1 then max(wire[i - 1], wire[i]) else wire[i] endif
        endif
        | i in 1..n
    ], rounds - 1)
    endif;

array [1..n] of var int: sorted :: add_to_output = network([inputs[.., i][pick] | i in 1..n], n);

solve :: int_search([pick], input_order, indomain_min) satisfy;
