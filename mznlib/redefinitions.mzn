% What fzn-sched takes beyond the standard builtins: their half-reified forms, `b -> constraint`.

include "nosets.mzn";

predicate int_eq_imp(var int: x, var int: y, var bool: b);
predicate int_ne_imp(var int: x, var int: y, var bool: b);
predicate int_le_imp(var int: x, var int: y, var bool: b);
predicate int_lt_imp(var int: x, var int: y, var bool: b);
predicate int_lin_eq_imp(array [int] of int: coefficients, array [int] of var int: xs, int: c, var bool: b);
predicate int_lin_ne_imp(array [int] of int: coefficients, array [int] of var int: xs, int: c, var bool: b);
predicate int_lin_le_imp(array [int] of int: coefficients, array [int] of var int: xs, int: c, var bool: b);
predicate set_in_imp(var int: x, set of int: s, var bool: b);

predicate bool_eq_imp(var bool: x, var bool: y, var bool: b);
predicate bool_le_imp(var bool: x, var bool: y, var bool: b);
predicate bool_lt_imp(var bool: x, var bool: y, var bool: b);
predicate bool_and_imp(var bool: x, var bool: y, var bool: b);
predicate bool_or_imp(var bool: x, var bool: y, var bool: b);
predicate bool_xor_imp(var bool: x, var bool: y, var bool: b);
predicate bool_clause_imp(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);
predicate array_bool_and_imp(array [int] of var bool: xs, var bool: b);
predicate array_bool_or_imp(array [int] of var bool: xs, var bool: b);

% MiniZinc 2.6 miscompiles optional integers unless its library is mended (see fzn_sched/installation/library.py).
% Only the unmended library calls this.
predicate occurs_internal_int_reif(var opt int: x, var bool: b) =
  abort("fzn-sched is not set up for this version of MiniZinc. Run `fzn-sched register` again with it on PATH.");
