% Graph Coloring: color a graph, given as a union of cliques, with as few colors as possible.
% The paper gives no graph; ours comes from generate.py.
include "all_different.mzn";

int: nodes;
array [int] of set of 1..nodes: clique;
array [1..nodes] of var 1..nodes: color;
var 1..nodes: colors;

constraint forall (c in clique) (all_different([color[v] | v in c]) :: domain);
constraint forall (v in 1..nodes) (color[v] <= colors);

% Colors are interchangeable, so the first clique takes the lowest in order.
constraint forall (i in 1..card(clique[1])) (color[clique[1][i]] = i);

solve :: seq_search([
    int_search([colors], input_order, indomain_min),
    int_search(color, first_fail, indomain_min),
]) minimize colors;
