include "fzn_neural_net.mzn";
include "vantage_reified.mzn";

% The inputs of a feed-forward network determine its outputs.
predicate fzn_neural_net_reif(
  array [int] of var float: inputs,
  array [int] of int: input_id,
  array [int] of var float: outputs,
  array [int] of int: output_id,
  array [int] of float: bias,
  array [int] of float: edge_weight,
  array [int] of int: edge_parent,
  array [int] of int: first_edge,
  NEURON_TYPE: neuron_type,
  var bool: b
) =
  let {
    array [index_set(outputs)] of var float: computed;
  } in vantage_iff(b, forall (k in index_set(outputs)) (outputs[k] = computed[k])) /\
    fzn_neural_net(
      inputs, input_id, computed, output_id, bias, edge_weight, edge_parent, first_edge, neuron_type
    );
