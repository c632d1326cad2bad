% The solver takes all integer and Boolean builtins, so only sets are redefined.
%
% It also takes their half-reified forms, but they are not declared here: given them, MiniZinc 2.6.4 compiles
% `sum(conditions) >= 2 -> p` to a model with wrong solutions. The solver half-reifies for itself.

include "nosets.mzn";

% Without this, nosets.mzn would turn a constant set into Booleans.
predicate set_in_imp(var int: x, set of int: s, var bool: b) = set_in_reif(x, s, b);

% MiniZinc writes `f != 2.5` as a domain whose ranges, once printed, touch. Kept whole, they still show the hole.
predicate float_range_reif(var float: x, float: l, float: u, var bool: b);
predicate float_in_reif(var float: x, float: l, float: u, var bool: b) = float_range_reif(x, l, u, b);

% MiniZinc 2.6 miscompiles optional integers unless its library is mended (see fzn_sched/installation/library.py).
% Only the unmended library calls this.
predicate occurs_internal_int_reif(var opt int: x, var bool: b) =
  abort("fzn-sched is not set up for this version of MiniZinc. Run `fzn-sched register` again with it on PATH.");
