"""Workers send each other their short nogoods. A message that finds a full box is dropped.

Every worker builds the same engine, so they agree on the variables that it starts with. A nogood holds
only for solutions that are better than its sender's best, so a worker with a worse best must not take it.
"""

import marshal
import socket
from contextlib import suppress

from fzn_sched.search.searcher import Searcher
from fzn_sched.terms import Literal

MOST_BOXES = 16  # further workers search on their own
SHARED_LBD = 5  # nogoods over at most this many decision levels are sent
BATCH = 40  # nogoods in a message


class Mail:
    def __init__(self, workers: int) -> None:
        self.boxes = [socket.socketpair(socket.AF_UNIX, socket.SOCK_DGRAM) for _ in range(min(workers, MOST_BOXES))]
        for ends in self.boxes:
            for end in ends:
                end.setblocking(False)

    def join(self, index: int, searcher: Searcher) -> bool:
        """Take box `index` for this process, before its search starts. False means that there is no such box."""
        if index >= len(self.boxes):
            return False
        self.index = index
        self.variables = searcher.engine.variable_count()  # those that all workers have
        searcher.engine.short_lbd = SHARED_LBD
        return True

    def trade(self, searcher: Searcher) -> None:
        """Send this worker's new nogoods. If it is at the root, give it the others'."""
        nogoods = [[(literal.var, literal.value) for literal in clause] for clause in searcher.engine.take_short()]
        nogoods = [clause for clause in nogoods if max(clause)[0] < self.variables]
        for first in range(0, len(nogoods), BATCH):
            message = marshal.dumps((searcher.best, nogoods[first : first + BATCH]))
            for other, (slot, _) in enumerate(self.boxes):
                if other != self.index:
                    with suppress(OSError):
                        slot.send(message)
        with suppress(BlockingIOError):
            while searcher.engine.level == searcher.engine.floor:
                best, nogoods = marshal.loads(self.boxes[self.index][1].recv(1 << 16))
                if best is None or (searcher.best is not None and searcher.best <= best):
                    searcher.learn([[Literal(*pair) for pair in clause] for clause in nogoods])
