"""Say why a rule's deduction holds in terms of the schedule: what the tasks need, and in which window.

Each argument is rebuilt from the deduction's premises and checked by arithmetic, so it gives None
rather than a sentence that does not prove the point. Most suppose the opposite of the deduction,
and show where the resource would then overflow.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fzn_sched.filtering.reasons import listed

FAR = 2**63
MOST_NAMED = 6
MOST_SEARCHED = 200_000  # windows times tasks


class Known(NamedTuple):
    """What the premises say about one task: bounds on its start and end, its least duration and least demand."""

    name: str
    p: int
    c: int
    est: int = -FAR
    lst: int = FAR
    ect: int = -FAR
    lct: int = FAR

    def closed(self) -> "Known":
        return self._replace(ect=max(self.ect, self.est + self.p), lst=min(self.lst, self.lct - self.p))

    def mirrored(self) -> "Known":
        return Known(self.name, self.p, self.c, -self.lct, -self.ect, -self.lst, -self.est)

    def energy_in(self, start: int, end: int) -> int:
        """What it spends in a window wherever it is put."""
        inside = min(end - start, self.ect - start, end - self.lst, max(self.p, self.ect - self.lst))
        return self.c * max(0, inside)


def bounded(time: int) -> bool:
    return abs(time) < FAR * 3 // 4


def named(tasks: Sequence[Known]) -> str:
    names = [task.name for task in tasks]
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [f"{len(names) - MOST_NAMED + 1} other tasks"]
    return listed(names)


def doing(tasks: Sequence[Known], verb: str) -> str:
    return f"{named(tasks)} {verb}{'s' * (len(tasks) == 1)}"


def units(count: int) -> str:
    return f"{count} unit{'s' * (count != 1)}"


def overfull(others: Sequence[Known], subject: Known | None, capacity: int) -> tuple[int, int] | None:
    """A window that cannot hold what must be spent in it, and that cuts through few of the other tasks."""
    tasks = [*others, subject] if subject else others
    starts = {time for task in tasks for time in (task.est, task.lst) if bounded(time)}
    ends = {time for task in tasks for time in (task.lct, task.ect) if bounded(time)}
    if len(starts) * len(ends) * len(tasks) > MOST_SEARCHED:
        starts, ends = {min(starts)}, {max(ends)}
    windows = [
        (start, end)
        for start in starts
        for end in ends
        if start < end and sum(task.energy_in(start, end) for task in tasks) > capacity * (end - start)
    ]

    def clumsiness(window: tuple[int, int]) -> tuple[int, int, int]:
        return sum(0 < task.energy_in(*window) < task.p * task.c for task in others), window[1] - window[0], window[0]

    return min(windows, key=clumsiness, default=None)


def crowded_window(others: Sequence[Known], subject: Known | None, capacity: int, otherwise: str) -> str | None:
    """An overfull window in words. `otherwise` introduces the subject's share."""
    if not (found := overfull(others, subject, capacity)):
        return None
    start, end = found
    inside = [task for task in others if task.energy_in(start, end)]
    need, room = sum(task.energy_in(start, end) for task in inside), capacity * (end - start)
    window = f"between {start} and {end}" + (f" (at capacity {capacity})" if capacity != 1 else "")
    if not subject or need > room:
        return f"{doing(inside, 'need')} {units(need)} {window}, where there is room for {room}"
    share = f"{subject.name} {otherwise} {subject.energy_in(start, end)}"
    if not inside:
        return f"there is room for {units(room)} {window}, and {share}"
    return f"{doing(inside, 'need')} {need} of the {units(room)} {window}, and {share} there"


def compulsory_parts(others: Sequence[Known], subject: Known | None, capacity: int, otherwise: str) -> str | None:
    """A stretch of time in which the tasks that surely run leave too little."""
    for time in sorted({task.lst for task in (*others, subject) if task and bounded(task.lst)}, reverse=True):
        for moment in (time, subject.ect - 1) if subject else (time,):
            running = [task for task in others if task.lst <= moment < task.ect]
            load = sum(task.c for task in running)
            if not running or load + (subject.c if subject else 0) <= capacity:
                continue
            start, end = max(task.lst for task in running), min(task.ect for task in running)
            if not subject or load > capacity:
                need = f"{doing(running, 'need')} {units(load)} from {start} to {end}"
                return f"{need}, and the capacity is {capacity}"
            if subject.lst < end and subject.ect > start:
                return (
                    f"{doing(running, 'hold')} {load} of the {units(capacity)} from {start} to {end}, "
                    f"and {subject.name} {otherwise} {subject.c} in that time"
                )
    return None


def narrow_gaps(others: Sequence[Known], subject: Known) -> str | None:
    """On a unary resource: the subject overlaps some compulsory part, wherever it starts up to its `lst`."""
    parts, start, end = [], subject.est, subject.ect
    for task in sorted(others, key=lambda task: task.lst):
        if start <= subject.lst and task.lst < min(end, task.ect) and task.ect > start:
            parts.append(f"{task.name} from {task.lst} to {task.ect}")
            start, end = task.ect, task.ect + subject.p
    if not parts or start <= subject.lst:
        return None
    return f"{subject.name} needs {units(subject.p)} in a row, and the resource surely runs {listed(parts)}"


def queue(tasks: Sequence[Known], time: int, forward: bool) -> tuple[list[Known], str] | None:
    """Tasks that cannot all end before a time on a unary resource, and why. If not `forward`, all is mirrored."""
    for start in sorted({task.est for task in tasks if bounded(task.est)}, reverse=True):
        late = [task for task in tasks if task.est >= start]
        if start + (need := sum(task.p for task in late)) >= time:
            verb = "needs" if len(late) == 1 else "need"
            return late, f"{verb} {units(need)} " + (f"from {start} on" if forward else f"before {-start}")
    return None


def waiting(earlier: Sequence[Known], others: Sequence[Known], subject: Known, time: int, forward: bool) -> str | None:
    """The subject starts at `time` or later: it follows the `earlier` tasks, and those that start before it can end."""
    detected = [task for task in others if task.lst < subject.ect and task not in earlier]
    if not (found := queue([*earlier, *detected], time, forward)):
        return None
    tasks, need = found
    text = f"it is {'after' if forward else 'before'} {named(tasks)}, which {need}"
    if detected := [task for task in detected if task in tasks]:
        latest = max(task.lst for task in detected)
        if forward:
            return f"{text} ({named(detected)} must start by {latest}, before it can end)"
        return f"{text} ({named(detected)} cannot end before {-latest}, when it has started)"
    return text


def outside_window(others: Sequence[Known], subject: Known, time: int, forward: bool) -> str | None:
    """Edge-finding in two steps: a window has no room for the subject, so it follows all that end in there."""
    for end in sorted({task.lct for task in others if bounded(task.lct)}, reverse=True):
        earlier = [task for task in others if task.lct <= end]
        tasks = [*earlier, subject._replace(lct=end).closed()]
        *rest, squeezed = tasks if forward else [task.mirrored() for task in tasks]
        crowd = crowded_window(rest, squeezed, 1, "would need")
        if crowd and (wait := waiting(earlier, others, subject, time, forward)):
            return f"{crowd}; so {wait}"
    return None


def not_last(others: Sequence[Known], subject: Known, forward: bool) -> str | None:
    if not (found := queue(others, subject.lst + 1, forward)):
        return None
    crowd = f"{named(found[0])} {found[1]}"
    if forward:
        return f"{crowd}, and it must start by {subject.lst}; so it is not last, and ends before one of them starts"
    return f"{crowd}, and it cannot end before {-subject.lst}; so it is not first, and starts after one of them ends"
