"""The one error that `compare` shows to its user."""


class CompareError(Exception):
    """Bad input, or a place that cannot be used. The message names the cause and the place."""
