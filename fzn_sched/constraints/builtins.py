"""The builtins that are not linear, by their FlatZinc names. A module is loaded only when a model needs it."""

from collections.abc import Sequence

from fzn_sched.constraints.poster import Poster


def post_call(poster: Poster, name: str, args: Sequence[object]) -> None:
    """The call's integers are views."""
    if name.startswith("int_"):
        from fzn_sched.constraints.arithmetic import BUILTINS
    elif name.startswith("array_"):
        from fzn_sched.constraints.arrays import BUILTINS
    elif name == "sched_regular":
        from fzn_sched.constraints.regular import BUILTINS
    else:
        from fzn_sched.constraints.permutations import BUILTINS
    BUILTINS[name](poster, *args)
