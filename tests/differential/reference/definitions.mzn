% Plain definitions of the globals that the standard library of MiniZinc 2.6.4 lacks, or decomposes
% wrongly for some arguments. They are written to be read, and grow exponentially where that helps.

predicate plain_vantage_same(array [int] of var int: xs, array [int] of var int: ys) =
  forall (value in dom_array([0] ++ xs ++ ys)) (
    exists (x in xs) (x = value) <-> exists (y in ys) (y = value)
  );

predicate plain_table(array [int] of var int: xs, array [int, int] of int: tuples) =
  exists (row in index_set_1of2(tuples)) (forall (i in index_set(xs)) (xs[i] = tuples[row, i]));

% Some path from `node` to node 0 fits `xs` and costs `rest`.
predicate accepts(
  array [int] of var int: xs, array [int] of int: level, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: cost, array [int] of int: to,
  int: node, var int: rest
) =
  if node = 0 then
    rest = 0
  else
    exists (e in index_set(from) where from[e] = node) (
      array1d(xs)[level[node]] in label[e] /\
      accepts(xs, level, from, label, cost, to, to[e], rest - cost[e])
    )
  endif;

predicate plain_cost_mdd(
  array [int] of var int: xs, int: N, array [int] of int: level, int: E, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: cost, array [int] of int: to, var int: total
) = accepts(xs, level, from, label, cost, to, 1, total);

predicate plain_mdd_nondet(
  array [int] of var int: xs, int: N, array [int] of int: level, int: E, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: to
) = accepts(xs, level, from, label, [0 | e in 1..E], to, 1, 0);

predicate plain_mdd(
  array [int] of var int: xs, int: N, array [int] of int: level, int: E, array [int] of int: from,
  array [int] of set of int: label, array [int] of int: to
) = plain_mdd_nondet(xs, N, level, E, from, label, to);

predicate plain_value_precede_chain(array [int] of int: order, array [int] of var int: xs) =
  forall (k in index_set(order), i in index_set(xs) where k - 1 in index_set(order)) (
    xs[i] = order[k] -> exists (j in index_set(xs) where j < i) (xs[j] = order[k - 1])
  );

predicate plain_seq_precede_chain(array [int] of var int: xs) =
  forall (i in index_set(xs)) (
    xs[i] > 1 -> exists (j in index_set(xs) where j < i) (xs[j] = xs[i] - 1)
  );

predicate plain_seq_precede_chain(array [int] of var set of int: xs) =
  forall (i in index_set(xs), value in ub(xs[i]) where value > 1) (
    value in xs[i] -> exists (j in index_set(xs) where j < i) (value - 1 in xs[j])
  );

predicate plain_cumulatives(
  array [int] of var opt int: start, array [int] of var int: duration,
  array [int] of var int: resource, array [int] of var int: machine,
  array [int] of var int: bound, bool: is_upper_bound
) =
  forall (m in index_set(bound), time in -2..8) (
    let {
      array [int] of var bool: runs = [
        machine[t] = m /\ exists (s in -2..time) ((start[t] default 99) = s /\ time < s + duration[t])
      | t in index_set(start)];
      var int: load = sum (k in index_set(runs)) (runs[k] * array1d(resource)[k]);
    } in exists(runs) -> if is_upper_bound then load <= bound[m] else load >= bound[m] endif
  );

predicate plain_bin_packing_load(
  array [int] of var int: load, array [int] of var opt int: bin, array [int] of int: weight
) =
  forall (x in bin) (absent(x) \/ deopt(x) in index_set(load)) /\
  forall (b in index_set(load)) (
    load[b] = sum (i in index_set(bin)) (weight[i] * (occurs(bin[i]) /\ deopt(bin[i]) = b))
  );

predicate plain_sliding_among(
  int: low, int: up, int: window, array [int] of var int: xs, set of int: values
) =
  forall (first in index_set(xs) where first + window - 1 in index_set(xs)) (
    sum (i in first..first + window - 1) (xs[i] in values) in low..up
  );
