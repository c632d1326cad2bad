% The standard library has no reified form. This one walks from the first node that is not its own successor.

function array [int] of var int: sched_walk(array [int] of var int: xs, var int: node, int: steps) :: promise_total =
  if steps = 0 then [] else [node] ++ sched_walk(xs, xs[node], steps - 1) endif;

predicate sched_is_subcircuit(array [int] of var int: xs) =
  if length(xs) = 0 then
    true
  else
    let {
      set of int: Nodes = index_set(xs);
      array [Nodes] of var int: inside = array1d(Nodes, [max(min(Nodes), min(max(Nodes), x)) | x in xs]);
      var int: first = min (i in Nodes) (i + (max(Nodes) - i) * (xs[i] = i));
      array [int] of var int: walk = sched_walk(inside, first, length(xs));
    } in
    forall (i in Nodes) (xs[i] in Nodes /\ (xs[i] = i \/ exists (node in walk) (node = i))) /\
    forall (i, j in Nodes where i < j) (xs[i] != xs[j])
  endif;

predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) = b <-> sched_is_subcircuit(xs);
