% Each array is indexed from its `first`.
predicate sched_inverse(array [int] of var int: f, int: f_first, array [int] of var int: invf, int: invf_first);

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  if length(f) != length(invf) \/ length(f) = 0 then
    length(f) = length(invf)
  else
    forall (i in index_set(f)) (f[i] in index_set(invf)) /\ forall (j in index_set(invf)) (invf[j] in index_set(f)) /\
    sched_inverse(array1d(f), min(index_set(f)), array1d(invf), min(index_set(invf)))
  endif;
