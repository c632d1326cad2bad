% State 0 rejects for good, and symbol 0 stands for every value that is no symbol.
predicate fzn_regular_reif(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  let {
    array [int] of var int: word = array1d(xs);
    array [0..Q, 0..S] of int: next =
      array2d(0..Q, 0..S, [if q > 0 /\ s > 0 then d[q, s] else 0 endif | q in 0..Q, s in 0..S]);
    array [0..length(word)] of var 0..Q: state;
  } in
  state[0] = q0 /\
  forall (i in index_set(word)) (
    let { var 0..S: symbol = word[i] * (word[i] in 1..S); } in state[i] = next[state[i - 1], symbol]
  ) /\
  (b <-> state[length(word)] in F);
