% Alpha: number the letters 1..26, all differently, so that each word's letters add up to its total.
% The search is naive: it takes the letters alphabetically.
% The paper gives no words or totals; ours come from generate.py.
include "strength.mzn";

enum Letter = {A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z};
array [int, Letter] of int: occurrences;
array [int] of int: total;
array [Letter] of var 1..26: number;

constraint distinct(number);
constraint forall (w in index_set(total)) (
    sum (l in Letter) (occurrences[w, l] * number[l]) = total[w]
);

solve :: int_search(number, input_order, indomain_min) satisfy;
