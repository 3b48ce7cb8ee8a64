% Sudoku on sets: give each digit a set of cells, one in every row, column and box, and no cell to
% two digits. Cells are numbered row by row, and a clue of 0 is a blank.
% The paper gives no puzzles; ours come from generate.py.
array [1..9, 1..9] of 0..9: clue;
array [1..9] of var set of 1..81: cells;

function int: cell(int: r, int: c) = 9 * (r - 1) + c;
array [int] of set of int: unit =
    [{cell(r, c) | c in 1..9} | r in 1..9] ++
    [{cell(r, c) | r in 1..9} | c in 1..9] ++
    [{cell(top + r, left + c) | r, c in 1..3} | top, left in {0, 3, 6}];

constraint forall (r, c in 1..9 where clue[r, c] > 0) (cell(r, c) in cells[clue[r, c]]);
constraint forall (s in cells, u in unit) (card(s intersect u) = 1);
constraint forall (d, e in 1..9 where d < e) (cells[d] intersect cells[e] = {});

% Implied: every digit has nine cells, and every cell a digit.
constraint forall (s in cells) (card(s) = 9);
constraint array_union(cells) = 1..81;

solve :: set_search(cells, input_order, indomain_min) satisfy;
