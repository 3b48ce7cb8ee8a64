include "vantage_globals.mzn";

predicate fzn_lex_lesseq_bool(
  array [int] of var bool: xs :: promise_ctx_antitone,
  array [int] of var bool: ys :: promise_ctx_monotone
) = vantage_lex_lesseq(bool2int(xs), bool2int(ys));
