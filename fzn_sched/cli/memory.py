"""Peak memory, in megabytes."""

import resource
import sys
from contextlib import suppress

PER_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # `ru_maxrss` is in bytes there, and elsewhere in kB


def peak_memory(workers: list[int]) -> float:
    """The sum of the peaks of this process and of its workers, whose `ru_maxrss` is given."""
    return (own_peak() + sum(workers)) / PER_MEGABYTE


def own_peak() -> int:
    """On Linux `ru_maxrss` would count the program that started this one, which MiniZinc's compiler can make large."""
    with suppress(OSError), open("/proc/self/status", "rb") as status:
        for line in status:
            if line.startswith(b"VmHWM:"):
                return int(line.split()[1])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
