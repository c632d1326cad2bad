"""The `fzn-sched` command."""
