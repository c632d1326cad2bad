"""`python -m fzn_sched` is the `fzn-sched` command."""

import sys

from fzn_sched.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
