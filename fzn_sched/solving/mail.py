"""Workers send each other their short nogoods. A message that finds a full box is dropped.

Every worker builds the same engine, so they agree on the variables that it starts with. A nogood holds
only for solutions that are better than its sender's best, so a worker with a worse best must not take it.
"""

import marshal
import socket
from contextlib import suppress

from fzn_sched.search.state import State

MOST_BOXES = 16  # further workers search on their own
SHARED_LBD = 5  # nogoods over at most this many decision levels are sent
BATCH = 40  # nogoods in a message


class Mail:
    def __init__(self, workers: int) -> None:
        self.boxes = [socket.socketpair(socket.AF_UNIX, socket.SOCK_DGRAM) for _ in range(min(workers, MOST_BOXES))]
        for ends in self.boxes:
            for end in ends:
                end.setblocking(False)

    def join(self, index: int, state: State) -> bool:
        """Take box `index` for this process, before its search starts. False means that there is no such box."""
        if index >= len(self.boxes):
            return False
        self.index = index
        self.variables = state.engine.variable_count()  # those that all workers have
        state.engine.short_lbd = SHARED_LBD
        return True

    def trade(self, state: State) -> None:
        """Send this worker's new nogoods, and give it the others'."""
        nogoods = [clause for clause in state.engine.take_short() if max(clause)[0] < self.variables]
        for first in range(0, len(nogoods), BATCH):
            message = marshal.dumps((state.best, nogoods[first : first + BATCH]))
            for other, (slot, _) in enumerate(self.boxes):
                if other != self.index:
                    with suppress(OSError):
                        slot.send(message)
        with suppress(BlockingIOError):
            while True:
                best, nogoods = marshal.loads(self.boxes[self.index][1].recv(1 << 16))
                if best is None or (state.best is not None and state.best <= best):
                    state.learn(nogoods)
