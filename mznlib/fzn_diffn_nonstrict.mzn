include "sched_shadow.mzn";

predicate fzn_diffn_nonstrict(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if sched_are_rows(y, dx, dy) then
    sched_rows(x, y, dx, false)
  elseif sched_are_rows(x, dy, dx) then
    sched_rows(y, x, dy, false)
  else
    forall (i, j in index_set(x) where i < j) (
      dx[i] = 0 \/ dy[i] = 0 \/ dx[j] = 0 \/ dy[j] = 0 \/
      x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
    ) /\
    sched_shadow(x, y, dx, dy) /\ sched_shadow(y, x, dy, dx)
  endif;
