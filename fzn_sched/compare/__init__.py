"""`fzn-sched compare`: run MiniZinc solvers on instances, and score them as the MiniZinc Challenge does."""
