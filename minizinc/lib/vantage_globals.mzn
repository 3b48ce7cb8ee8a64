% The constraints that the solver propagates natively. FlatZinc numbers every array from 1, so a
% `base` carries the first index that the array has in the model.
%
% The `fzn_` files map the standard globals to these. Each also includes the globals that the
% standard file of its name does, since models and reified decompositions use them with no
% `include`.

% Distinctness
predicate vantage_all_different_except(array [int] of var int: xs, set of int: except);
predicate vantage_inverse(
  array [int] of var int: f, int: f_base, array [int] of var int: g, int: g_base
);
predicate vantage_all_equal(array [int] of var int: xs);
predicate vantage_nvalue(var int: n, array [int] of var int: xs);

% Counting. The occurrences of `value` are equal to, other than, at least or at most `n`.
predicate vantage_count_eq(array [int] of var int: xs, var int: value, var int: n);
predicate vantage_count_ne(array [int] of var int: xs, var int: value, var int: n);
predicate vantage_count_at_least(array [int] of var int: xs, var int: value, var int: n);
predicate vantage_count_at_most(array [int] of var int: xs, var int: value, var int: n);
predicate vantage_among(var int: n, array [int] of var int: xs, set of int: values);
predicate vantage_global_cardinality(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of var int: counts,
  bool: closed
);
predicate vantage_global_cardinality_low_up(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: low,
  array [int] of int: up,
  bool: closed
);
predicate vantage_member(array [int] of var int: xs, var int: y);
predicate vantage_sliding_sum(int: low, int: up, int: window_size, array [int] of var int: xs);

% Tables, automata and diagrams. Matrices go row by row, and a row of transitions is a state.
predicate vantage_table(array [int] of var int: xs, array [int] of int: tuples);
predicate vantage_regular(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  int: first_symbol,
  array [int] of int: transitions,
  int: start,
  set of int: accepting
);
predicate vantage_regular_nfa(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  int: first_symbol,
  array [int] of set of int: transitions,
  int: start,
  set of int: accepting
);
predicate vantage_cost_regular(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  int: first_symbol,
  array [int] of int: transitions,
  int: start,
  set of int: accepting,
  array [int] of int: costs,
  var int: cost
);
predicate vantage_mdd(
  array [int] of var int: xs,
  int: nodes,
  array [int] of int: level,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to
);

% Scheduling
predicate vantage_disjunctive(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  bool: strict
);
predicate vantage_cumulative(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
);

% Packing
predicate vantage_diffn(
  array [int] of var int: x,
  array [int] of var int: y,
  array [int] of var int: width,
  array [int] of var int: height,
  bool: strict
);
% Origins and sizes go box by box. The boxes of one object may overlap.
predicate vantage_boxes(
  array [int] of var bool: present,
  array [int] of int: object,
  array [int] of var int: origin,
  array [int] of var int: size,
  int: axes,
  bool: strict
);
predicate vantage_bin_packing_load(
  array [int] of var int: load, int: base, array [int] of var int: bin, array [int] of int: weight
);
predicate vantage_knapsack(
  array [int] of int: weight,
  array [int] of int: profit,
  array [int] of var int: xs,
  var int: total_weight,
  var int: total_profit
);

% Routing
predicate vantage_circuit(array [int] of var int: xs, int: base);
predicate vantage_subcircuit(array [int] of var int: xs, int: base);

% Graphs. Nodes count from 1, and both ends of a chosen edge are chosen. In a rooted graph the chosen
% edges lead from the root to each chosen node, and may have a limit on their weight.
predicate vantage_rooted(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: root
);
predicate vantage_rooted_within(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: root,
  array [int] of int: weights,
  var int: limit
);
predicate vantage_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
);
predicate vantage_acyclic(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
);

% Order
predicate vantage_lex_less(array [int] of var int: xs, array [int] of var int: ys);
predicate vantage_lex_lesseq(array [int] of var int: xs, array [int] of var int: ys);
predicate vantage_increasing(array [int] of var int: xs, bool: strict);
predicate vantage_decreasing(array [int] of var int: xs, bool: strict);
predicate vantage_value_precede_chain(array [int] of int: order, array [int] of var int: xs);
predicate vantage_seq_precede_chain(array [int] of var int: xs);
predicate vantage_sort(array [int] of var int: xs, array [int] of var int: ys);

% Selection
predicate vantage_arg_max(array [int] of var int: xs, int: base, var int: index);
predicate vantage_arg_min(array [int] of var int: xs, int: base, var int: index);
predicate vantage_element(var int: index, array [int] of var int: xs, int: base, var int: y);
predicate vantage_element2d(
  var int: row,
  var int: column,
  array [int] of var int: xs,
  int: row_base,
  int: column_base,
  int: columns,
  var int: y
);
predicate vantage_if_then_else(
  array [int] of var bool: conditions, array [int] of var int: values, var int: y
);

% Functions of a set. The empty set has neither a minimum nor a maximum.
predicate vantage_set_min(var set of int: s, var int: least);
predicate vantage_set_max(var set of int: s, var int: greatest);
predicate vantage_sum_set(
  array [int] of int: values, array [int] of int: weights, var set of int: s, var int: total
);

% Families of sets. An intersection needs at least one set.
predicate vantage_set_union(array [int] of var set of int: xs, var set of int: result);
predicate vantage_set_intersect(array [int] of var set of int: xs, var set of int: result);
predicate vantage_all_disjoint(array [int] of var set of int: xs);
predicate vantage_partition_set(array [int] of var set of int: xs, set of int: universe);
predicate vantage_at_most1(array [int] of var set of int: xs);
predicate vantage_all_different_set(array [int] of var set of int: xs);
predicate vantage_lex_less_set(
  array [int] of var set of int: xs, array [int] of var set of int: ys
);
predicate vantage_lex_lesseq_set(
  array [int] of var set of int: xs, array [int] of var set of int: ys
);
predicate vantage_value_precede_set(int: s, int: t, array [int] of var set of int: xs);

% Sets of indices. Each constraint confines them to the index set of the array that they refer to.
predicate vantage_int_set_channel(
  array [int] of var int: xs, int: xs_base, array [int] of var set of int: ys, int: ys_base
);
predicate vantage_inverse_set(
  array [int] of var set of int: f, int: f_base, array [int] of var set of int: g, int: g_base
);
predicate vantage_link_set_to_booleans(var set of int: s, array [int] of var bool: bs, int: base);
predicate vantage_range(
  array [int] of var int: xs, int: base, var set of int: s, var set of int: t
);
predicate vantage_roots(
  array [int] of var int: xs, int: base, var set of int: s, var set of int: t
);

% What follows serves the `fzn_` files, and never reaches the solver.

% A new list of an array's entries. Where a concatenation of matrices is passed on to the solver as
% it is, MiniZinc 2.10 refers to it in the FlatZinc without declaring it.
function array [int] of any $T: vantage_flat(array [$X] of any $T: xs) = [x | x in xs];

% Many constraints may share a large table, and concatenation copies it faster.
function array [int] of int: vantage_flat(array [$X] of int: xs) = array1d(xs) ++ [];

function int: vantage_base(set of int: indices) =
  if card(indices) = 0 then 1 else min(indices) endif;

function array [int] of var bool: vantage_presences(array [int] of var opt int: start) =
  [occurs(s) | s in start];

% A task that is known to be absent has no start to take.
function array [int] of var int: vantage_starts(array [int] of var opt int: start) =
  [if ub(occurs(s)) > 0 then deopt(s) else 0 endif | s in start];
