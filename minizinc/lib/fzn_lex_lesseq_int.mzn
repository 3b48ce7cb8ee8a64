include "vantage_globals.mzn";

predicate fzn_lex_lesseq_int(
  array [int] of var int: xs :: promise_ctx_antitone,
  array [int] of var int: ys :: promise_ctx_monotone
) = vantage_lex_lesseq(vantage_flat(xs), vantage_flat(ys));
