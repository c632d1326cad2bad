include "sched_machines.mzn";

predicate fzn_cumulatives_opt(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource,
  array [int] of var int: machine, array [int] of var int: bound, bool: is_upper_bound, int: min_machine
) =
  sched_machines(
    sched_presences(start), sched_values(start), array1d(duration), array1d(resource), array1d(machine),
    bound, is_upper_bound
  );

predicate fzn_cumulatives_opt_reif(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource,
  array [int] of var int: machine, array [int] of var int: bound, bool: is_upper_bound, int: min_machine, var bool: b
) =
  b <-> sched_machines_decomposed(
    sched_presences(start), sched_values(start), array1d(duration), array1d(resource), array1d(machine),
    bound, is_upper_bound
  );
