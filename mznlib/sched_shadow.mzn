include "fzn_cumulative.mzn";

% Rectangles that do not overlap are tasks along x, with their heights as demands. This is implied, and prunes more.
predicate sched_shadow(
  array [int] of var int: x, array [int] of var int: y, array [int] of var int: dx, array [int] of var int: dy
) =
  if length(x) > 2 /\ forall (v in array1d(y) ++ array1d(dx) ++ array1d(dy)) (has_bounds(v)) then
    if lb_array(dx) >= 0 /\ lb_array(dy) >= 0 then
      fzn_cumulative(x, dx, dy, max (i in index_set(y)) (y[i] + dy[i]) - lb_array(y))
    endif
  endif;
