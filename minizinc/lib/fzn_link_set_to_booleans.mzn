include "vantage_globals.mzn";

% An element that is no index has no Boolean, and stays free.
predicate fzn_link_set_to_booleans(var set of int: s, array [int] of var bool: bs) =
  vantage_link_set_to_booleans(
    if ub(s) subset index_set(bs) then s else s intersect index_set(bs) endif,
    vantage_flat(bs),
    vantage_base(index_set(bs))
  );
