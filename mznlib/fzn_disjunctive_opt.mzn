include "sched_natives.mzn";

predicate fzn_disjunctive_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  sched_disjunctive_opt(sched_presences(start), sched_values(start), array1d(duration));
