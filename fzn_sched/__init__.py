"""A MiniZinc backend for scheduling. Only the names in `__all__` are public."""

__version__ = "0.1.0"
__all__ = ["Task", "filter_tasks", "solver"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sched.filtering.fixpoint import Task, filter_tasks
    from fzn_sched.installation.configuration import solver


def __getattr__(name: str) -> object:
    """Each solve is a new process, which must not pay for importing the public names."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    home = ".installation.configuration" if name == "solver" else ".filtering.fixpoint"
    return getattr(import_module(home, __name__), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
