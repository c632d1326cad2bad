% Nodes are numbered from `first`.
predicate sched_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  if length(xs) = 0 then
    true
  else
    forall (x in xs) (x in index_set(xs)) /\ sched_subcircuit(array1d(xs), min(index_set(xs)))
  endif;
