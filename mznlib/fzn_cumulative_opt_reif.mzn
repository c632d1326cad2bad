include "sched_decompositions.mzn";

predicate fzn_cumulative_opt_reif(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource,
  var int: capacity, var bool: b
) =
  b <-> sched_within_capacity(
    sched_presences(start), sched_values(start), array1d(duration), array1d(resource), capacity
  );
