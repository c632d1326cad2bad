"""Build an engine from a Model, search it in worker processes, and supervise them."""
