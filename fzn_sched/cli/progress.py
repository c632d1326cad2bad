"""The lines of `--progress`. They are whole lines, since MiniZinc and its IDE pass on no terminal."""

from fzn_sched.cli.streams import note

SHORTEST_PAUSE = 0.2  # seconds between two lines
LONGEST_PAUSE = 10.0  # after which a line shows that the search goes on


class Progress:
    def __init__(self, optimises: bool) -> None:
        self.optimises = optimises
        self.shown = ""
        self.shown_at = -SHORTEST_PAUSE

    def show(self, seconds: float, solutions: int, best: float | None, bound: float | None, is_last: bool) -> None:
        state = optimising(best, bound) if self.optimises else satisfying(solutions)
        pause = LONGEST_PAUSE if state == self.shown else 0 if is_last else SHORTEST_PAUSE
        if seconds - self.shown_at >= pause:
            self.shown, self.shown_at = state, seconds
            note(seconds, state)


def optimising(best: float | None, bound: float | None) -> str:
    parts = ["no solution yet" if best is None else f"best {best}"]
    if bound is not None:
        parts.append(f"bound {bound}")
        if best is not None:
            parts.append(f"gap {gap(best, bound)}")
    return ", ".join(parts)


def gap(best: float, bound: float) -> str:
    """As a share of the larger. Only a proof shows as 0."""
    if best == bound:
        return "0%"
    share = abs(best - bound) / max(abs(best), abs(bound))
    return f"{share:.2%}" if share >= 1e-4 else "<0.01%"


def satisfying(solutions: int) -> str:
    return f"{solutions} solution{'s' * (solutions > 1)}" if solutions else "no solution yet"
