% `cumulatives`, which MiniZinc has from 2.8. The task arrays are indexed from 1, and `bound` by machine.

include "sched_natives.mzn";

% With upper bounds and no production, each machine is a cumulative resource of optional tasks.
predicate sched_machines(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: resource, array [int] of var int: machine, array [int] of var int: bound,
  bool: is_upper_bound
) =
  if is_upper_bound /\ forall (r in resource) (has_bounds(r) /\ lb(r) >= 0) then
    forall (m in index_set(bound)) (
      let {
        array [int] of int: tasks = [i | i in index_set(start) where m in dom(machine[i])];
        array [int] of var bool: here = [present[i] /\ machine[i] = m | i in tasks];
      } in
      sched_cumulative_opt(
        here, [start[i] | i in tasks], [duration[i] | i in tasks], [resource[i] | i in tasks], max(bound[m], 0)
      ) /\
      (bound[m] < 0 -> forall (k in index_set(tasks)) (here[k] -> duration[tasks[k]] = 0))
    )
  else
    sched_machines_decomposed(present, start, duration, resource, machine, bound, is_upper_bound)
  endif;

% A machine's load only changes where one of its tasks starts or ends, and its bound only holds while it is busy.
predicate sched_machines_decomposed(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: resource, array [int] of var int: machine, array [int] of var int: bound,
  bool: is_upper_bound
) =
  forall (j in index_set(start), time in [start[j], start[j] + duration[j]]) (
    let {
      array [int] of var bool: runs = [
        present[i] /\ machine[i] = machine[j] /\ start[i] <= time /\ time < start[i] + duration[i]
        | i in index_set(start)
      ];
      var int: load = sum (i in index_set(start)) (resource[i] * runs[i]);
    } in
    exists(runs) -> if is_upper_bound then load <= bound[machine[j]] else load >= bound[machine[j]] endif
  );
