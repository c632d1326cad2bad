include "fzn_subcircuit_reif.mzn";

predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  b <-> (sched_is_subcircuit(xs) /\ forall (i in index_set(xs)) (xs[i] != i));
