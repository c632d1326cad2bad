% From MiniZinc 2.10. The solver requires all of them, and reports those that a proof needs.
predicate fzn_assume(array [int] of var bool: b);
