include "sched_machines.mzn";

predicate fzn_cumulatives(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var int: resource,
  array [int] of var int: machine, array [int] of var int: bound, bool: is_upper_bound, int: min_machine
) =
  sched_machines(
    [true | s in start], array1d(start), array1d(duration), array1d(resource), array1d(machine),
    bound, is_upper_bound
  );

predicate fzn_cumulatives_reif(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var int: resource,
  array [int] of var int: machine, array [int] of var int: bound, bool: is_upper_bound, int: min_machine, var bool: b
) =
  b <-> sched_machines_decomposed(
    [true | s in start], array1d(start), array1d(duration), array1d(resource), array1d(machine),
    bound, is_upper_bound
  );
