include "vantage_globals.mzn";

predicate fzn_lex_less_bool(
  array [int] of var bool: xs :: promise_ctx_antitone,
  array [int] of var bool: ys :: promise_ctx_monotone
) = vantage_lex_less(bool2int(xs), bool2int(ys));
