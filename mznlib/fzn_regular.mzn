% `next` has a row of `symbols` next states for each state.
predicate sched_regular(
  array [int] of var int: xs, int: symbols, array [int] of int: next, int: first, array [int] of int: accepting
);

predicate fzn_regular(array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F) =
  forall (x in xs) (x in 1..S) /\ sched_regular(array1d(xs), S, array1d(d), q0, [q | q in F]);
