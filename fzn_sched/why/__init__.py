"""`fzn-sched why`: the constraints that leave a model without a solution, and what would help. Start at inquiry.py."""
