include "sched_natives.mzn";

predicate fzn_cumulative_opt(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource,
  var int: capacity
) =
  sched_cumulative_opt(sched_presences(start), sched_values(start), array1d(duration), array1d(resource), capacity);
