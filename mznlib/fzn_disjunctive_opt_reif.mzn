include "sched_decompositions.mzn";

predicate fzn_disjunctive_opt_reif(
  array [int] of var opt int: start, array [int] of var int: duration, var bool: b
) =
  b <-> sched_no_overlap(sched_presences(start), sched_values(start), array1d(duration), false);
