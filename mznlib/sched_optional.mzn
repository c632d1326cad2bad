% A solver cannot be passed an optional integer, so it gets two things: whether it occurs, and its value.

% MiniZinc 2.6 aborts on `deopt(<>)`.
function var int: sched_value(var opt int: x) :: promise_total = if ub(occurs(x)) > 0 then deopt(x) else 0 endif;

function array [int] of var int: sched_values(array [int] of var opt int: xs) :: promise_total =
  [sched_value(x) | x in xs];

function array [int] of var bool: sched_presences(array [int] of var opt int: xs) :: promise_total =
  [occurs(x) | x in xs];
