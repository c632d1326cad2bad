include "fzn_cumulative.mzn";
include "sched_natives.mzn";

% Rectangles that do not overlap are tasks along x, with their heights as demands. This is implied, and prunes more.
predicate sched_shadow(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if length(x) > 2 /\ forall (v in array1d(y) ++ array1d(dx) ++ array1d(dy)) (has_bounds(v)) then
    if lb_array(dx) >= 0 /\ lb_array(dy) >= 0 then
      fzn_cumulative(x, dx, dy, max (i in index_set(y)) (y[i] + dy[i]) - lb_array(y))
    endif
  endif;

% Rectangles of height 1, in a few rows, are tasks that each choose a machine.
test sched_are_rows(array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy) =
  if length(y) > 2 /\ forall (v in array1d(y) ++ array1d(dx) ++ array1d(dy)) (has_bounds(v)) then
    lb_array(dy) = 1 /\ ub_array(dy) = 1 /\ lb_array(dx) >= 0 /\ ub_array(y) - lb_array(y) < min(length(y), 200)
  else
    false
  endif;

predicate sched_rows(array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, bool: strict) =
  forall (row in lb_array(y)..ub_array(y)) (
    let {
      array [int] of int: tasks = [i | i in index_set(y) where row in dom(y[i])];
      array [int] of var bool: here = [y[i] = row | i in tasks];
    } in
    if strict then
      sched_disjunctive_strict_opt(here, [x[i] | i in tasks], [dx[i] | i in tasks])
    else
      sched_disjunctive_opt(here, [x[i] | i in tasks], [dx[i] | i in tasks])
    endif
  );
