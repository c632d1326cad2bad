"""The worker processes that solve, and the supervisor that listens to them."""
